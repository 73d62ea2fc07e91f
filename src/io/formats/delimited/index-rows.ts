import { TEXT } from '../../../common/cell-kinds';
import type { Cells } from '../../../kernel/cells';
import { heap } from '../../../kernel/instance';
import { Region } from '../../../kernel/region';
import { CR, isLineEnd } from '../block';
import { parseRows } from './parse-rows';
import { type Dialect, RowIndex } from './row-index';

const STANDARD: Dialect = { delimiter: ',', quote: '"', trims: false };

const isKernelDialect = ({ delimiter, backslash }: Dialect): boolean => !backslash && Buffer.byteLength(delimiter) <= 1;

const asStandardCell = (cell: string): string => (cell === '' ? '' : `"${cell.replaceAll('"', '""')}"`);

/**
 * The index for dialects that the kernel does not read: a database's backslashes, or a delimiter of several bytes.
 * csv-parse splits the block, and the kernel indexes it as standard CSV. Addresses refer to the original.
 */
class RewrittenIndex extends RowIndex {
  private readonly rewritten = new Region();
  private starts: number[] = [];

  override build(start: number, end: number, dialect: Dialect): void {
    const { rows, rowEnds, fault, openCell } = parseRows(heap.toString('latin1', start, end), dialect);
    const text = rows.map((cells) => `${cells.map(asStandardCell).join(',')}\n`).join('');
    const address = this.rewritten.copy(Buffer.from(text, 'latin1'));
    super.build(address, address + text.length, STANDARD);
    this.starts = [start, ...rowEnds.map((rowEnd) => start + rowEnd)];
    this.fault ??= fault;
    this.openCell = start + openCell;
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
