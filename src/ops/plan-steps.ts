// The steps that a query asks for by themselves, in the order in which they run. Keys and aggregates add theirs behind.

import type { Columns } from './columns/columns';
import { defineColumns } from './columns/computed';
import { filterRows } from './columns/condition';
import { Mapper } from './columns/mapper';
import { markNulls } from './columns/null-tokens';
import { planExplode } from './columns/plan-explode';
import { filterByTime } from './columns/time-range';
import { JoinedTable } from './join/joined-table';
import type { Query } from './query';

/** `numericNames` are the columns that aggregators and bins take only as numbers. */
export function planSteps(
  columns: Columns,
  query: Query,
  numericNames: readonly string[],
): { mapper?: Mapper; joins: JoinedTable[] } {
  const mapper = query.map === undefined ? undefined : new Mapper(columns.fields, columns.batch.addColumn());
  if (mapper) columns.addStep(mapper);
  markNulls(columns, columns.fields);
  const defined = defineColumns(columns, query, numericNames);
  const joins = (query.joins ?? []).map((join) => new JoinedTable(columns, join));
  columns.tables = joins;
  if (query.explode !== undefined) planExplode(columns, query, query.explode);
  // Filters come first, so that nothing is computed for, or held against, a row that they drop.
  for (const condition of query.where) filterRows(columns, condition);
  filterByTime(columns, query);
  for (const name of defined) columns.resolve(name);
  return { mapper, joins };
}
