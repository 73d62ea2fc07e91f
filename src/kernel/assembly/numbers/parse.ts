// Decimal text to exact numbers and to doubles.
import { NULL } from '../../../common/cell-kinds';
import {
  ABSENT,
  FIXED,
  FIXED_BYTES,
  FIXED_SCALE,
  HELD,
  PLAIN,
  PRESENT,
  SCALED,
  SCALED_DIGITS,
  SLOW,
} from '../../layout';
import {
  byteAt,
  cellAt,
  cellEnd,
  cellKind,
  cellStart,
  isDigit,
  LOWER_E,
  MINUS,
  PLUS,
  POINT,
  setWord,
  VECTOR_BYTES,
  wordAt,
  ZERO,
} from '../bytes';
import { endOfDigits, valueOfDigits } from './digits';
import { power, storeExact, storeFixed } from './exact';
import { preparePowers, storeNearestDouble, storeQuickDouble } from './nearest';
import { parseDigits, parseShorts, prepareLayouts } from './short';

/** JavaScript checks the limits on digits and exponents, so what may be past them is left to it. */
const LONGEST_TEXT: usize = 400;
const LARGEST_EXPONENT = 999;
const NO_EXPONENT = i32.MIN_VALUE;

/** Reads an `e`, a sign and digits. A size past LARGEST_EXPONENT is not exact. */
function parseExponent(from: usize, end: usize): i32 {
  const sign = byteAt(from + 1);
  let at = from + (sign === PLUS || sign === MINUS ? 2 : 1);
  if ((byteAt(from) | 32) !== LOWER_E || at >= end) return NO_EXPONENT;
  let size = 0;
  for (; at < end; at++) {
    if (!isDigit(byteAt(at))) return NO_EXPONENT;
    size = min(size * 10 + byteAt(at) - ZERO, LARGEST_EXPONENT + 1);
  }
  return sign === MINUS ? -size : size;
}

/** Whether the digits, leading zeros and a point aside, are few enough for a scaled number. */
function fitsScaled(first: usize, point: usize, last: usize): bool {
  let at = first;
  while (at < last && (byteAt(at) === ZERO || at === point)) at++;
  return i32(last - at) - i32(at < point && point < last) <= SCALED_DIGITS;
}

/** Gives the status of any text: 0 if it is no number. */
function parseNumber(start: usize, end: usize, exact: usize, double: usize, wanted: i32): i32 {
  const sign = byteAt(start);
  const negative = sign === MINUS;
  const first = start + usize(negative || sign === PLUS);
  if (first >= end) return 0;
  const point = endOfDigits(first, end);
  const hasPoint = point < end && byteAt(point) === POINT;
  const last = hasPoint ? endOfDigits(point + 1, end) : point;
  const wholeDigits = i32(point - first);
  const places = i32(last - point) - i32(hasPoint);
  const shift = last < end ? parseExponent(last, end) : 0;
  if (wholeDigits + places === 0 || shift === NO_EXPONENT) return 0;
  const isPlain = sign !== PLUS && (wholeDigits === 1 || (wholeDigits > 1 && byteAt(first) !== ZERO));
  const plainFlag = isPlain && (places > 0 || !hasPoint) ? PLAIN : 0;
  if (end - start > LONGEST_TEXT || abs(shift) > LARGEST_EXPONENT) return plainFlag | SLOW;

  const whole = valueOfDigits(first, point);
  const fraction = valueOfDigits(last - usize(places), last);
  const isFixed = shift === 0 && wholeDigits <= FIXED_SCALE && places <= FIXED_SCALE;
  if (isFixed) storeFixed(exact, negative, i64(whole), i64(fraction) * power(FIXED_SCALE - places));
  if (wholeDigits + places > SCALED_DIGITS && !fitsScaled(first, point, last))
    return plainFlag | (isFixed ? FIXED : 0) | (isFixed && !(wanted & HELD) ? 0 : SLOW);
  // With more places than that, the whole part is zero.
  const digits = whole * u64(power(min(places, FIXED_SCALE))) + fraction;
  const exponent = shift - places;
  const status = plainFlag | (isFixed ? FIXED : storeExact(exact, negative, digits, exponent));
  if (storeQuickDouble(double, negative, digits, exponent)) return status | HELD;
  return wanted & HELD ? status | storeNearestDouble(double, negative, digits, exponent) : status;
}

export function isNullCell(cell: usize): bool {
  return cellKind(cell) === NULL || cellKind(cell) === ABSENT;
}

/** Parses one row, and gives whether it is undecided: text, or SLOW. */
function parseRow(cells: usize, row: usize, fixed: usize, doubles: usize, statuses: usize, wanted: i32): bool {
  const cell = cellAt(cells, row);
  if (isNullCell(cell)) {
    store<u8>(statuses + row, 0);
    return false;
  }
  const status = parseNumber(cellStart(cell), cellEnd(cell), fixed + row * FIXED_BYTES, doubles + (row << 3), wanted);
  store<u8>(statuses + row, PRESENT | status);
  if (!status) store<f64>(doubles + (row << 3), NaN);
  return !(status & (FIXED | SCALED)) || (status & SLOW) !== 0;
}

/** Parses a column, with every number's double if HELD is `wanted`. Lists the rows that are text or SLOW in `undecided`. */
export function parseNumbers(
  cells: usize,
  rows: usize,
  fixed: usize,
  doubles: usize,
  statuses: usize,
  wanted: i32,
  undecided: usize,
): usize {
  preparePowers();
  prepareLayouts();
  let count: usize = 0;
  for (let row = parseDigits(cells, rows, fixed, doubles, statuses); row < rows; row++) {
    const cell = cellAt(cells, row);
    if (cellEnd(cell) - cellStart(cell) <= VECTOR_BYTES + 1)
      row = parseShorts(cells, row, rows, fixed, doubles, statuses);
    if (row === rows) break;
    if (parseRow(cells, row, fixed, doubles, statuses, wanted)) setWord(undecided, count++, row);
  }
  return count;
}

/** Like `parseNumbers`, for the rows that `undecided` lists to begin with. */
export function parseListedNumbers(
  cells: usize,
  listed: usize,
  fixed: usize,
  doubles: usize,
  statuses: usize,
  wanted: i32,
  undecided: usize,
): usize {
  preparePowers();
  let count: usize = 0;
  for (let i: usize = 0; i < listed; i++) {
    const row = wordAt(undecided, i);
    if (parseRow(cells, row, fixed, doubles, statuses, wanted)) setWord(undecided, count++, row);
  }
  return count;
}
