import { NULL } from '../../../common/cell-kinds';
import { Cells } from '../../../kernel/cells';
import { Region } from '../../../kernel/region';
import { nextLine, type SumCheck } from '../block';
import { looksNumeric } from './cell-types';
import { indexRows } from './index-rows';
import type { Dialect, RowIndex } from './row-index';

const MAX_COLUMNS = 8;
/** With more rows than this that lack a label, it is nothing special that the last one does. */
const MAX_UNLABELLED_ROWS = 100;
const ROUNDING = 1e-12;

/** A column's sum under one reading of its numbers. */
interface Sum {
  total: number;
  sum: number;
  magnitude: number;
  terms: number;
}

const buffer = new Region();
const cells = new Cells();

/** What a cell is worth with a decimal point, and with a decimal comma. */
function readingsOf(text: string): number[] {
  if (/^-?\d+$/.test(text)) return [Number(text), Number(text)];
  if (!looksNumeric(text)) return [0, 0];
  return [text.replace(/[^-\d.e]/gi, ''), text.replace(/[^-\d,e]/gi, '').replace(',', '.')].map(Number);
}

/** Checks whether some number in a row without a label is the sum of the others in its column. */
export class ColumnSumCheck implements SumCheck {
  private readonly columns: { column: number; sums: Sum[] }[];
  private unlabelledRows = 0;

  constructor(
    row: Buffer,
    private readonly dialect: Dialect,
  ) {
    const start = buffer.copy(Buffer.concat([row, Buffer.from('\n')]));
    const index = indexRows(start, start + row.length + 1, dialect);
    const texts = index.rows > 0 ? index.texts(0) : [];
    this.columns = texts
      .map((text, column) => ({
        column,
        sums: readingsOf(text).map((total) => ({ total, sum: 0, magnitude: 0, terms: 0 })),
      }))
      .filter(({ sums }) => texts[0] === '' && sums.some(({ total }) => total))
      .slice(-MAX_COLUMNS);
  }

  get isRuledOut(): boolean {
    return this.columns.length === 0 || this.unlabelledRows > MAX_UNLABELLED_ROWS;
  }

  get addsUp(): boolean {
    // The row itself is among the terms, and a row that only equals one other is no sum.
    const fits = ({ total, sum, magnitude, terms }: Sum): boolean =>
      terms > 2 && Math.abs(sum - 2 * total) <= magnitude * ROUNDING;
    return !this.isRuledOut && this.columns.some(({ sums }) => sums.some(fits));
  }

  add(start: number, end: number): number {
    let at = start;
    while (at < end && !this.isRuledOut) {
      const index = indexRows(at, end, this.dialect);
      if (index.rows === 0 && !index.fault) break;
      this.addRows(index);
      at = index.rows > 0 ? index.rowStart(index.rows) : nextLine(at, end);
    }
    return at;
  }

  private addRows(index: RowIndex): void {
    const { rows } = index;
    index.extractColumn(0, rows, cells.reset(rows), cells.arena);
    for (let row = 0; row < rows; row++) if (cells.kind(row) === NULL && index.width(row) > 1) this.unlabelledRows++;
    for (const { column, sums } of this.columns) {
      index.extractColumn(column, rows, cells.reset(rows), cells.arena);
      for (let row = 0; row < rows; row++) {
        for (const [reading, value] of readingsOf(cells.text(row)).entries()) {
          sums[reading].sum += value;
          sums[reading].magnitude += Math.abs(value);
          sums[reading].terms += Number(value !== 0);
        }
      }
    }
  }
}
