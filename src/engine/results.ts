import { CellCursor, type RecordBatch } from '../common/records';
import type { OrderedSample } from '../common/report';
import type { ResultTable } from '../common/table';
import type { ResultShape } from '../io/output/format';
import type { Contest } from '../ops/contenders';
import { hasImpliedKey, mayStream, PER_ELEMENT } from '../ops/query';
import { mergeIntoRecords, type RankedRun } from '../ops/ranked-runs';
import { contestOf, resultColumnsOf, resultOrder, shapingOf, streamColumnsOf } from '../ops/result-plan';
import { countKeys } from '../ops/shape/find-column';
import { pickColumns } from '../ops/shape/reorder';
import { withSpiller } from './memory/group-spiller';
import type { Piece } from './memory/piece';
import { partitionsOf, reduceShare } from './memory/reduce';
import { addUpShares, valueSharesOf } from './memory/value-shares';
import type { Run } from './run';
import type { ScanResult } from './scan/scan-result';
import { finishShare } from './threads/finish-share';

export interface Results {
  shape: ResultShape;
  batches: AsyncIterable<RecordBatch>;
}

export interface UnshapedResults {
  table: ResultTable;
  shape: Omit<ResultShape, 'columns'>;
}

export function streamedResults(run: Run, batches: AsyncIterable<RecordBatch>): Promise<Results> {
  const { query } = run.job;
  const shape = {
    pairs: false,
    hasElementKey: false,
    namesAggregates: false,
    isStream: true,
    areRecords: !!query.recordColumns,
  };
  return shaped(run, { columns: streamColumnsOf(query), batches }, shape);
}

/** Finishes the groups of the whole input, and gives them in the order first seen, shaped. `prepare` comes before that. */
export async function groupedResults(
  run: Run,
  groups: ScanResult,
  prepare = (table: ResultTable) => table,
): Promise<Results> {
  const { table, shape } = await unshapedResults(run, groups, true);
  return shaped(run, prepare(table), shape);
}

/** With `isWhole`, the table will be shaped as one, so groups that its limit is sure to cut may be missing. */
export async function unshapedResults(
  run: Run,
  { pieces, report }: ScanResult,
  isWhole = false,
): Promise<UnshapedResults> {
  const { thread, stats } = run;
  const { plan, spillStore } = thread;
  const { query } = plan;
  const isPivot = query.pivot !== undefined;
  const implied = hasImpliedKey(query);
  const mapperMadeKeys = report.mapper?.hasPairs ?? (mayStream(query) || !!plan.mapper?.seemsToReturnPairs);
  const dropsImpliedKey = implied && !mapperMadeKeys;
  const hasRowForNothing = plan.keys.length === Number(dropsImpliedKey) || (query.totals && !isPivot);
  const runs = await finishGroups(
    run,
    pieces.length === 0 && hasRowForNothing ? await emptyGroup(run) : pieces,
    report.orderedSamples,
    isWhole && pieces.length > 1 && !dropsImpliedKey ? await contestOf(plan, run.job.shaping) : undefined,
  );

  async function* batches(): AsyncIterable<RecordBatch> {
    for (const batch of mergeIntoRecords(runs, spillStore)) {
      stats.groups += batch.rows;
      yield batch;
      await thread.yieldToEventLoop();
    }
  }
  const columns = resultColumnsOf(plan, (name) => report.foundFields.has(name));
  const table = pickColumns({ columns, batches: batches() }, resultOrder(plan, dropsImpliedKey));
  const shape = {
    pairs: query.pairs || (implied && mapperMadeKeys) || query.aggregates.some(({ flag }) => flag === PER_ELEMENT),
    hasElementKey: plan.hasElementKey && !isPivot,
    namesAggregates: isPivot,
    isStream: false,
  };
  return { table, shape };
}

function emptyGroup({ thread, job }: Run): Promise<Piece[]> {
  return withSpiller(thread, 0, (spiller) => {
    spiller.aggregation.addEmptyGroup(job.query.totals);
    return spiller.finish();
  });
}

/** The cells of the aggregates of a group that has no records. */
async function emptyAggregatesOf(run: Run): Promise<Buffer> {
  const { thread } = run;
  const runs = await reduceShare(thread, await partitionsOf(thread, await emptyGroup(run)), new Int32Array(1));
  const [{ bytes }] = mergeIntoRecords(runs, thread.spillStore);
  const cursor = new CellCursor(bytes);
  for (const _key of thread.plan.keys) cursor.next();
  return Buffer.from(bytes.subarray(cursor.end));
}

/** Merges and finishes the partitions on all threads. The workers are then let go, to free their memory. */
async function finishGroups(
  { thread, pool, environment, stats }: Run,
  pieces: readonly Piece[],
  samples: OrderedSample[],
  contest: Contest | undefined,
): Promise<RankedRun[]> {
  const byKey = await partitionsOf(thread, pieces);
  const byValue = valueSharesOf(byKey);
  const partitions = byValue ?? byKey;
  const request = {
    partitions,
    taken: new Int32Array(new SharedArrayBuffer(4)),
    samples,
    contest: byValue ? undefined : contest,
  };
  const others = partitions.length > 1 ? (pool?.reduce(request) ?? []) : [];
  const { runs, notes, unfinished } = await finishShare(thread, request);
  stats.groups += unfinished;
  for (const reduced of await Promise.all(others)) {
    runs.push(...reduced.runs);
    stats.groups += reduced.unfinished;
    notes.push(...reduced.notes);
    for (const [reference, stored] of reduced.lists) thread.lists.stored.set(reference, stored);
  }
  void pool?.close();
  // The least note of a topic stands for all, so that which thread finished a group does not show.
  for (const [i, [topic, text]] of notes.sort().entries())
    if (topic !== notes[i - 1]?.[0]) environment.note(text, 'doubt');
  return byValue ? [addUpShares(runs, thread.plan.finishers.length, thread.spillStore)] : runs;
}

export async function shaped(run: Run, table: ResultTable, shape: Omit<ResultShape, 'columns'>): Promise<Results> {
  const { job, thread, environment } = run;
  const shaping = shapingOf(job.query, job.shaping);
  if (!shaping) return { shape: { ...shape, columns: table.columns }, batches: table.batches };
  const { checkShaping, shapeTable } = await import('../ops/shape');
  checkShaping(table.columns, shaping);
  const tools = {
    spillStore: thread.spillStore,
    readLongList: thread.lists.read,
    writeList: thread.lists.write,
    valueFormat: job.valueFormat,
    timeZone: job.query.timeZone,
    emptyAggregates: shaping.fill ? await emptyAggregatesOf(run) : undefined,
    note: environment.note,
  };
  const { columns, batches } = await shapeTable(table, shaping, tools);
  if (!shaping.select || shape.isStream) return { shape: { ...shape, columns }, batches };
  // Only keys before aggregates make pairs, and only what had no key prints as a bare value.
  const keys = countKeys(columns);
  const pairs = shape.pairs && keys > 0 && keys < columns.length && keys === countKeys(table.columns);
  const namesAggregates = shape.namesAggregates || (!pairs && countKeys(table.columns) > 0);
  const lacksKeys = keys < countKeys(table.columns) - Number(shaping.pivot);
  return { shape: { ...shape, columns, pairs, namesAggregates, lacksKeys }, batches };
}
