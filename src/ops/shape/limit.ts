import { usageError } from '../../common/errors';
import type { RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultColumn, ResultTable } from '../../common/table';
import { quoted } from '../../common/text';
import { expandNames } from '../column-sets';
import { countKeys, findColumn } from './find-column';
import { placeMembers } from './row-sets';
import { RowCursor } from './rows';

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

/** The indexes of the keys that `--per` names. */
export function planPer(columns: ResultColumn[], names: string[]): number[] {
  const keys = columns.filter(({ role }) => role === 'key').map(({ name }) => name);
  return expandNames(names, keys).map((name) => {
    const index = findColumn(columns, name, '--per');
    if (index < countKeys(columns)) return index;
    throw usageError(`--per takes keys, as in --by country,user --limit 3 --per country, and ${quoted(name)} is none`);
  });
}

/** Keeps the first rows of each value of some keys, in the order that they have. */
export const limitRowsPer = (
  table: ResultTable,
  limit: number,
  keys: number[],
  spillStore: SpillStore,
): AsyncIterable<RecordBatch> =>
  placeMembers(table, keys, spillStore, ({ index, ordinal }) => (index < limit ? ordinal : undefined));

function firstRows({ bytes }: RecordBatch, rows: number, width: number): RecordBatch {
  const row = new RowCursor(width).open(bytes);
  for (let i = 0; i < rows; i++) row.next();
  return { bytes: bytes.subarray(0, row.end), rows };
}
