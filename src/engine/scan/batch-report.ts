import { addOrigins } from '../../common/record-columns';
import type { Report } from '../../common/report';
import { addMapperResults, addMissedField, addNote, hasOrderedSample } from '../../common/report';
import type { RecordReader } from '../../io/read/record-reader';
import type { Batch } from '../../kernel/batch';

/** Adds what was found in a batch to the report. The reader says where its records stand. */
export function addToReport(report: Report, batch: Batch, reader: RecordReader): void {
  for (const { topic, record, text, count } of batch.notes) {
    // Only the first needs its place, which takes a count of lines.
    addNote(report, topic, { ...(report.notes[topic] ?? reader.placeOf(record)), text, count });
  }
  for (const name of batch.foundFields) report.foundFields.add(name);
  addOrigins(report.origins, batch.origins);
  for (const [name, names] of batch.missedFields) addMissedField(report, name, { file: batch.file, names });
  for (const { record, ...sample } of batch.orderedSamples)
    if (!hasOrderedSample(report, sample)) report.orderedSamples.push({ ...sample, ...reader.placeOf(record) });
  if (batch.mapperResults) addMapperResults(report, batch.mapperResults);
}
