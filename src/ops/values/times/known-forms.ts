import { classifyNumber, formatDecimal, parseDecimal } from '../../../common/decimal';
import { isDigit } from '../../../common/text';
import { DAY, dayNumber, HOUR, MINUTE } from './calendar';
import { refuseNumber } from './counts';
import { IMPOSSIBLE, MONTH_NAME, readFields, type TextReader, WEEKDAY_NAME, ZONE, ZONE_NAME } from './fields';
import { type Moment, nanosecondsOf, type Refusal, wallTime } from './moment';
import { readUsualForm } from './usual-forms';

const YEAR = '(?<year>\\d{4})';
const DAY_OF_MONTH = '(?<day>\\d\\d?)(?:st|nd|rd|th)?';
const WEEKDAY = `(?:${WEEKDAY_NAME},? +)?`;
const CLOCK =
  '(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?(?: ?(?<meridiem>[ap]m))?';
// Go prints a zone's name after its offset, and Java in square brackets. Without an offset, such a name cannot be ignored.
const REPEATED_ZONE = `(?<=[\\dZ])(?: ${ZONE_NAME}| [+-]\\d+|\\[[a-z][\\w/+-]*\\])`;
const REMARK = ` ?(?:\\(|\\[(?=(?:GMT|UTC)?[+-]\\d|UTC\\]|[a-z]+/|[a-z]{1,4}t\\]))(?<remark>[^()]*)[)\\]]`;
const TIME = `(?:(?:,? +|,? at |[T:])${CLOCK}(?: ?${ZONE}(?:${REPEATED_ZONE})?)?(?:${REMARK})?)?`;

// Every form has a four-digit year, and either starts with it or names the month, so none leaves anything to guess.
const FORMS = [
  // 04/Mar/2024:10:15:00 +0100, and Mon, 4 Mar 2024 10:15:00 GMT
  `${WEEKDAY}${DAY_OF_MONTH}(?:[-/]|\\.? +)?${MONTH_NAME}(?:[-/]|\\.?,? +)?${YEAR}${TIME}`,
  // March 4, 2024 10:15 PM
  `${WEEKDAY}${MONTH_NAME}(?:[-/]|\\.? +)${DAY_OF_MONTH}(?:[-/]|,? +)${YEAR}${TIME}`,
  // Mon Mar  4 10:15:00 UTC 2024, and as git has it, Mon Mar 4 10:15:00 2024 +0100
  `${WEEKDAY}${MONTH_NAME} +${DAY_OF_MONTH} ${CLOCK}(?: ${ZONE})? ${YEAR}`,
  `${WEEKDAY}${MONTH_NAME} +${DAY_OF_MONTH} ${CLOCK} ${YEAR} ${ZONE}`,
  // 2024/3/4 9:05, 2024-Mar-04, and as systemd has it, Mon 2024-03-04 09:15:00 UTC
  `${WEEKDAY}${YEAR}(?<separator>[-/.])(?:(?<month>\\d\\d?)|${MONTH_NAME})\\k<separator>(?<day>\\d\\d?)${TIME}`,
  // March 2024
  `${MONTH_NAME}(?:[-/]|\\.?,? +)${YEAR}`,
];
let patterns: RegExp[] | undefined;

/** ISO 8601's week dates, ordinal dates, bare months and spellings without separators. */
const OTHER_ISO =
  /^(?:\d{4}(?:-?W\d\d(?:-?\d)?|-\d{3}|-\d\d(?:-\d\d)?)|(?:19|20)\d{6})(?<time>T[\d:.,]+(?<zone>Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/;
const YEAR_LAST = /^\d\d?([-/.])\d\d?\1(\d{4}|\d\d)(?!\d)/;

const CLOCK_AFTER_DATE = /^(?:[ ,T]+\d\d?[:.]\d\d[\d:.,]*(?: ?[ap]m)?(?: ?[a-z]{1,5})?(?: ?[+-][\d:]+)?)?$/i;

/** Whether text is a date such as `03/04/2024`, perhaps with a time, whose day and month only `--date-format` tells apart. */
export function isAmbiguousDate(cell: string): boolean {
  const text = cell.trim();
  const date = YEAR_LAST.exec(text);
  if (!date || !CLOCK_AFTER_DATE.test(text.slice(date[0].length))) return false;
  const [low, high] = text
    .split(date[1], 2)
    .map(Number)
    .sort((a, b) => a - b);
  return low >= 1 && low <= 12 && high <= 31;
}

/** Reads the times that need no `--date-format`. */
export const readKnownForm: TextReader = (cell, zone) => {
  // Web servers put the time in brackets.
  const text = cell.startsWith('[') && cell.endsWith(']') ? cell.slice(1, -1) : cell;
  patterns ??= FORMS.map((form) => new RegExp(`^${form}$`, 'i'));
  for (const pattern of patterns) {
    const fields = pattern.exec(text)?.groups;
    if (fields) return readFields(fields, zone);
  }
  const iso = OTHER_ISO.exec(text)?.groups;
  if (iso) return readOtherIso(text, iso.zone !== undefined);
  if (classifyNumber(text) === 'number') return readNumber(text);
  return refuseText(text);
};

function readOtherIso(text: string, hasOffset: boolean): Moment | Refusal {
  const { DateTime } = require('luxon') as typeof import('luxon');
  const time = DateTime.fromISO(text, { zone: 'utc', setZone: true, locale: 'en-US' });
  if (!time.isValid) return IMPOSSIBLE;
  const second = time.hour * HOUR + time.minute * MINUTE + time.second;
  const clock = dayNumber(time.year, time.month, time.day) * DAY + second;
  const moment = wallTime(clock, nanosecondsOf(/[.,](\d+)/.exec(text)?.[1]));
  return hasOffset ? { ...moment, offset: time.offset * MINUTE } : moment;
}

function readNumber(text: string): Moment | Refusal {
  const digits = /e/i.test(text) ? formatDecimal(parseDecimal(text)) : text;
  return readUsualForm(digits) ?? refuseNumber(digits);
}

function refuseText(text: string): Refusal {
  const date = YEAR_LAST.exec(text);
  if (!date) return { reason: "not a time in a known form; describe it with --date-format, as in '%d/%m/%Y %H:%M'" };
  const [whole, separator, year] = date;
  const clock = text.slice(whole.length).replace(/\d\d?:\d\d(:\d\d)?( ?[ap]m)?/i, (_, seconds, meridiem) => {
    return `${meridiem ? '%I' : '%H'}:%M${seconds ? ':%S' : ''}${meridiem?.replace(/[ap]m/i, '%p') ?? ''}`;
  });
  const rest = `${separator}${year.length === 4 ? '%Y' : '%y'}${/^[ ,T:%IHMSp]*$/.test(clock) ? clock : ''}`;
  return {
    reason: `day and month are never guessed; give --date-format '%d${separator}%m${rest}' or '%m${separator}%d${rest}'`,
  };
}

/** A quick test of the bytes, before `isAmbiguousDate`. */
export const mayBeAmbiguousDate = (bytes: Uint8Array, start: number): boolean =>
  isDigit(bytes[start]) && !(isDigit(bytes[start + 1]) && isDigit(bytes[start + 2]));
