import { cutNumber, cutText, fractionWidthOf, looksLikeNumber, minFractionWidthOf } from '../../common/cut';
import { widthOf } from '../../common/width';

/** Where nothing may be cut, a longer cell runs over, rather than have every other row padded to its length. */
const WIDEST_ALIGNED = 500;
/** Titles often differ only at their ends, as a pivot's times do. */
const WIDEST_WHOLE_TITLE = 25;

/** Text, with the blank cells on either side of it. */
export interface Placed {
  before: number;
  text: string;
  after: number;
}

/** Measures a column, and then places its cells: text to the left, numbers to the right and in line on their points. */
export class ColumnLayout {
  private textWidth = 0;
  private wholeWidth = 0;
  private fractionWidth = 0;
  private hasText = false;
  /** What titles, and numbers that are not aligned, need to stay whole. */
  private uncutWidth = 0;
  private minFractionWidth = 0;
  private limit = Infinity;

  constructor(
    private readonly minWidth: number,
    private readonly mayBeCut: boolean,
  ) {}

  get width(): number {
    return Math.min(this.limit, Math.max(this.minWidth, this.textWidth, this.wholeWidth + this.fractionWidth));
  }

  get isNumeric(): boolean {
    return this.wholeWidth > 0 && !this.hasText;
  }

  measureTitle(text: string): void {
    this.measureText(text);
    this.uncutWidth = Math.max(this.uncutWidth, Math.min(widthOf(text), WIDEST_WHOLE_TITLE));
  }

  measure(text: string, numeric: boolean): void {
    if (!numeric) {
      this.hasText ||= text !== '';
      this.measureText(text);
      if (this.mayBeCut && looksLikeNumber(text)) this.uncutWidth = Math.max(this.uncutWidth, text.length);
    } else if (this.mayBeCut || text.length <= WIDEST_ALIGNED) {
      const fractionWidth = fractionWidthOf(text);
      this.fractionWidth = Math.max(this.fractionWidth, fractionWidth);
      this.wholeWidth = Math.max(this.wholeWidth, text.length - fractionWidth);
      if (this.mayBeCut) this.minFractionWidth = Math.max(this.minFractionWidth, minFractionWidthOf(text));
    }
  }

  private measureText(text: string): void {
    const width = widthOf(text);
    if (this.mayBeCut || width <= WIDEST_ALIGNED) this.textWidth = Math.max(this.textWidth, width);
  }

  noteLongText(): void {
    this.hasText = true;
  }

  /** The least width at which its numbers can be read, and this much of its text. */
  widthShowing(textWidth: number): number {
    return Math.max(this.uncutWidth, this.wholeWidth + this.minFractionWidth, Math.min(this.textWidth, textWidth));
  }

  narrowedTo(limit: number): ColumnLayout {
    const fractionWidth = Math.min(this.fractionWidth, Math.max(this.minFractionWidth, limit - this.wholeWidth));
    return Object.assign(new ColumnLayout(this.minWidth, this.mayBeCut), this, { limit, fractionWidth });
  }

  /** As much of a cell as the column holds. */
  shown(text: string, numeric: boolean): string {
    if (!this.mayBeCut) return text;
    return numeric ? cutNumber(text, this.width, this.fractionWidth) : cutText(text, this.width);
  }

  placeTitle(text: string): Placed {
    const placed = this.place(text, false);
    return this.isNumeric ? { before: placed.after, text, after: 0 } : placed;
  }

  place(text: string, numeric: boolean): Placed {
    const blanks = Math.max(0, this.width - widthOf(text));
    const after = numeric ? Math.min(blanks, Math.max(0, this.fractionWidth - fractionWidthOf(text))) : blanks;
    return { before: blanks - after, text, after };
  }
}
