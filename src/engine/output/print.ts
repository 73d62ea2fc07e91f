import { usageError } from '../../common/errors';
import type { RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultShape } from '../../io/output/format';
import { withHumanNumbers } from '../../io/output/human';
import { ShardSplitter } from '../../io/output/sharding';
import { writeParts } from '../../io/output/write';
import { fileCount, folderColumnsOf } from '../../io/publish/target';
import type { Job } from '../job';
import type { Results } from '../results';
import type { Run } from '../run';
import { chosenFormat, formatFor } from './choose-format';
import type { Destination } from './destination';

/** Throws a usage error where the flags about printing do not go together. */
export function checkPrinting(job: Job): void {
  const { human, bars, target } = job.output;
  const format = chosenFormat(job);
  const isReadable = format ? format.isAligned : !target;
  if (target?.partitionBy && job.partial)
    throw usageError('--partial writes saved state, which has no columns; give --partition-by to --merge');
  if (target?.partitionBy && job.query.totals)
    throw usageError('a row of totals belongs to no partition, so --partition-by takes no --totals or --subtotals');
  if (bars && !isReadable) throw usageError('--bars needs --format table or markdown');
  if (job.output.delimiter && !format?.takesDelimiter)
    throw usageError(`--output-delimiter separates the cells of csv and excel, and this output is ${format?.name}`);
  if (human && job.partial)
    throw usageError('--partial writes saved state, which is not for reading; give --human to --merge');
  if (human && !isReadable)
    throw usageError(
      '--human spells numbers that programs would misread, so it needs -t or --format markdown; --precision rounds in any format',
    );
  if (format?.name === 'object' && job.shaping.batch !== undefined)
    throw usageError(
      '--batch makes several rows of a group, and --format object has one place for each; use --format json',
    );
}

async function* nested({ shape, batches }: Results, spillStore: SpillStore): AsyncIterable<RecordBatch> {
  if (shape.isStream) throw usageError('--format object needs a key or an aggregator; --format json lists values');
  if (shape.lacksKeys) throw usageError('--format object needs every key, so --select must list them first');
  yield* (await import('../../ops/shape/nest')).nestRows({ columns: shape.columns, batches }, spillStore);
}

async function partitionSplitterOf({ output: { target } }: Job, shape: ResultShape) {
  if (!target?.partitionBy) return undefined;
  const { findColumn } = await import('../../ops/shape/find-column');
  const { PartitionSplitter } = await import('../../io/output/partitioning');
  const find = (name: string): number => findColumn(shape.columns, name, '--partition-by');
  return new PartitionSplitter(
    shape,
    target.partitionBy.map(find),
    folderColumnsOf(target).map(find),
    fileCount(target),
  );
}

export async function printResults({ job, thread }: Run, results: Results, destination: Destination): Promise<void> {
  const partitions = await partitionSplitterOf(job, results.shape);
  const { shape } = partitions ?? results;
  const { header, delimiter, bars, color, human } = job.output;
  const { shards, screen } = destination;
  const { spillStore, lists } = thread;
  const format = formatFor(job, shape);
  const style = { header, delimiter, bars, color, totals: job.query.totals, isOnePart: shards === 1 && !partitions };
  const writer = await format.load({ shape, ...style, screen, spillStore, readLongList: lists.read });
  await writeParts(
    format.name === 'object' ? nested(results, spillStore) : results.batches,
    partitions ?? new ShardSplitter(shape, shards),
    human ? withHumanNumbers(writer, shape.columns, job.shaping.precision === undefined) : writer,
    format.name === 'table' ? destination.tableSink : destination.sink,
  );
}
