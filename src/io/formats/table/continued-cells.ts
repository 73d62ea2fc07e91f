// psql prints a cell on several lines if it holds line breaks, or in its wrapped format.
import stringWidth from 'string-width';
import type { Drawing } from './drawing';

const startsWide = (bytes: string): boolean =>
  stringWidth([...Buffer.from(bytes.slice(0, 4), 'latin1').toString()][0] ?? '') === 2;

/** One cell, put together from its lines. Text has a character for each byte. */
export class ContinuedCell {
  private joined = '';
  private isWrapped = false;

  constructor(private readonly drawing: Drawing) {}

  get text(): string {
    return this.joined.replace(/^ +| +$/g, '');
  }

  /** Takes what a line has between two bars, margins and all. */
  add(printed: string, goesOn: boolean): void {
    const { wrap, lineBreak } = this.drawing;
    const wraps = goesOn && printed.endsWith(wrap);
    const end = goesOn ? -(wraps ? wrap : lineBreak).length : undefined;
    let piece = printed.slice(this.isWrapped ? wrap.length : Number(printed.startsWith(' ')), end);
    // A wide character leaves a blank where it did not fit, and the end of a number is moved to the right.
    if (this.isWrapped && startsWide(piece)) this.joined = this.joined.replace(/ $/, '');
    if (this.isWrapped && /^-?[\d.]*$/.test(this.joined)) piece = piece.replace(/^ +(?=[\d.]+ ?$)/, '');
    this.joined += wraps ? piece : piece.replace(/ +$/, '') + (goesOn ? '\n' : '');
    this.isWrapped = wraps;
  }
}
