// In saved state, all of a report's findings are notes under text keys. See docs/formats.md.
import type { Note } from '../../common/notes';
import type { ColumnOrigin } from '../../common/record-columns';
import { addOrigin } from '../../common/record-columns';
import { addMapperResults, emptyReport, type Report } from '../../common/report';

export interface StoredReport {
  bytes: number;
  rows: number;
  sightings: Record<string, Note>;
}

const BAD_ROW = 'bad row';
const MAPPER_PAIRS = 'mapper pairs';
const MAPPER_VALUES = 'mapper values';
const FOUND = 'found:';
const MISSED = 'missed:';
const ORDERED = 'ordered:';
const NOWHERE: Note = { file: '', line: 1, text: '', count: 1 };

export function toStoredReport(report: Report): StoredReport {
  const { bytes, rows, notes, badRows, mapper } = report;
  const sightings = { ...notes };
  if (badRows) sightings[BAD_ROW] = badRows;
  const found = [...report.foundFields, ...(report.hasEveryField ? ['\0'] : [])];
  for (const [name, seen] of report.origins) for (const origin of seen) found.push(`${name}\0${origin}`);
  // Sorted, since the order in which they were found depends on the size of a block.
  for (const name of found.sort()) sightings[FOUND + name] = NOWHERE;
  for (const [name, { file, names }] of report.missedFields)
    sightings[MISSED + name] = { ...NOWHERE, file, text: JSON.stringify(names) };
  for (const { column, sort, ...note } of report.orderedSamples)
    sightings[`${ORDERED}${column}\n${sort}`] = { ...note, count: 1 };
  // The order of these two keys says which came first.
  if (mapper && !mapper.startsWithPair) sightings[MAPPER_VALUES] = NOWHERE;
  if (mapper?.hasPairs) sightings[MAPPER_PAIRS] = NOWHERE;
  return { bytes, rows, sightings };
}

function addFound(report: Report, found: string): void {
  const [name, origin] = found.split('\0');
  if (origin === undefined) report.foundFields.add(name);
  else if (origin === '') report.hasEveryField = true;
  else addOrigin(report.origins, name, origin as ColumnOrigin);
}

export function fromStoredReport({ bytes, rows, sightings }: StoredReport): Report {
  const report = { ...emptyReport(), bytes, rows };
  for (const [key, note] of Object.entries(sightings)) {
    if (key === BAD_ROW) report.badRows = note;
    else if (key === MAPPER_PAIRS || key === MAPPER_VALUES)
      addMapperResults(report, { startsWithPair: key === MAPPER_PAIRS, hasPairs: key === MAPPER_PAIRS });
    else if (key.startsWith(FOUND)) addFound(report, key.slice(FOUND.length));
    else if (key.startsWith(MISSED))
      report.missedFields.set(key.slice(MISSED.length), { file: note.file, names: JSON.parse(note.text) });
    else if (key.startsWith(ORDERED)) {
      const end = key.lastIndexOf('\n');
      report.orderedSamples.push({ ...note, column: key.slice(ORDERED.length, end), sort: key.slice(end + 1) });
    } else report.notes[key] = note;
  }
  return report;
}
