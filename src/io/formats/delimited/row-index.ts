import { NULL } from '../../../common/cell-kinds';
import { Cells } from '../../../kernel/cells';
import { heapWords, kernel } from '../../../kernel/instance';
import { LISTED_LINE_ENDS, NO_BYTE } from '../../../kernel/layout';
import { type Arena, Region } from '../../../kernel/region';
import { LF } from '../block';

export const MAX_COLUMNS = 100_000;
export const TOO_MANY_COLUMNS = `the row has more than ${MAX_COLUMNS} columns, which is the limit`;

export interface Dialect {
  /** Empty where each line is one cell; a space for runs of blanks. */
  delimiter: string;
  quote: string;
  escape?: string;
  /** Whether a backslash escapes, in and out of quotes. */
  backslash?: boolean;
  /** Whether a CR without an LF is part of a cell. */
  keepsLoneCr?: boolean;
  trims: boolean;
}

/** Space for the separators of the largest ordinary block and of the widest row, with a margin for spare stores. */
const MAX_ENTRIES = 1 << 20;
const MARGIN_ENTRIES = 256;

const entries = new Region();
const rowEnds = new Region();
const quotedRows = new Region();

/** The rows and cells of a block of delimited text. Only the latest index on a thread is valid. */
export class RowIndex {
  rows = 0;
  /** Why the text after the last row is no row, if more text would not help. */
  fault: 'text after quote' | 'too many cells' | undefined;
  /** Where the cell starts that the text after the last row breaks off in. */
  openCell = 0;
  strayQuotes = 0;
  /** For each line end within a row, in order, the number of that row. Missing where they are not known. */
  protected innerLineEnds: Int32Array | undefined;
  private length = 0;
  private readonly rowCells = new Cells();

  /** The text must end with a line end. */
  build(start: number, end: number, { delimiter, quote, escape: escaping = quote, trims }: Dialect): void {
    entries.reserve(MAX_ENTRIES * 4);
    rowEnds.reserve(MAX_ENTRIES * 4);
    const listed = quotedRows.words(LISTED_LINE_ENDS);
    kernel.setDialect(
      delimiter === '' ? LF : delimiter.charCodeAt(0),
      quote === '' ? NO_BYTE : quote.charCodeAt(0),
      escaping === quote ? NO_BYTE : escaping.charCodeAt(0),
      trims,
    );
    this.rows = kernel.indexRows(
      start,
      end,
      entries.address,
      entries.end - MARGIN_ENTRIES * 4,
      rowEnds.address,
      listed.byteOffset,
    );
    this.fault = kernel.faultAt.value ? 'text after quote' : kernel.overflowed.value ? 'too many cells' : undefined;
    this.openCell = kernel.lastSeparator.value + 1;
    this.strayQuotes = kernel.strayQuotes.value;
    const count = kernel.quotedLineEnds.value;
    this.innerLineEnds = count <= LISTED_LINE_ENDS ? listed.subarray(0, count) : undefined;
    this.length = end - start;
  }

  /** The address of a row's first byte; for the row after the last, that of the remaining text. */
  rowStart(row: number): number {
    return heapWords[heapWords[(rowEnds.address >> 2) + row] >> 2] + 1;
  }

  /** The address past the separator before a cell. */
  cellStart(row: number, column: number): number {
    return heapWords[(heapWords[(rowEnds.address >> 2) + row] >> 2) + column] + 1;
  }

  /** Lists the line ends within the first rows by the row that each is in, if they are known. */
  lineEndsWithin(rows: number): Int32Array | undefined {
    const all = this.innerLineEnds;
    return all?.subarray(0, all.findLastIndex((row) => row < rows) + 1);
  }

  width(row: number): number {
    return kernel.rowWidth(rowEnds.address, row);
  }

  /** Fills `lines`, and lists in `odd` the rows that need a closer look. */
  survey(
    rows: number,
    widths: { min: number; max: number },
    names: { texts: Cells; count: number },
    watched: number,
    lines: Cells,
    odd: Region,
  ): Int32Array {
    const found = odd.words(rows);
    return found.subarray(
      0,
      kernel.surveyRows(
        rowEnds.address,
        rows,
        widths.min,
        widths.max,
        names.texts.address,
        names.count,
        watched,
        lines.address,
        found.byteOffset,
      ),
    );
  }

  extractColumn(column: number, rows: number, cells: Cells, arena: Arena): void {
    const offset = Math.min(column, MAX_ENTRIES);
    arena.lend(this.length, (buffer) => kernel.extractColumn(rowEnds.address, rows, offset, cells.address, buffer));
  }

  /** One row's cells, valid until the next call. */
  extractRow(row: number): Cells {
    const cells = this.rowCells.reset(this.width(row));
    kernel.extractRow(rowEnds.address, row, cells.address, cells.arena.take(this.length));
    return cells;
  }

  /** One row's cells as text, with nulls empty. */
  texts(row: number): string[] {
    const cells = this.extractRow(row);
    return Array.from({ length: this.width(row) }, (_, i) => (cells.kind(i) === NULL ? '' : cells.text(i)));
  }
}
