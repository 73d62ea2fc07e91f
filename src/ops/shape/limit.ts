import type { RecordBatch } from '../../common/records';
import type { ResultTable } from '../../common/table';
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

function firstRows({ bytes }: RecordBatch, rows: number, width: number): RecordBatch {
  const row = new RowCursor(width).open(bytes);
  for (let i = 0; i < rows; i++) row.next();
  return { bytes: bytes.subarray(0, row.end), rows };
}
