// Counts since 1970, as Parquet has them, to ISO times.
import { STRING } from '../../../common/cell-kinds';
import { cellAt, MINUS, POINT, setCell } from '../bytes';
import { countDigits, writeDigits } from '../numbers/print';
import { COLON } from './parts';

const DAY: i64 = 86400;
const UPPER_T = 84;
const UPPER_Z = 90;
/** 2^64, in thousands and the rest. */
const WRAP_THOUSANDS: i64 = i64(u64.MAX_VALUE / 1000);
const WRAP_REST: i64 = 616;

function floorDivide(value: i64, divisor: i64): i64 {
  return value / divisor - i64(value % divisor < 0);
}

function writePair(out: usize, before: i32, value: u32): usize {
  store<u8>(out, before);
  return writeDigits(out + 1, value, 2);
}

/** Counts in cycles of 400 years that start in March, so that the leap day comes last. */
function writeDate(out: usize, days: i64): usize {
  const cycle = floorDivide(days + 719468, 146097);
  const dayOfCycle = u32(days + 719468 - cycle * 146097);
  const yearOfCycle = (dayOfCycle - dayOfCycle / 1460 + dayOfCycle / 36524 - dayOfCycle / 146096) / 365;
  const dayOfYear = dayOfCycle - (365 * yearOfCycle + yearOfCycle / 4 - yearOfCycle / 100);
  const sinceMarch = (5 * dayOfYear + 2) / 153;
  const year = cycle * 400 + yearOfCycle + i64(sinceMarch >= 10);
  store<u8>(out, MINUS);
  const end = writeDigits(out + usize(year < 0), abs(year), max(4, countDigits(abs(year))));
  const day = dayOfYear - (153 * sinceMarch + 2) / 5 + 1;
  return writePair(writePair(end, MINUS, sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9), MINUS, day);
}

function writeFraction(out: usize, fraction: i64, places: i32): usize {
  if (fraction === 0) return out;
  if (fraction % 1000 === 0) return writeFraction(out, fraction / 1000, places - 3);
  store<u8>(out, POINT);
  return writeDigits(out + 1, fraction, places);
}

/** Prints 64-bit counts of `10 ** -places` seconds, or of days if `places` is negative. Gives the address past the last. */
export function printTimes(values: usize, rows: usize, places: i32, isUtc: bool, cells: usize, buffer: usize): usize {
  let perSecond: i64 = 1;
  for (let place = 0; place < places; place++) perSecond *= 10;
  let out = buffer;
  for (let row: usize = 0; row < rows; row++) {
    const value = load<i64>(values + (row << 3));
    const start = out;
    if (places < 0) out = writeDate(out, value);
    else {
      const seconds = floorDivide(value, perSecond);
      const days = floorDivide(seconds, DAY);
      const clock = u32(seconds - days * DAY);
      out = writePair(writeDate(out, days), UPPER_T, clock / 3600);
      out = writePair(writePair(out, COLON, (clock / 60) % 60), COLON, clock % 60);
      out = writeFraction(out, value - seconds * perSecond, places);
      store<u8>(out, UPPER_Z);
      out += usize(isUtc);
    }
    setCell(cellAt(cells, row), start, out, STRING);
  }
  return out;
}

/**
 * Turns nanoseconds that are known to be whole microseconds into those. Outside the years 1677 to 2262 they have
 * overflowed, and the last three digits tell how often.
 */
export function unwrapNanoseconds(values: usize, rows: usize): void {
  for (let at = values; at < values + (rows << 3); at += 8) {
    const thousands = floorDivide(load<i64>(at), 1000);
    const rest = load<i64>(at) - thousands * 1000;
    let wraps: i64 = rest === 0 ? 0 : -4;
    while (wraps <= 14 && (rest + wraps * WRAP_REST) % 1000 !== 0) wraps++;
    store<i64>(at, wraps > 14 ? thousands : thousands + wraps * WRAP_THOUSANDS + (rest + wraps * WRAP_REST) / 1000);
  }
}
