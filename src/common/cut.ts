// How a cell is shortened for a terminal. No cut leaves digits that read as another number.
import { startWithin, widthOf } from './width';

export const CUT_MARK = '…';

const NUMBERS = /\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?/gi;
const ONLY_A_NUMBER = new RegExp(`^[-+~]?${NUMBERS.source}$`, 'i');
/** Two places, or three significant digits if that is more. */
const KEPT_OF_FRACTION = /^-?0\.0*\d{0,3}|\.\d{0,2}/;

export const looksLikeNumber = (text: string): boolean => ONLY_A_NUMBER.test(text);

/** A number that the cut would fall in goes altogether. */
export function cutText(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let end = startWithin(text, width - CUT_MARK.length).length;
  for (const { 0: number, index } of text.matchAll(NUMBERS)) {
    if (index >= end) break;
    if (index + number.length > end) end = index;
  }
  return text.slice(0, end) + CUT_MARK;
}

/** With its point. */
export function fractionWidthOf(number: string): number {
  const point = number.indexOf('.');
  return point < 0 ? 0 : number.length - point;
}

export function minFractionWidthOf(number: string): number {
  const kept = KEPT_OF_FRACTION.exec(number)?.[0] ?? '';
  return Math.min(fractionWidthOf(number), fractionWidthOf(kept) + CUT_MARK.length);
}

/** Only the end of a fraction may go. If that is not enough, the mark stands alone. */
export function cutNumber(number: string, width: number, fractionWidth: number): string {
  const excess = fractionWidthOf(number) - fractionWidth;
  const shown = excess > 0 ? number.slice(0, -excess - CUT_MARK.length) + CUT_MARK : number;
  return shown.length <= width ? shown : CUT_MARK;
}
