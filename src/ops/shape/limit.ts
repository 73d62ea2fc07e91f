import { usageError } from '../../common/errors';
import type { RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultColumn, ResultTable } from '../../common/table';
import { quoted } from '../../common/text';
import { expandNames } from '../column-sets';
import { countKeys, findColumn, rolledUpKeysOf } from './find-column';
import type { SetKey } from './row-sets';
import { placeMembers } from './row-sets';
import { keepRows, RowCursor } from './rows';

/** Gives the first rows, and then reads on only until `mayStop`. */
export async function* limitRows(
  table: ResultTable,
  limit: number,
  mayStop: () => boolean,
): AsyncGenerator<RecordBatch> {
  let left = limit;
  for await (const batch of table.batches) {
    const rows = Math.min(batch.rows, left);
    if (rows > 0) yield rows === batch.rows ? batch : firstRows(batch, rows, table.columns.length);
    left -= rows;
    if (left === 0 && mayStop()) return;
  }
}

/** Keeps the first rows, and every row of subtotals. */
export function limitAmongSubtotals(table: ResultTable, limit: number): AsyncIterable<RecordBatch> {
  const rolledUp = rolledUpKeysOf(table.columns);
  let left = limit;
  return keepRows(table, (row) => rolledUp(row) > 0 || left-- > 0);
}

/** The columns that `--per` or `--within` names. Those of groups must be keys. */
export function findSetColumns(columns: ResultColumn[], names: string[], flag: string, areRecords: boolean): number[] {
  const offered = columns.filter(({ role }) => role === 'key' || areRecords).map(({ name }) => name);
  return expandNames(names, offered).map((name) => {
    const index = findColumn(columns, name, flag);
    if (areRecords || flag === '--within' || index < countKeys(columns)) return index;
    throw usageError(`--per takes keys, as in --by country,user --limit 3 --per country, and ${quoted(name)} is none`);
  });
}

/** Keeps the first rows of each value of some keys, in the order that they have, and every row of subtotals. */
export function limitRowsPer(
  table: ResultTable,
  limit: number,
  keys: SetKey,
  spillStore: SpillStore,
): AsyncIterable<RecordBatch> {
  const rolledUp = rolledUpKeysOf(table.columns);
  let taken = 0;
  return placeMembers(table, keys, spillStore, ({ row, index, ordinal }) => {
    if (index === 0) taken = 0;
    return rolledUp(row) > 0 || taken++ < limit ? ordinal : undefined;
  });
}

function firstRows({ bytes }: RecordBatch, rows: number, width: number): RecordBatch {
  const row = new RowCursor(width).open(bytes);
  for (let i = 0; i < rows; i++) row.next();
  return { bytes: bytes.subarray(0, row.end), rows };
}
