import { NO_OFFSET } from '../../time-layout';
import { byteAt, isDigit, MINUS, POINT, ZERO } from '../bytes';
import { fractionOf, isRealDate, storeTime, twoDigitsAt, WHOLE_SECOND } from './parts';

// A count since 1970 shows its unit by its length: nine or ten digits of seconds span 1973 to 2286, and each finer unit
// adds three. The table gives the digits of whole seconds for each length.
const SECONDS_DIGITS = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 0, 9, 10, 0, 9, 10, 0, 9, 10, 0, 9, 10]);
const LONGEST_COUNT: usize = 19;

/** 2024030410 is a second in 2034, but more likely ten o'clock on the 4th of March. */
function looksLikeDateAndHour(at: usize): bool {
  const year = twoDigitsAt(at) * 100 + twoDigitsAt(at + 2);
  if (year < 1900 || year >= 2100) return false;
  return isRealDate(year, twoDigitsAt(at + 4), twoDigitsAt(at + 6)) && twoDigitsAt(at + 8) < 24;
}

/** Reads a count of seconds, milliseconds, microseconds or nanoseconds since 1970, unless it may be something else. */
export function parseEpoch(start: usize, end: usize, time: usize): bool {
  const negative = start < end && byteAt(start) === MINUS;
  const first = start + usize(negative);
  let point = first;
  while (point < end && isDigit(byteAt(point))) point++;
  const length = point - first;
  if (length > LONGEST_COUNT || byteAt(SECONDS_DIGITS + length) === 0 || byteAt(first) === ZERO) return false;
  if (point < end && byteAt(point) !== POINT) return false;
  if ((length === 10 || length === 12) && !negative && looksLikeDateAndHour(first)) return false;

  const secondsEnd = first + usize(byteAt(SECONDS_DIGITS + length));
  let seconds: i64 = 0;
  for (let at = first; at < secondsEnd; at++) seconds = seconds * 10 + i64(byteAt(at) - ZERO);
  let fraction: i64 = 0;
  let places = 0;
  for (let at = secondsEnd; at < end; at++) {
    if (at === point) continue;
    if (!isDigit(byteAt(at))) return false;
    fraction += fractionOf(byteAt(at), places++);
  }
  if (negative) {
    seconds = -seconds - i64(fraction !== 0);
    if (fraction) fraction = WHOLE_SECOND - fraction;
  }
  storeTime(time, f64(seconds), fraction, 0, NO_OFFSET);
  return true;
}
