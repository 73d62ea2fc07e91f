import { usageError } from '../../../common/errors';
import { quoted } from '../../../common/text';
import { readSerialDate } from './counts';
import { MONTH_NAME, readFields, type TextReader, WEEKDAY_NAME, ZONE } from './fields';
import type { Moment, Refusal } from './moment';

const SHORTHANDS: Record<string, string> = {
  '%F': '%Y-%m-%d',
  '%D': '%m/%d/%y',
  '%T': '%H:%M:%S',
  '%R': '%H:%M',
  '%c': '%a %b %e %H:%M:%S %Y',
  '%r': '%I:%M:%S %p',
};

/** The codes for whole numbers: the field that each fills, and its digits when padded. */
const NUMBER_CODES: Record<string, [field: string, digits: number]> = {
  m: ['month', 2],
  d: ['day', 2],
  e: ['day', 2],
  j: ['dayOfYear', 3],
  H: ['hour', 2],
  k: ['hour', 2],
  I: ['hour', 2],
  l: ['hour', 2],
  M: ['minute', 2],
  S: ['second', 2],
};

const FRACTION = '(?<fraction>\\d+)';
/** Where a fraction follows seconds since 1970 with no point between, only its length shows where it starts. */
const FRACTION_LENGTHS: Record<string, number> = { L: 3, f: 6, N: 9 };

const OTHER_CODES: Record<string, string> = {
  Y: '(?<year>\\d{4})',
  y: '(?<shortYear>\\d\\d)',
  b: MONTH_NAME,
  B: MONTH_NAME,
  h: MONTH_NAME,
  a: WEEKDAY_NAME,
  A: WEEKDAY_NAME,
  p: '(?<meridiem>[ap]m)',
  P: '(?<meridiem>[ap]m)',
  f: FRACTION,
  N: FRACTION,
  L: FRACTION,
  z: ZONE,
  Z: ZONE,
  s: '(?<epochSeconds>-?\\d+(?:\\.\\d+)?)',
  Q: '(?<epochMilliseconds>-?\\d+(?:\\.\\d+)?)',
  t: '\\s+',
  n: '\\s+',
  '%': '%',
};

const TOKEN = /%[-_0:369]?.?|\s+|./gs;
const DIGITS_TOKEN = /^%.?[YymdejHkIlMSfNL]$/;

const SERIAL_DATES = /^\s*excel\s*$/i;
const MISMATCH = 'does not match --date-format';

/** Whether the text was not of the format's pattern at all, as against an impossible date in that pattern. */
export const isMismatch = (result: Moment | Refusal): boolean => 'reason' in result && result.reason.includes(MISMATCH);

/** Whether a format reads only numbers, and a larger one as a later time. */
export const ordersAsNumbers = (format: string): boolean =>
  SERIAL_DATES.test(format) || /^(?:%s(?:\.?%\d?[LfN])?|%Q|%Y(?:%j|%m(?:%d(?:%H(?:%M(?:%S)?)?)?)?)?)$/.test(format);

/** Makes a reader for `excel`, or for a format in the codes of strftime. Names of months and days are English. */
export function compileDateFormat(format: string): TextReader {
  if (SERIAL_DATES.test(format)) return readSerialDate;
  const refuse = (fault: string): Error => usageError(`--date-format ${quoted(format)}: ${fault}`);
  const tokens = expandedTokensOf(format);
  const codes = tokens.map((token) => (token.startsWith('%') ? token.slice(1).slice(-1) : '')).join('');
  const parts = tokens.map((token, i) => {
    const isFraction = (at: number): boolean => /^%.?[fNL]$/.test(tokens[at] ?? '');
    // Many programs leave out a fraction that is zero, and others add one that the format does not mention.
    const isPoint = (at: number): boolean =>
      /^[.,]$/.test(tokens[at] ?? '') && tokens[at - 1] === '%S' && isFraction(at + 1);
    if (isPoint(i)) return `(?:\\${token}`;
    if (isPoint(i - 1)) return `${FRACTION})?`;
    if (token === '%S' && !/[fNL]/.test(codes) && !/^[.,]$/.test(tokens[i + 1] ?? ''))
      return `${patternOf(token, isBesideDigits(tokens, i))}(?:[.,]${FRACTION})?`;
    const length = tokens[i - 1] === '%s' && isFraction(i) && (Number(token[1]) || FRACTION_LENGTHS[token[1]]);
    if (length) return `(?<fraction>\\d{${length}})`;
    const part = patternOf(token, isBesideDigits(tokens, i));
    if (part === FRACTION && tokens.slice(0, i).some((earlier) => /^%.?[fNL]$/.test(earlier))) return '\\d+';
    if (part !== undefined) return part;
    const known = [
      ...Object.keys({ ...NUMBER_CODES, ...OTHER_CODES }).map((code) => `%${code}`),
      ...Object.keys(SHORTHANDS),
    ];
    throw refuse(`unknown code ${quoted(token)}; the codes are ${known.sort().join(' ')}`);
  });
  const fault = faultOf(codes);
  if (fault) throw refuse(fault);

  const pattern = new RegExp(`^${parts.join('')}$`, 'i');
  const mismatch = { reason: `${MISMATCH} ${quoted(format)}` };
  return (text, zone) => {
    const fields = pattern.exec(text)?.groups;
    return fields ? readFields(fields, zone) : mismatch;
  };
}

const tokensOf = (format: string): string[] => format.match(TOKEN) ?? [];

export const expandedTokensOf = (format: string): string[] =>
  tokensOf(format.trim()).flatMap((token) => tokensOf(SHORTHANDS[token] ?? token));

export const isBesideDigits = (tokens: string[], at: number): boolean =>
  DIGITS_TOKEN.test(tokens[at - 1] ?? '') || DIGITS_TOKEN.test(tokens[at + 1] ?? '');

function patternOf(token: string, touchesDigits: boolean): string | undefined {
  if (!token.startsWith('%')) return token.trim() === '' ? '\\s+' : token.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
  const code = token.slice(1).slice(-1);
  if (!(code in NUMBER_CODES)) return OTHER_CODES[code];
  const [field, digits] = NUMBER_CODES[code];
  // Without padding, 2024111 could be in January or in November.
  return touchesDigits ? `(?<${field}>\\d{${digits}})` : ` ?(?<${field}>\\d{1,${digits}})`;
}

/** Finds the mistakes that would put rows in the wrong bucket, such as `%d/%M/%Y`. */
function faultOf(codes: string): string | undefined {
  const has = (group: string): boolean => [...group].some((code) => codes.includes(code));
  const repeated = ['Yy', 'mbBhj', 'dej', 'HkIl', 'M', 'S', 'pP', 'zZ', 'sQ'].find(
    (group) => [...codes].filter((code) => group.includes(code)).length > 1,
  );
  if (repeated) return `it gives the part %${repeated[0]} twice; %m is the month and %M the minute`;
  if (has('sQ')) return undefined;
  if (!has('Yy')) return "it has no year; use the codes of strftime, as in '%d/%m/%Y %H:%M'";
  if (has('de') && !has('mbBh')) return 'it has a day but no month; %m is the month and %M the minute';
  if (has('M') && !has('HkIl')) return 'it has a minute but no hour; %m is the month and %M the minute';
  if (has('Il') && !has('pP')) return 'a 12-hour clock needs %p for AM or PM; %H is the 24-hour clock';
  return undefined;
}
