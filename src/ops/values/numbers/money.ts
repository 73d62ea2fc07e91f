// Numbers as ledgers and spreadsheets spell them.
import { POINT } from '../../../common/ascii';
import { classifyNumber } from '../../../common/decimal';
import { NO_BYTE } from '../../../kernel/layout';
import type { NumberStyle } from '../../query';

const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc})`;
const AFFIXES = String.raw`^([-+\u2212]?)\s*(${CURRENCY}?)\s*([-+\u2212]?)\s*([\d.,].*?)\s*(${CURRENCY}?)$`;
/** Made when first needed, since V8 looks the currency signs up at once. */
let affixes: RegExp | undefined;
const MARKS: Record<NumberStyle, { decimal: string; groups: string[] }> = {
  'decimal-comma': { decimal: ',', groups: ['.', ' ', '\u00a0', '\u202f', '\u2009', "'", '\u2019'] },
  thousands: { decimal: '.', groups: [',', ' ', '\u00a0', '\u202f', '\u2009', "'", '\u2019'] },
};

export const marksOf = (style: NumberStyle | undefined): { decimal: number; group: number } =>
  style
    ? { decimal: MARKS[style].decimal.charCodeAt(0), group: MARKS[style].groups[0].charCodeAt(0) }
    : { decimal: POINT, group: NO_BYTE };

/** Groups are of three digits or, as in India, of two before the last three. */
function isWellGrouped([first, ...rest]: string[]): boolean {
  if (!/^[1-9]\d{0,2}$/.test(first) || !/^\d{3}$/.test(rest[rest.length - 1])) return false;
  const middle = rest.slice(0, -1);
  return (
    middle.every((group) => /^\d{3}$/.test(group)) ||
    (first.length < 3 && middle.every((group) => /^\d{2}$/.test(group)))
  );
}

/** Rewrites a number that has grouped digits, a decimal comma or a currency sign, or gives undefined. */
export function ungroup(text: string, style: NumberStyle): string | undefined {
  affixes ??= new RegExp(AFFIXES, 'u');
  const parts = affixes.exec(text);
  if (!parts || (parts[1] && parts[3]) || (parts[2] && parts[5])) return undefined;
  const [whole, fraction, ...extra] = parts[4].split(MARKS[style].decimal);
  const mark = MARKS[style].groups.find((candidate) => whole.includes(candidate));
  if (extra.length > 0 || (mark && !isWellGrouped(whole.split(mark)))) return undefined;
  const sign = /[-\u2212]/.test(parts[1] + parts[3]) ? '-' : '';
  const plain = sign + (mark ? whole.replaceAll(mark, '') : whole) + (fraction === undefined ? '' : `.${fraction}`);
  return classifyNumber(plain) === 'text' ? undefined : plain;
}

/** Takes off what keeps a spreadsheet from changing a cell, and turns an accountant's negative into a leading minus. */
export function withLeadingSign(text: string): string {
  const bare = /^="(.*)"$/.exec(text)?.[1] ?? text.replace(/^'/, '');
  // The brackets hold the digits, and a currency sign may stand inside or outside them.
  const bracketed = /^([^\d().,]*)\(([^()]*)\)([^\d().,]*)$/.exec(bare);
  if (bracketed) return `-${bracketed[1]}${bracketed[2].trim()}${bracketed[3]}`;
  const trailing = /^(.*\d[^-\d\u2212]*)[-\u2212]([^-\d\u2212.,]*)$/.exec(bare);
  return trailing ? `-${trailing[1].trimEnd()}${trailing[2]}` : bare;
}
