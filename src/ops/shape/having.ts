import type { RecordBatch } from '../../common/records';
import type { ResultTable } from '../../common/table';
import { rolledUpKeysOf } from './find-column';
import type { ResultExpression } from './result-expression';
import { keepRows } from './rows';

/** Keeps the rows for which the condition holds, and those of totals. */
export function rowsHaving(table: ResultTable, condition: ResultExpression): AsyncIterable<RecordBatch> {
  const rolledUp = rolledUpKeysOf(table.columns);
  return keepRows(table, (row) => rolledUp(row) > 0 || Boolean(condition.evaluate(row)));
}
