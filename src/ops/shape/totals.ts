import { NULL, STRING, TOTAL } from '../../common/cell-kinds';
import { ByteBuilder, type CellCursor, type RecordBatch } from '../../common/records';
import type { ResultTable } from '../../common/table';
import { countKeys, rolledUpKeysOf } from './find-column';
import { keepRows, type RowCursor, rewriteRows } from './rows';

const LABEL = 'Total';

const isLabel = ({ bytes, start, end }: CellCursor): boolean =>
  end - start === LABEL.length && bytes.toString('latin1', start, end) === LABEL;

/** Holds the row of the grand total aside, so that nothing filters, sorts or counts it, and labels all rows of totals. */
export class Totals {
  private readonly last = new ByteBuilder();

  constructor(private readonly note: (message: string) => void) {}

  get isFound(): boolean {
    return this.last.length > 0;
  }

  takeFrom(table: ResultTable): AsyncIterable<RecordBatch> {
    return keepRows(table, (row) => {
      if (row.cell(0).kind === TOTAL) row.copyTo(this.last);
      return row.cell(0).kind !== TOTAL;
    });
  }

  /** Subtotals stay only where a row of theirs does. */
  async *appendTo(table: ResultTable, hasSubtotals: boolean): AsyncGenerator<RecordBatch> {
    const { columns } = table;
    const keys = countKeys(columns);
    const rolledUp = rolledUpKeysOf(columns);
    const labelledKeys = hasSubtotals ? keys : 1;
    let hasNamesake = false;
    /** The subtotals of up to this many keys have had no row since the last of their kind. */
    let rowless = keys - 1;
    const label = (row: RowCursor, output: ByteBuilder): boolean => {
      const rolled = rolledUp(row);
      for (let key = 0; key < Math.min(labelledKeys, keys - rolled); key++) hasNamesake ||= isLabel(row.cell(key));
      if (rolled > 0 && rolled <= rowless) return false;
      rowless = rolled;
      row.copyTo(output, 0, keys - rolled);
      if (rolled > 0) output.textCell(STRING, LABEL);
      for (let key = 1; key < rolled; key++) output.cellHead(NULL, 0);
      row.copyTo(output, keys);
      return true;
    };
    yield* rewriteRows(table, label);
    if (!this.isFound) return;
    if (hasNamesake && hasSubtotals)
      this.note(
        `the input has a key "${LABEL}" of its own; a row that --subtotals adds is the last of its group, and counts that key's rows too`,
      );
    else if (hasNamesake)
      this.note(
        `the input has a key "${LABEL}" of its own; the row that --totals adds is the last, and counts that key's rows too`,
      );
    yield* rewriteRows({ columns, batches: [{ bytes: this.last.take(), rows: 1 }] }, label);
  }
}
