import { TEXT } from '../../../common/cell-kinds';
import { Cells } from '../../../kernel/cells';
import { looksNumeric } from './cell-types';

const withoutEmptyEnd = (cells: readonly string[]): readonly string[] =>
  cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);

/** Knows the header when it comes again, as it does where files were joined. */
export class HeaderRepeats {
  /** What the first and last cell of such a row can be, for the kernel. */
  readonly texts = new Cells();
  count = 0;
  private header: readonly string[] = [];
  private names = new Set<string>();
  /** What `open` was last given. Shards share it. */
  private opened: readonly unknown[] = [];

  open(header: readonly string[], quote: string, mayEndEmpty: boolean): void {
    const given = [header, quote, mayEndEmpty] as const;
    if (given.every((part, i) => part === this.opened[i])) return;
    this.opened = given;
    this.header = withoutEmptyEnd(header);
    this.names = new Set(header);
    // The kernel does not undo doubled quotes to compare.
    const doubled = header.map((name) => name.replaceAll(quote, quote + quote));
    const texts = [...new Set([...header, ...doubled, ...(mayEndEmpty ? [''] : [])])];
    this.count = header.length > 1 ? texts.length : 0;
    this.texts.reset(texts.length);
    for (const [i, text] of texts.entries()) this.texts.setText(i, TEXT, text);
  }

  compare(row: readonly string[]): 'same' | 'reordered' | undefined {
    if (!this.names.has(row[0])) return undefined;
    const { header } = this;
    const cells = withoutEmptyEnd(row);
    if (cells.length !== header.length) return undefined;
    if (header.every((name, i) => name === cells[i])) return 'same';
    const sorted = cells.toSorted();
    const isReordered = header.toSorted().every((name, i) => name === sorted[i]);
    return isReordered && !header.every((name) => name === '' || looksNumeric(name)) ? 'reordered' : undefined;
  }
}
