import { usageError } from '../../common/errors';
import type { RecordBatch } from '../../common/records';
import type { ResultColumn, ResultTable } from '../../common/table';
import { analyseExpression } from '../expression/analyse';
import { batchLists } from './cut-lists';
import { countBeforeShares, DerivedColumn, namesReadBy } from './derive';
import { fillRows } from './fill';
import { countKeys } from './find-column';
import { filterRows, planHaving } from './having';
import { asJoined, joinLists } from './join-lists';
import { limitRows, limitRowsPer, planPer } from './limit';
import { pivotTable } from './pivot';
import { roundNumbers } from './precision';
import type { Derivation, Shaping, ShapingTools } from './shaping';
import { Shares } from './share';
import { planSort, sortRows } from './sort/sort-rows';
import { TotalsRow } from './totals';

export type { Shaping, ShapingTools } from './shaping';

/** Throws the usage errors that can be known before any input is read. */
export function checkShaping(columns: ResultColumn[], shaping: Shaping): void {
  const { pivot, totals, batch, having, fill, per, limit, derive = [] } = shaping;
  const keys = countKeys(columns);
  const hasAggregates = keys < columns.length;
  if (pivot && (keys === 0 || !hasAggregates))
    throw usageError('--pivot needs a column and an aggregator, such as --count');
  if (totals && keys === (pivot ? 1 : 0)) {
    throw usageError('--totals needs --by or --key; without groups, the one row is already the total');
  }
  if (batch !== undefined && pivot)
    throw usageError('--batch makes several rows of a group, so --pivot cannot place them');
  if (batch !== undefined && !hasAggregates)
    throw usageError('--batch needs a list to cut; use --collect, or --key with --value');
  if (per && limit === undefined)
    throw usageError('--per needs --limit, as in --by country,user --count --sort -count --limit 3 --per country');
  if (fill && !columns.some(({ bucket }) => bucket))
    throw usageError('--fill needs a key with a bucket, as in --by ts:day --count --fill');
  // The names of pivoted columns come from the data.
  if (!pivot) resolveNames(columns, shaping);
  else {
    for (const derivation of derive) namesReadBy(derivation);
    if (having !== undefined) analyseExpression(having, '--having');
    planPer(columns.slice(0, keys - 1), per ?? []);
  }
}

function resolveNames(given: ResultColumn[], shaping: Shaping, tools?: ShapingTools) {
  const { derive = [], share, having, sort, per = [] } = shaping;
  const additions: (DerivedColumn | Shares)[] = [];
  const columns = (): ResultColumn[] => additions.at(-1)?.columns ?? given;
  const addDerived = (derivation: Derivation) => additions.push(new DerivedColumn(columns(), derivation, tools));
  const early = countBeforeShares(derive, share);
  derive.slice(0, early).forEach(addDerived);
  if (share.length > 0) additions.push(new Shares(columns(), share));
  derive.slice(early).forEach(addDerived);
  return {
    additions,
    filter: having === undefined ? undefined : planHaving(columns(), having, tools),
    order: planSort(columns(), sort),
    perKeys: planPer(columns(), per),
  };
}

/** Applies, in this order: fill, pivot, derive and share, having, sort, limit, batch, totals, precision and joining. */
export async function shapeTable(input: ResultTable, shaping: Shaping, tools: ShapingTools): Promise<ResultTable> {
  const { limit, batch, precision, listSeparator } = shaping;
  const { spillStore } = tools;
  let table = input;
  const advance = (batches: AsyncIterable<RecordBatch>, columns = table.columns): void => {
    table = { columns, batches };
  };

  if (shaping.fill) advance(fillRows(table, shaping.pivot, tools));
  if (shaping.pivot) table = await pivotTable(table, tools);
  // Empty input pivots to no columns, which must not make the names in the other flags an error.
  if (shaping.pivot && countKeys(table.columns) === table.columns.length) return table;

  const lastAggregate = table.columns.length - 1;
  const { additions, filter, order, perKeys } = resolveNames(table.columns, shaping, tools);
  const totals = shaping.totals ? new TotalsRow(tools.note) : undefined;
  const isLimitPer = perKeys.length > 0;

  for (const addition of additions) advance(addition.addTo(table, spillStore), addition.columns);
  if (totals) advance(totals.takeFrom(table));
  if (filter) advance(filterRows(table, filter));
  if (order.length > 0) advance(sortRows(table, order, isLimitPer ? undefined : limit, tools));
  if (limit !== undefined && isLimitPer) advance(limitRowsPer(table, limit, perKeys, spillStore));
  else if (limit !== undefined) advance(limitRows(table, limit, () => totals?.isFound ?? true));
  if (batch !== undefined) advance(batchLists(table, lastAggregate, batch, tools));
  if (totals) advance(totals.appendTo(table));
  if (precision !== undefined) advance(roundNumbers(table, precision, tools));
  if (listSeparator !== undefined) advance(joinLists(table, listSeparator, tools), table.columns.map(asJoined));
  return table;
}
