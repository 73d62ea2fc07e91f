import type { Batch, Field } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import type { Column } from '../../kernel/column';
import { withText } from './columns';

/** The columns that `--explode` repeats for each element, as they were before the first part. */
export class RepeatedColumns {
  /** Those whose text counts towards the size of a row. */
  weighed: Cells[] = [];
  /** The record of each original row. */
  records = new Int32Array(0);
  private columns: Column[] = [];
  private readonly originals: Cells[] = [];

  /** It repeats the input's `fields`, of which more may be planned, and the columns that were planned before it. */
  constructor(
    private readonly fields: readonly Field[],
    private readonly earlier: readonly Column[],
    private readonly exploded: Column,
  ) {
    for (const column of earlier) withText(column);
  }

  hold(batch: Batch): void {
    const read = this.fields.map(({ cells }) => cells);
    this.columns = [...new Set([...read, ...this.earlier])];
    this.records = batch.records().slice();
    this.weighed = this.columns.flatMap((column, i) => {
      this.originals[i] ??= new Cells();
      this.originals[i].copyFrom(column, batch.rows);
      return column !== this.exploded && read.includes(column) ? this.originals[i] : [];
    });
  }

  /** Makes the batch's rows copies of these original ones. */
  fill(batch: Batch, rows: Int32Array): void {
    batch.replaceRows(rows.length);
    const records = batch.records();
    for (let row = 0; row < rows.length; row++) records[row] = this.records[rows[row]];
    for (const [i, column] of this.columns.entries()) column.gatherFrom(this.originals[i], rows);
  }

  /** Empties the batch for the next part. */
  renew(batch: Batch): void {
    batch.renew(this.columns);
  }
}
