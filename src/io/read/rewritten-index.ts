import { TEXT } from '../../common/cell-kinds';
import type { Cells } from '../../kernel/cells';
import { heap } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import { CR, isLineEnd } from './block';
import { type Dialect, RowIndex } from './row-index';

const STANDARD: Dialect = { delimiter: ',', quote: '"', trims: false };

const isKernelDialect = ({ delimiter, quote, escape: escaping }: Dialect): boolean =>
  Buffer.byteLength(delimiter) <= 1 && (escaping === undefined || escaping === quote);

const asStandardCell = (cell: string): string => (cell === '' ? '' : `"${cell.replaceAll('"', '""')}"`);

/**
 * The index for dialects that the kernel does not read: an escape character, or a delimiter of several bytes.
 * csv-parse reads the block, and the kernel indexes it rewritten as standard CSV. Addresses refer to the original.
 */
class RewrittenIndex extends RowIndex {
  private readonly rewritten = new Region();
  private starts: number[] = [];

  override build(start: number, end: number, dialect: Dialect): void {
    const { parse, CsvError } = require('csv-parse/sync') as typeof import('csv-parse/sync');
    // Latin-1 carries every byte through unchanged, so that text which is not UTF-8 can still be refused later.
    const bytesOf = (text: string): string => Buffer.from(text).toString('latin1');
    const blanks = dialect.trims ? /^[ \t]+|[ \t]+$/g : /^$/;
    let text = '';
    let textAfterQuote = false;
    this.starts = [start];
    try {
      parse(heap.subarray(start, end), {
        encoding: 'latin1',
        delimiter: bytesOf(dialect.delimiter || '\0'),
        quote: dialect.quote || false,
        escape: dialect.escape ?? (dialect.quote || null),
        record_delimiter: ['\r\n', '\n', '\r'],
        relax_column_count: true,
        relax_quotes: true,
        ltrim: dialect.trims,
        cast: (cell, { quoting }) => (quoting ? cell : cell.replace(blanks, '')),
        on_record: (cells: string[], { bytes }) => {
          text += `${cells.map(asStandardCell).join(',')}\n`;
          this.starts.push(start + bytes);
          return null;
        },
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      textAfterQuote = error.code !== 'CSV_QUOTE_NOT_CLOSED';
    }
    const address = this.rewritten.copy(Buffer.from(text, 'latin1'));
    super.build(address, address + text.length, STANDARD);
    if (textAfterQuote) this.fault ??= 'text after quote';
    this.openCell = this.rowStart(this.rows);
    this.linesAreRows = false;
  }

  override rowStart(row: number): number {
    return this.starts[row];
  }

  /** Every row is odd here, since the kernel has not seen how it starts. */
  override survey(
    rows: number,
    _widths: unknown,
    _headerEnds: unknown,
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
