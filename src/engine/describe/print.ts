import { isTerminal } from '../../common/descriptors';
import { describedRows, withMarkedEstimates } from '../../ops/describe/rows';
import { checkDescribe } from '../check-job';
import type { Destination } from '../output/destination';
import { printResults } from '../output/print';
import { groupedResults } from '../results';
import type { Run } from '../run';
import type { ScanResult } from '../scan/scan-result';

/** Prints the results of `--describe`, which on a terminal are a table. */
export async function printDescription(run: Run, groups: ScanResult, destination: Destination): Promise<void> {
  const { job, environment } = run;
  const { output, valueFormat } = job;
  // A merge learns only from its input that it describes.
  checkDescribe(job.query);
  const { outputFile, note } = environment;
  const isOnTerminal = !output.target && outputFile !== undefined && isTerminal(outputFile.descriptor);
  const format = output.format ?? (isOnTerminal ? 'table' : undefined);
  const isForReading = format === 'table';
  const style = { isForReading, hasPrecision: job.shaping.precision !== undefined, valueFormat, note };
  const { shape, batches } = await groupedResults(run, groups, (table) => describedRows(table, style));
  const shaped = { columns: shape.columns, batches };
  const table = isForReading ? withMarkedEstimates(shaped) : shaped;
  const results = { shape: { ...shape, columns: table.columns }, batches: table.batches };
  await printResults({ ...run, job: { ...job, output: { ...output, format } } }, results, destination);
}
