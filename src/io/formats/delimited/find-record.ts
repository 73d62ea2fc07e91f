import { heap } from '../../../kernel/instance';
import { type Block, nextLine } from '../block';
import { indexRows } from './index-rows';
import type { Dialect } from './row-index';

/** How many lines are tried as the start of a record, and how much text after each is looked at. */
const GUESSED_STARTS = 64;
const GUESS_BYTES = 1 << 15;

/** Whether the text would be the end of a record, had it begun inside quotes. */
function closesQuote(start: number, end: number, dialect: Dialect): boolean {
  const before = heap[start - 1];
  heap[start - 1] = dialect.quote.charCodeAt(0);
  const index = indexRows(start - 1, end, dialect);
  heap[start - 1] = before;
  return index.rows === 1 && index.rowStart(1) === end;
}

/** The likeliest start of a record in a block that may begin inside quotes. */
export function findRecord({ start, end }: Block, dialect: Dialect, fits: (width: number) => boolean): number {
  let best = { start, faults: Infinity };
  for (
    let at = start, tried = 0;
    at < end && tried < GUESSED_STARTS && best.faults > 0;
    at = nextLine(at, end), tried++
  ) {
    const index = indexRows(at, nextLine(Math.min(at + GUESS_BYTES, end - 1), end), dialect);
    let faults = index.strayQuotes + (index.rows === 0 ? GUESSED_STARTS : 0);
    for (let row = 0; row < index.rows; row++) faults += Number(!fits(index.width(row)) && index.width(row) > 1);
    if (index.fault) faults += GUESSED_STARTS;
    // Starting later only to dodge a bad row would skip it, so a later start must explain a misplaced quote.
    if (at === start && index.strayQuotes === 0 && !index.fault && index.rows > 0) return start;
    if (faults < best.faults && (at === start || closesQuote(start, at, dialect))) best = { start: at, faults };
  }
  return best.start;
}
