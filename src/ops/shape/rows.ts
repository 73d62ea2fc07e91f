import { isPauseDueAfterRow, pause } from '../../common/pacing';
import { ByteBuilder, CellCursor, type RecordBatch } from '../../common/records';
import type { SpillStore, Stored } from '../../common/spill-store';
import type { ResultTable } from '../../common/table';

const BATCH_BYTES = 256 * 1024;

/** Walks the rows of batches, with access to any cell of the current row. */
export class RowCursor {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  private readonly cursor = new CellCursor(this.bytes);
  private readonly heads: Uint32Array;

  constructor(private readonly width: number) {
    this.heads = new Uint32Array(width + 1);
  }

  open(bytes: Buffer, at = 0): this {
    this.bytes = bytes;
    this.cursor.bytes = bytes;
    this.end = at;
    return this;
  }

  next(): this {
    const { cursor, heads, width } = this;
    this.start = this.end;
    cursor.end = this.end;
    heads[0] = this.end;
    for (let column = 1; column <= width; column++) heads[column] = cursor.next().end;
    this.end = cursor.end;
    return this;
  }

  /** A cell of the current row, valid until another is asked for. */
  cell(column: number): CellCursor {
    this.cursor.end = this.heads[column];
    return this.cursor.next();
  }

  /** Copies the cells from one column up to, but not including, another. */
  copyTo(target: ByteBuilder, from = 0, to = this.width): void {
    target.append(this.bytes, this.heads[from], this.heads[to]);
  }
}

/** Gathers rows into batches. */
export class BatchBuilder extends ByteBuilder {
  rows = 0;

  /** Ends a row, and tells whether the batch is big enough to be sent on. */
  endRow(): boolean {
    this.rows++;
    return this.length >= BATCH_BYTES;
  }

  takeBatch(): RecordBatch {
    const batch = { bytes: this.take(), rows: this.rows };
    this.rows = 0;
    return batch;
  }
}

/** Rows that wait in the spill store. */
export class HeldRows {
  private readonly held: { stored: Stored; rows: number }[] = [];

  constructor(private readonly spillStore: SpillStore) {}

  hold({ bytes, rows }: RecordBatch): void {
    if (rows > 0) this.held.push({ stored: this.spillStore.put(bytes), rows });
  }

  async *holdingEach(batches: Rows['batches']): AsyncGenerator<RecordBatch> {
    for await (const batch of batches) {
      this.hold(batch);
      yield batch;
    }
  }

  *release(): Generator<RecordBatch> {
    for (const { stored, rows } of this.held.splice(0)) yield { bytes: this.spillStore.fetch(stored), rows };
  }
}

export type Rows = Pick<ResultTable, 'columns'> & { batches: AsyncIterable<RecordBatch> | Iterable<RecordBatch> };

export async function forEachRow(table: Rows, visit: (row: RowCursor) => void): Promise<void> {
  const row = new RowCursor(table.columns.length);
  for await (const { bytes, rows } of table.batches) {
    row.open(bytes);
    for (let i = 0; i < rows; i++) {
      visit(row.next());
      if (isPauseDueAfterRow()) await pause();
    }
  }
}

/** Streams a table through `rewrite`, which writes one row and gives true, or writes nothing and gives false. */
export async function* rewriteRows(
  table: Rows,
  rewrite: (row: RowCursor, output: ByteBuilder) => boolean,
): AsyncGenerator<RecordBatch> {
  const row = new RowCursor(table.columns.length);
  const output = new BatchBuilder();
  for await (const { bytes, rows } of table.batches) {
    row.open(bytes);
    for (let i = 0; i < rows; i++) {
      if (rewrite(row.next(), output)) output.endRow();
      if (isPauseDueAfterRow()) await pause();
    }
    if (output.rows > 0) yield output.takeBatch();
  }
}

export const keepRows = (table: Rows, keeps: (row: RowCursor) => boolean): AsyncGenerator<RecordBatch> =>
  rewriteRows(table, (row, output) => {
    if (!keeps(row)) return false;
    row.copyTo(output);
    return true;
  });
