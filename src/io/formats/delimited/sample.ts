import { heap } from '../../../kernel/instance';
import { afterNuls, BlockError, isBlankLine, isLineEnd, nextLine, startsWith } from '../block';
import type { Sample } from '../format';
import { indexRows } from './index-rows';
import { type Dialect, MAX_COLUMNS, TOO_MANY_COLUMNS } from './row-index';

/** A sample cut into rows by one dialect, without its blank lines, comments and lines whose quotes are broken. */
export class SampleRows {
  readonly rows: { start: number; end: number; width: number; afterBlank: boolean }[] = [];
  /** Where each line starts that has a quote which is not closed properly. */
  readonly brokenLines: number[] = [];
  private readonly known: string[][] = [];

  constructor(
    sample: Sample,
    readonly dialect: Dialect,
    comment: Buffer | undefined,
  ) {
    let afterBlank = false;
    const skipsNuls = dialect.delimiter !== '\0';
    const isPlainStart = (at: number): boolean => !startsWith(at, comment) && !(skipsNuls && heap[at] === 0);
    for (let at = sample.start; at < sample.end; ) {
      if (skipsNuls) at = afterNuls(at, sample.end);
      // Passed without an index, which would scan the rest of the sample anew between each two comments.
      const isEmpty: boolean = isLineEnd(heap[at]);
      afterBlank ||= isEmpty;
      const index = isEmpty || startsWith(at, comment) ? undefined : indexRows(at, sample.end, dialect);
      if (index?.rows === 0 && index.fault === 'too many cells') throw new BlockError(at, TOO_MANY_COLUMNS);
      if (!index?.rows) {
        if (index && (index.fault || sample.isWhole)) this.brokenLines.push(at);
        else if (index) break;
        at = nextLine(at, sample.end);
        continue;
      }
      for (let row = 0; row < index.rows && isPlainStart(at); at = index.rowStart(++row)) {
        const width = index.width(row);
        if (width > MAX_COLUMNS) throw new BlockError(at, TOO_MANY_COLUMNS);
        const blank = width === 1 && isBlankLine(at, sample.end);
        if (!blank) this.rows.push({ start: at, end: index.rowStart(row + 1), width, afterBlank });
        afterBlank = blank;
      }
    }
  }

  /** Rows are decoded only when asked for, since a job may open thousands of files. */
  cells(row: number): string[] {
    this.known[row] ??= indexRows(this.rows[row].start, this.rows[row].end, this.dialect).texts(0);
    return this.known[row];
  }

  line(row: number): string {
    return heap.toString('utf8', this.rows[row].start, this.rows[row].end).trim();
  }

  filled(row: number): number {
    return this.cells(row).filter((cell) => cell !== '').length;
  }

  /** The commonest width, and the share of rows that have it. */
  usualWidth(): { width: number; share: number } {
    const counts = new Map<number, number>();
    for (const { width } of this.rows) counts.set(width, (counts.get(width) ?? 0) + 1);
    const [width, count] = [...counts].reduce(
      (best, entry) => (entry[1] > best[1] || (entry[1] === best[1] && entry[0] > best[0]) ? entry : best),
      [1, 0],
    );
    return { width, share: count / Math.max(1, this.rows.length + this.brokenLines.length) };
  }
}
