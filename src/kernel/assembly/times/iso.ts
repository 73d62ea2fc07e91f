import { FRACTION_DIGITS, NO_OFFSET } from '../../time-layout';
import { byteAt, isDigit, MINUS, PLUS, POINT, SPACE } from '../bytes';
import { COLON, fractionOf, isRealDate, SLASH, storeTime, twoDigitsAt } from './parts';

const COMMA = 44;
const UPPER_T = 84;
const UPPER_Z = 90;
const UTC_NAME = 0x435455;
const DATE_LENGTH: usize = 10;
const CLOCK_LENGTH: usize = 6;
export const UNREADABLE = NO_OFFSET - 1;
/** From 1 March of the year -400 to 1970. */
const DAYS_TO_1970 = 865_565;

/** Years start in March, so that the leap day comes last. An added 400 keep the divisions positive. */
export function dayNumber(year: i32, month: i32, day: i32): i32 {
  const isEarly = i32(month <= 2);
  const years = u32(year + 400 - isEarly);
  const daysBeforeMonth = u32(153 * (month - 3 + 12 * isEarly) + 2) / 5;
  return i32(years * 365 + years / 4 - years / 100 + years / 400 + daysBeforeMonth) + day - 1 - DAYS_TO_1970;
}

/** Reads `Z`, or else `+01`, `+0100`, `+01:00` or `UTC`, which may follow a space. */
export function offsetAt(start: usize, end: usize): i32 {
  if (start + 1 === end && byteAt(start) === UPPER_Z) return 0;
  const at = start + usize(byteAt(start) === SPACE);
  const length = end - at;
  const sign = byteAt(at);
  if (length === 3 && (load<i32>(at) & 0xffffff) === UTC_NAME) return 0;
  if (sign !== PLUS && sign !== MINUS) return UNREADABLE;
  if (length !== 3 && length !== 5 && (length !== 6 || byteAt(at + 3) !== COLON)) return UNREADABLE;
  const hours = twoDigitsAt(at + 1);
  const minutes = length === 3 ? 0 : twoDigitsAt(end - 2);
  if (u32(hours) > 23 || u32(minutes) > 59) return UNREADABLE;
  const size = hours * 3600 + minutes * 60;
  return sign === MINUS ? -size : size;
}

/** Sixteen bits that tell one spelling of a zone from any other: its length, its sign and its minutes. */
function shapeOfZone(start: usize, end: usize, offset: i32): i32 {
  const sign = byteAt(start + usize(byteAt(start) === SPACE));
  const marks = (i32(sign === PLUS) << 1) | i32(sign === MINUS);
  return (i32(end - start) << 13) | (marks << 11) | (abs(offset) / 60);
}

/** The text of the date that was read last, and then its seconds since 1970. Neighbouring rows mostly share one. */
const LAST_DATE = memory.data(32, 16);

function rememberDate(start: usize): bool {
  const year = twoDigitsAt(start) * 100 + twoDigitsAt(start + 2);
  const month = twoDigitsAt(start + 5);
  const day = twoDigitsAt(start + 8);
  if (!isRealDate(year, month, day)) return false;
  v128.store(LAST_DATE, v128.load(start));
  store<f64>(LAST_DATE, f64(dayNumber(year, month, day)) * 86_400, 16);
  return true;
}

/** Reads the usual forms of ISO 8601, such as `2024-03-04T10:15:00.5+01:00`, and declines all else. */
export function parseIso(start: usize, end: usize, time: usize): bool {
  if (end - start < DATE_LENGTH) return false;
  const separator = byteAt(start + 4);
  if ((separator !== MINUS && separator !== SLASH) || byteAt(start + 7) !== separator) return false;
  const isNewDate = load<u64>(start) !== load<u64>(LAST_DATE) || load<u16>(start, 8) !== load<u16>(LAST_DATE, 8);
  if (isNewDate && !rememberDate(start)) return false;

  let at = start + DATE_LENGTH;
  let second = 0;
  let fraction: i64 = 0;
  let places = 0;
  let marks = i32(separator === SLASH);
  if (at < end) {
    if (end - at < CLOCK_LENGTH || (byteAt(at) !== UPPER_T && byteAt(at) !== SPACE)) return false;
    if (byteAt(at + 3) !== COLON) return false;
    marks |= i32(byteAt(at) === SPACE) << 1;
    const hour = twoDigitsAt(at + 1);
    const minute = twoDigitsAt(at + 4);
    at += CLOCK_LENGTH;
    if (at + 3 <= end && byteAt(at) === COLON) {
      second = twoDigitsAt(at + 1);
      at += 3;
      if (at + 1 < end && (byteAt(at) === POINT || byteAt(at) === COMMA)) {
        marks |= i32(byteAt(at) === COMMA) << 2;
        for (at++; at < end && isDigit(byteAt(at)); at++) fraction += fractionOf(byteAt(at), places++);
        if (places === 0) return false;
      }
    }
    if (u32(hour) > 23 || u32(minute) > 59 || u32(second) > 59) return false;
    second += hour * 3600 + minute * 60;
  }
  let shape = (marks << 6) | i32(at - start);
  if (at < end) {
    const offset = offsetAt(at, end);
    if (offset === UNREADABLE) return false;
    second -= offset;
    shape |= shapeOfZone(at, end, offset) << 9;
  }
  const seconds = load<f64>(LAST_DATE, 16) + f64(second);
  storeTime(time, seconds, fraction, places > FRACTION_DIGITS ? 0 : shape, at < end ? NO_OFFSET : 0);
  return true;
}
