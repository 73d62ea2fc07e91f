// Faults that show only in the report on all of the input.

import { adviceOnBucket } from '../../common/bucket-forms';
import { KvaggError, usageError } from '../../common/errors';
import { describeUnknownColumn } from '../../common/names';
import { RECORD_COLUMNS } from '../../common/record-columns';
import type { MissedField, Report } from '../../common/report';
import { printable } from '../../common/text';
import { mayStream } from '../../ops/query';
import { checkOrderedColumns } from '../../ops/values/order/sorts';
import type { Job } from '../job';

/** The fields that some records lack and none has. */
export const unknownFields = ({ missedFields, foundFields, hasEveryField }: Report): Report['missedFields'] =>
  new Map([...missedFields].filter(([name]) => !foundFields.has(name) && !hasEveryField));

/** The names that stood for the input's own column in some records, and for the built-in one in others. */
export const mixedColumns = ({ origins }: Report): string[] =>
  RECORD_COLUMNS.filter((name) => origins.get(name)?.size === 2);

export const describeUnknownField = (name: string, { file, names }: MissedField): string =>
  `${printable(file)}: ${describeUnknownColumn(name, names)}${adviceOnBucket(name, names)}`;

export function checkReport(report: Report, { partial }: Job): void {
  // Saved state covers part of the input, and another part may have the field.
  if (!partial)
    for (const [name, missed] of unknownFields(report)) throw usageError(describeUnknownField(name, missed));
  checkReportSoFar(report);
}

/** Throws the faults that no further input can mend. */
export function checkReportSoFar(report: Report): void {
  const [mixed] = mixedColumns(report);
  if (mixed)
    throw usageError(
      `only some of the input has a column "${mixed}", which would be mixed with the built-in one; for the input's own, write --let 'x=row["${mixed}"] || null' and use x`,
    );
  checkOrderedColumns(report.orderedSamples);
}

/** Whether the report shows that the job gives values one by one, as it has no key and its mapper makes none. */
export const showsValues = ({ mapper }: Report, { query }: Job): boolean =>
  mayStream(query) && mapper?.startsWithPair === false;

export const noStateError = (consequence: string): KvaggError =>
  usageError(`the mapper returns no pairs and there is no aggregator, so ${consequence}`);

export const noRecordError = (): KvaggError =>
  new KvaggError('assertion', '--assert fails, as the input has no record');
