import type { OutputFormat, ResultShape } from '../../io/output/format';
import { formatNamed, formatOfPath, PLAIN_LINES } from '../../io/output/registry';
import type { Job } from '../job';

/** The format that the flags or the output's name ask for. */
export const chosenFormat = ({ output }: Job): OutputFormat | undefined =>
  formatNamed(output.format ?? (output.bars ? 'table' : undefined)) ??
  (output.target && formatOfPath(output.target.prefix + output.target.suffix)) ??
  formatNamed(output.delimiter && 'csv');

export function formatFor(
  job: Job,
  { columns, pairs, isStream, namesAggregates, areRecords }: ResultShape,
): OutputFormat {
  const chosen = chosenFormat(job);
  if (chosen) return chosen;
  if (isStream && !areRecords && columns.length === 1) return PLAIN_LINES;
  const isBare = columns.length === 1 && !namesAggregates && !areRecords;
  return formatNamed(isBare ? 'kv' : job.output.human ? 'table' : pairs ? 'kv' : 'csv') as OutputFormat;
}
