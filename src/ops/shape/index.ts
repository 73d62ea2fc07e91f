import { usageError } from '../../common/errors';
import { paced } from '../../common/pacing';
import type { ResultColumn, ResultTable } from '../../common/table';
import { analyseExpression } from '../expression/analyse';
import { planAdditions } from './additions';
import { fillRows } from './fill';
import { countKeys } from './find-column';
import { findSetColumns } from './limit';
import { pivotTable } from './pivot';
import type { Shaping, ShapingTools } from './shaping';
import { spreadRecords } from './spread';
import { planStages } from './stages';

export type { Shaping, ShapingTools } from './shaping';

/** Throws the usage errors that can be known before any input is read. */
export function checkShaping(columns: ResultColumn[], shaping: Shaping): void {
  const { pivot, totals, batch, having, fill, per, limit, within, sequences = [], assertions = [] } = shaping;
  const keys = countKeys(columns);
  const hasAggregates = keys < columns.length;
  if (pivot && (keys === 0 || !hasAggregates))
    throw usageError('--pivot needs a column and an aggregator, such as --count');
  if (totals && keys === (pivot ? 1 : 0)) {
    const flag = shaping.subtotals ? '--subtotals' : '--totals';
    throw usageError(
      `${flag} needs --by or --key${shaping.areRecords ? ' and an aggregator' : '; without groups, the one row is already the total'}`,
    );
  }
  if (batch !== undefined && pivot)
    throw usageError('--batch makes several rows of a group, so --pivot cannot place them');
  if (batch !== undefined && (!hasAggregates || shaping.areRecords))
    throw usageError('--batch needs a list to cut; use --collect, or --key with --value');
  const goesBySets = sequences.length + shaping.share.length > 0;
  if (per && limit === undefined)
    throw usageError(
      `--per needs --limit, as in --by country,user --count --sort -count --limit 3 --per country${within ? '' : '; --within starts a sequence or a share afresh'}`,
    );
  if (within && !goesBySets)
    throw usageError(
      `--within needs --running, --change, --growth, --moving or --share${per ? '' : '; --per is what goes with --limit'}`,
    );
  if (fill && !columns.some(({ bucket }) => bucket))
    throw usageError('--fill needs a key with a bucket, as in --by ts:day --count --fill');
  // The names of pivoted columns come from the data.
  if (!pivot) planStages(columns, shaping);
  else {
    planAdditions(shaping);
    if (having !== undefined) analyseExpression(having, '--having');
    for (const assertion of assertions) analyseExpression(assertion, '--assert');
    findSetColumns(columns.slice(0, keys - 1), per ?? [], '--per', false);
  }
}

/** Fills and pivots, and then takes the rows through the stages. */
export async function shapeTable(input: ResultTable, shaping: Shaping, tools: ShapingTools): Promise<ResultTable> {
  let table = input;
  if (shaping.fill) table = { columns: table.columns, batches: paced(fillRows(table, shaping.pivot, tools)) };
  if (shaping.pivot) table = await pivotTable(table, tools);
  // Empty input pivots to no columns, which must not make the names in the other flags an error.
  if (shaping.pivot && countKeys(table.columns) === table.columns.length) return table;
  for (const { columns, run } of planStages(table.columns, shaping, tools))
    table = { columns, batches: paced(run(table, tools)) };
  return spreadRecords(table, tools.readLongList);
}
