import type { ResultColumn } from '../../common/table';
import type { CellStyle } from './cell-style';
import type { ResultShape } from './format';

/** Where a cell stands, which decides what would end it too soon. */
export type Spot = 'key' | 'value' | 'inner value' | 'member';

/** How a format writes a pair and a map. */
export interface Notation {
  pair: [open: string, between: string, close: string];
  member(name: string, isFirst: boolean): string;
  style(column: ResultColumn, spot: Spot): CellStyle;
}

/** Lays out rows as pairs and maps, which the KV and JSON formats do in the same way. */
export class LayoutBuilder {
  readonly glue = [''];
  readonly styles: CellStyle[] = [];

  constructor(private readonly notation: Notation) {}

  text(text: string): void {
    this.glue[this.glue.length - 1] += text;
  }

  map(columns: ResultColumn[]): void {
    this.text('{');
    for (const [i, column] of columns.entries()) {
      this.text(this.notation.member(column.name, i === 0));
      this.cell(column, 'member');
    }
    this.text('}');
  }

  /** A lone column stands bare. */
  side(columns: ResultColumn[], spot: Spot, keepsName = false): void {
    if (columns.length === 1 && !keepsName) this.cell(columns[0], spot);
    else this.map(columns);
  }

  keyAndValue({ columns, hasElementKey, namesAggregates }: ResultShape): void {
    const keys = columns.filter(({ role }) => role === 'key');
    const element = (): void =>
      this.pair(
        () => this.side(keys.slice(0, -1), 'key'),
        () => this.side(keys.slice(-1), 'inner value'),
      );
    const key = hasElementKey && keys.length > 1 ? element : () => this.side(keys, 'key');
    this.pair(key, () => this.side(columns.slice(keys.length), 'value', namesAggregates));
  }

  private pair(key: () => void, value: () => void): void {
    const [open, between, close] = this.notation.pair;
    this.text(open);
    key();
    this.text(between);
    value();
    this.text(close);
  }

  private cell(column: ResultColumn, spot: Spot): void {
    this.styles.push(this.notation.style(column, spot));
    this.glue.push('');
  }
}

export const hasKeys = ({ columns }: ResultShape): boolean => columns.some(({ role }) => role === 'key');
