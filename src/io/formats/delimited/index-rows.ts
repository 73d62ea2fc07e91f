import { TEXT } from '../../../common/cell-kinds';
import type { Cells } from '../../../kernel/cells';
import { heap } from '../../../kernel/instance';
import { Region } from '../../../kernel/region';
import { CR, isLineEnd } from '../block';
import { BACKSLASH } from './backslash';
import { rewriteRows } from './rewrite';
import { type Dialect, RowIndex } from './row-index';

const STANDARD: Dialect = { delimiter: ',', quote: '"', trims: false };

/** Bounds the strings made of a block that has grown for one long record. */
const MAX_ROWS = 1 << 14;

const isKernelDialect = ({ delimiter, quote, escape: escaping, backslash }: Dialect): boolean =>
  !backslash && Buffer.byteLength(delimiter) <= 1 && (escaping === undefined || escaping === quote);

/**
 * The index for dialects that the kernel does not read: an escape character, or a delimiter of several bytes.
 * The kernel indexes the block rewritten as standard CSV. Addresses refer to the original.
 */
class RewrittenIndex extends RowIndex {
  private readonly rewritten = new Region();
  private starts: number[] = [];

  override build(start: number, end: number, dialect: Dialect): void {
    // Latin-1 carries every byte through unchanged, so that text which is not UTF-8 can still be refused later.
    const delimiter = Buffer.from(dialect.delimiter).toString('latin1');
    const { backslash = false } = dialect;
    const marks = { ...dialect, delimiter, backslash, escape: backslash ? '\\' : (dialect.escape ?? dialect.quote) };
    // Whether a CR ends a row depends on the byte after it.
    const lookAhead = Number(backslash && heap[end - 1] === CR && heap[end] === BACKSLASH);
    const { text, rowEnds, fault, openCell, strayQuotes } = rewriteRows(
      heap.toString('latin1', start, end + lookAhead),
      marks,
      MAX_ROWS,
    );
    const address = this.rewritten.copy(Buffer.from(text, 'latin1'));
    super.build(address, address + text.length, STANDARD);
    this.starts = [start, ...rowEnds.map((rowEnd) => start + rowEnd)];
    this.fault ??= fault;
    this.openCell = start + openCell;
    this.strayQuotes = strayQuotes;
    this.innerLineEnds = undefined;
  }

  override rowStart(row: number): number {
    return this.starts[row];
  }

  /** Every row is odd here, since the kernel has not seen how it starts. */
  override survey(
    rows: number,
    _widths: unknown,
    _names: unknown,
    _watched: number,
    lines: Cells,
    odd: Region,
  ): Int32Array {
    for (let row = 0; row < rows; row++) {
      const start = this.starts[row];
      let end = this.starts[row + 1];
      if (isLineEnd(heap[end - 1])) end--;
      if (end > start && heap[end - 1] === CR) end--;
      lines.set(row, TEXT, start, end);
    }
    const found = odd.words(rows);
    for (let row = 0; row < rows; row++) found[row] = row;
    return found;
  }
}

const kernelIndex = new RowIndex();
const rewrittenIndex = new RewrittenIndex();

/** Indexes a block of whole lines in whichever way its dialect allows. */
export function indexRows(start: number, end: number, dialect: Dialect): RowIndex {
  const index = isKernelDialect(dialect) ? kernelIndex : rewrittenIndex;
  index.build(start, end, dialect);
  return index;
}
