import { quoted } from '../../../common/text';
import { CENTURY_PIVOT, NO_OFFSET } from '../../../kernel/time-layout';
import { ABBREVIATIONS, offsetOfAbbreviation } from './abbreviations';
import { DAY, dayNumber, HOUR, isRealDate, MINUTE } from './calendar';
import { readEpoch } from './counts';
import { type Moment, nanosecondsOf, type Refusal } from './moment';
import type { Zone } from './zone';
import { findZone, offsetOfWallTime } from './zone';

/** Reads a time, or says why it cannot. The job's zone settles what an abbreviation means. */
export type TextReader = (text: string, zone: Zone) => Moment | Refusal;

export const IMPOSSIBLE: Refusal = {
  reason: 'no such date or time; if its parts are in another order, give --date-format',
};

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');
const MONTH_NUMBERS = new Map(MONTHS.map((name, i) => [name.slice(0, 3), i + 1]));

const fullOrShort = (names: string[]): string => [...names, ...names.map((name) => name.slice(0, 3))].join('|');

// Parts of regular expressions that ignore case.
export const MONTH_NAME = `(?<monthName>${fullOrShort(MONTHS)}|sept)`;
export const WEEKDAY_NAME = `(?:${fullOrShort(WEEKDAYS)})`;
export const ZONE_NAME = `(?:${ABBREVIATIONS.join('|')})`;
export const ZONE = `(?<zone>${ZONE_NAME}|(?:GMT|UTC)?[+-]\\d\\d(?::?\\d\\d|:\\d\\d:\\d\\d)?|(?:GMT|UTC)[+-]\\d(?::\\d\\d)?)`;

const OFFSET = /([+-])(\d\d?)(?::?(\d\d))?(?::(\d\d))?$/;
const OFFSET_IN_REMARK = /^(?:(?:GMT|UTC) ?[+-]\d\d?(?::?\d\d)?(?![\d:.])|[+-]\d\d(?::?\d\d)?$)/;

const MAY_BE_ZONE = /^[A-Z]{1,4}T$|\/|\bTIME$|ZEIT$|^HEURE |^HORA |^(?:GMT|UTC)/;

/** What the named groups of a time pattern captured. */
export type TimeFields = Record<string, string | undefined>;

export function readFields(fields: TimeFields, zone: Zone): Moment | Refusal {
  const { epochSeconds, epochMilliseconds, fraction } = fields;
  if (epochSeconds) return readEpoch(fraction ? `${epochSeconds}.${fraction}` : epochSeconds, 0);
  if (epochMilliseconds) return readEpoch(epochMilliseconds, 3);
  const day = dayOf(fields);
  const second = secondOf(fields);
  if (day === undefined || second === undefined) return IMPOSSIBLE;
  const clock = day * DAY + second;
  const offset = offsetOf(fields, zone, clock);
  if (typeof offset === 'object') return offset;
  // A leap second comes after all of the second that it stays in.
  return {
    clock,
    nanoseconds: nanosecondsOf(fields.second === '60' ? `999999999${fraction ?? ''}` : fraction),
    offset,
  };
}

function dayOf(fields: TimeFields): number | undefined {
  const shortYear = Number(fields.shortYear ?? 0);
  const year = fields.year ? Number(fields.year) : shortYear + (shortYear < CENTURY_PIVOT ? 2000 : 1900);
  if (fields.dayOfYear) {
    const newYear = dayNumber(year, 1, 1);
    const day = newYear + Number(fields.dayOfYear) - 1;
    return day >= newYear && day < dayNumber(year + 1, 1, 1) ? day : undefined;
  }
  const month = Number(
    fields.monthName ? MONTH_NUMBERS.get(fields.monthName.slice(0, 3).toLowerCase()) : (fields.month ?? 1),
  );
  const dayOfMonth = Number(fields.day ?? 1);
  return isRealDate(year, month, dayOfMonth) ? dayNumber(year, month, dayOfMonth) : undefined;
}

function secondOf(fields: TimeFields): number | undefined {
  let hour = Number(fields.hour ?? 0);
  const minute = Number(fields.minute ?? 0);
  const second = Number(fields.second ?? 0);
  const endsDay = hour === 24 && minute + second + Number(fields.fraction ?? 0) === 0;
  if (hour > (fields.meridiem ? 12 : endsDay ? 24 : 23) || minute > 59 || second > 60) return undefined;
  if (fields.meridiem) hour = (hour % 12) + (fields.meridiem.toLowerCase() === 'pm' ? 12 : 0);
  // A leap second stays in its minute.
  return hour * HOUR + minute * MINUTE + Math.min(second, 59);
}

/** An offset in digits goes before an abbreviation, and either goes before its like in a remark in brackets. */
function offsetOf(fields: TimeFields, zone: Zone, clock: number): number | Refusal {
  const [given, remark] = [fields.zone?.toUpperCase(), fields.remark?.toUpperCase()];
  const digits = OFFSET.exec(given ?? '') ?? OFFSET.exec(OFFSET_IN_REMARK.exec(remark ?? '')?.[0] ?? '');
  if (digits) {
    const [hours, minutes, seconds] = [2, 3, 4].map((part) => Number(digits[part] ?? 0));
    if (hours > 23 || minutes > 59 || seconds > 59) return IMPOSSIBLE;
    const size = hours * HOUR + minutes * MINUTE + seconds;
    return digits[1] === '-' ? 0 - size : size;
  }
  if (given) return offsetOfAbbreviation(given, zone, clock);
  if (remark === undefined) return NO_OFFSET;
  if (ABBREVIATIONS.includes(remark)) return offsetOfAbbreviation(remark, zone, clock);
  const named = remark.includes('/') && zoneNamed(fields.remark as string);
  if (named) return offsetOfWallTime(named, clock);
  if (!MAY_BE_ZONE.test(remark)) return NO_OFFSET;
  return {
    reason: `${quoted(fields.remark as string)} is no zone that kvagg knows; write the offset in its place with --let`,
  };
}

const namedZones = new Map<string, Zone | undefined>();

function zoneNamed(name: string): Zone | undefined {
  try {
    if (!namedZones.has(name)) namedZones.set(name, findZone(name));
  } catch {
    namedZones.set(name, undefined);
  }
  return namedZones.get(name);
}
