// Markdown's code fence, which comes along when a table is copied from a chat or a page.
import { heap } from '../../../kernel/instance';
import { findLineEnd, isBlankLine, nextLine } from '../block';
import type { Sample } from '../format';

export const BACKTICK = 0x60;
const LONGEST_FENCE = 40;

export const isFence = (start: number, end: number): boolean =>
  heap[start] === BACKTICK &&
  end - start <= LONGEST_FENCE &&
  /^`{3,} ?\w* *$/.test(heap.toString('latin1', start, end));

/** The part of a sample between the fences, if it starts with one. */
export function insideFence(sample: Sample): Sample | undefined {
  const startsFence = (at: number): boolean => isFence(at, findLineEnd(at, sample.end));
  let opening = sample.start;
  while (opening < sample.end && isBlankLine(opening, sample.end)) opening = nextLine(opening, sample.end);
  if (heap[opening] !== BACKTICK || !startsFence(opening)) return undefined;
  const start = nextLine(opening, sample.end);
  let end = start;
  while (end < sample.end && !startsFence(end)) end = nextLine(end, sample.end);
  const isLast = sample.isWhole && heap.toString('latin1', nextLine(end, sample.end), sample.end).trim() === '';
  return isLast ? { ...sample, start, end } : { ...sample, start };
}

/** The number in a footer such as `(2 rows)`, which psql prints under its unaligned tables too. */
export const rowCountIn = (line: string): number => Number(/^\((\d+) rows?\)$/.exec(line)?.[1]);
