import { ByteBuilder, CellCursor, type RecordBatch } from '../../common/records';
import type { ResultTable } from '../../common/table';

/** A table of just these columns, in this order. */
export function pickColumns(table: ResultTable, order: readonly number[]): ResultTable {
  const width = table.columns.length;
  if (order.length === width && order.every((column, i) => column === i)) return table;
  async function* batches(): AsyncIterable<RecordBatch> {
    const out = new ByteBuilder();
    const bounds = new Int32Array(width + 1);
    for await (const { bytes, rows } of table.batches) {
      const cursor = new CellCursor(bytes);
      for (let row = 0; row < rows; row++) {
        bounds[0] = cursor.end;
        for (let column = 1; column <= width; column++) bounds[column] = cursor.next().end;
        for (const column of order) out.append(bytes, bounds[column], bounds[column + 1]);
      }
      yield { bytes: out.take(), rows };
    }
  }
  return { columns: order.map((column) => table.columns[column]), batches: batches() };
}
