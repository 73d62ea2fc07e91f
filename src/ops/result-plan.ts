// What a plan's results look like before any input is read.

import type { ResultColumn } from '../common/table';
import { isNumeric } from '../common/table';
import { aggregatorOf } from './aggregators/registry';
import { isEvenSpec, isGapSpec } from './buckets';
import type { Contest } from './contenders';
import { describes } from './describe/summary';
import type { Plan } from './plan';
import { hasImpliedKey, mayStream, type Query, streams, wholeNameOf } from './query';
import type { Shaping, ShapingFlags } from './shape/shaping';

/** The columns of a job that groups nothing. */
export function streamColumnsOf({ recordColumns, lets }: Query): ResultColumn[] {
  if (!recordColumns) return [{ name: 'value', role: 'aggregate', rounds: true }];
  return recordColumns.map(({ name, column, isHidden, spreadsAllBut }) => ({
    name,
    role: 'aggregate',
    rounds: lets.some((each) => each.name === column),
    isHidden,
    spreadsAllBut,
  }));
}

/** The plan's result columns, with what each holds. A key such as `a:log2` is no bucket if the input has that column. */
export function resultColumnsOf(plan: Plan, inputHas: (name: string) => boolean): ResultColumn[] {
  const { query } = plan;
  return plan.resultColumns.map((column, i) => {
    const call = query.aggregates[i - plan.keys.length];
    if (column.role === 'aggregate') return { ...column, type: call ? aggregatorOf(call).type : 'list' };
    const key = query.keys[i - Number(hasImpliedKey(query))];
    if (key?.bucket === undefined || isGapSpec(key.bucket)) return column;
    const isColumn = !isEvenSpec(key.bucket) && inputHas(wholeNameOf(key));
    return isColumn ? { ...column, name: wholeNameOf(key) } : { ...column, bucket: key.bucket };
  });
}

/** Gives nothing where the results stay as they are. */
export function shapingOf(
  { pivot, totals, subtotals, recordColumns }: Query,
  flags: ShapingFlags,
): Shaping | undefined {
  const shaping = { ...flags, pivot: pivot !== undefined, totals, subtotals, areRecords: recordColumns !== undefined };
  const isSet = (value: unknown): boolean =>
    Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
  return Object.values(shaping).some(isSet) ? shaping : undefined;
}

/** The result columns in the order that shaping wants them: the pivot's key last, and no key that a mapper did not make. */
export function resultOrder(plan: Plan, dropsImpliedKey: boolean): number[] {
  const all = [...plan.resultColumns.keys()];
  const pivot = plan.keyNamed(plan.query.pivot);
  const keys = all.slice(Number(dropsImpliedKey), plan.keys.length).filter((column) => column !== pivot);
  return [...keys, ...(pivot < 0 ? [] : [pivot]), ...all.slice(plan.keys.length)];
}

/** Throws the usage errors of the shaping flags, unless the columns depend on what the mapper returns. */
export async function checkResultFlags(plan: Plan, flags: ShapingFlags): Promise<void> {
  const { query } = plan;
  const shaping = shapingOf(query, flags);
  if (!shaping || (mayStream(query) && !streams(query))) return;
  const { checkShaping } = await import('./shape');
  function check(hasWholeNames: boolean): void {
    const columns = resultColumnsOf(plan, () => hasWholeNames);
    checkShaping(
      mayStream(query) ? streamColumnsOf(query) : resultOrder(plan, false).map((i) => columns[i]),
      shaping as Shaping,
    );
  }
  try {
    check(false);
  } catch (error) {
    // Only the input can show whether `a:log2` is a column, so the flags may name it as one.
    try {
      check(true);
    } catch {
      throw error;
    }
  }
}

const MAX_CONTEST_LIMIT = 1000;

/** Gives nothing unless the job is just its first few groups by a number, so that the others cannot matter. */
export async function contestOf(plan: Plan, flags: ShapingFlags): Promise<Contest | undefined> {
  const { sort, limit, select: _select, precision: _precision, listSeparator: _separator, ...others } = flags;
  const { query } = plan;
  // Finishing an extreme may give a note or an error.
  const isPlain =
    !shapingOf(query, { ...others, sort: [] }) && plan.columns.allOrdered.length === 0 && !describes(query);
  if (!isPlain || sort.length === 0 || !limit || limit > MAX_CONTEST_LIMIT || (hasImpliedKey(query) && sort.length > 1))
    return undefined;
  if (query.keys.some(({ bucket }) => bucket !== undefined && !isEvenSpec(bucket))) return undefined;
  const columns = resultColumnsOf(plan, () => false);
  const order = (await import('./shape/sort/sort-rows')).planSort(columns, sort);
  const fits = order.every(
    ({ index }, i) => isNumeric(columns[index]) || (i > 0 && columns[index].role === 'key' && !columns[index].bucket),
  );
  return fits ? { order, limit } : undefined;
}
