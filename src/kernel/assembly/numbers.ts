// Decimal text to fixed point and to doubles.
import { NULL } from '../../common/cell-kinds';
import { FIXED, FIXED_BYTES, FIXED_SCALE, HELD, PLAIN, PRESENT } from '../layout';
import { byteAt, cellAt, cellEnd, cellKind, cellStart, isDigit, LANES, setWord, VECTOR_BYTES } from './bytes';

const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
const LOWER_E = 101;
/** Any decimal of this many digits comes back unchanged from its nearest double. */
const DOUBLE_DIGITS = 15;
export const ONE: i64 = 1_000_000_000_000_000_000;
const POWERS = memory.data<i64>([
  1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
  100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
  10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000,
]);

const DOUBLE_POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);

export function power(exponent: i32): i64 {
  return load<i64>(POWERS + (usize(exponent) << 3));
}

function storeFixed(fixed: usize, negative: bool, whole: i64, fraction: i64): void {
  const borrows = negative && fraction !== 0;
  store<i64>(fixed, negative ? -whole - i64(borrows) : whole);
  store<i64>(fixed, borrows ? ONE - fraction : fraction, 8);
}

function storeDouble(double: usize, negative: bool, units: i64, scale: i32): void {
  const size = f64(units) / f64(power(scale));
  store<f64>(double, negative ? -size : size);
}

/** Finishes a number whose digits are followed by something, which had better be an exponent. */
function parseExponent(
  from: usize,
  end: usize,
  negative: bool,
  units: i64,
  digits: i32,
  places: i32,
  fixed: usize,
  double: usize,
): i32 {
  const sign = byteAt(from + 1);
  let at = from + (sign === PLUS || sign === MINUS ? 2 : 1);
  if ((byteAt(from) | 32) !== LOWER_E || at >= end || end - at > 3 || digits > DOUBLE_DIGITS) return 0;
  let exponent = 0;
  for (; at < end; at++) {
    if (!isDigit(byteAt(at))) return 0;
    exponent = exponent * 10 + byteAt(at) - ZERO;
  }
  const scale = places + (sign === MINUS ? exponent : -exponent);
  if (scale > FIXED_SCALE || digits - scale > FIXED_SCALE) return 0;
  if (scale <= 0) {
    storeFixed(fixed, negative, units * power(-scale), 0);
    storeDouble(double, negative, units * power(-scale), 0);
  } else {
    storeFixed(fixed, negative, units / power(scale), (units % power(scale)) * power(FIXED_SCALE - scale));
    storeDouble(double, negative, units, scale);
  }
  return FIXED | HELD;
}

function parseNumber(start: usize, end: usize, fixed: usize, double: usize): i32 {
  const sign = byteAt(start);
  const negative = sign === MINUS;
  const first = start + usize(negative || sign === PLUS);
  let at = first;
  let whole: i64 = 0;
  for (; at < end && isDigit(byteAt(at)); at++) whole = whole * 10 + i64(byteAt(at) - ZERO);
  const wholeDigits = i32(at - first);
  let plain = sign !== PLUS && (wholeDigits === 1 || (wholeDigits > 1 && byteAt(first) !== ZERO));
  let fraction: i64 = 0;
  let places = 0;
  if (at < end && byteAt(at) === POINT) {
    const point = at++;
    for (; at < end && isDigit(byteAt(at)); at++) fraction = fraction * 10 + i64(byteAt(at) - ZERO);
    places = i32(at - point) - 1;
    plain = plain && places > 0;
  }
  const digits = wholeDigits + places;
  if (digits === 0 || wholeDigits > FIXED_SCALE || places > FIXED_SCALE) return 0;
  const units = whole * power(places) + fraction;
  const spelling = plain ? PLAIN : 0;
  if (at < end) return parseExponent(at, end, negative, units, digits, places, fixed, double) | spelling;
  storeFixed(fixed, negative, whole, fraction * power(FIXED_SCALE - places));
  if (digits > DOUBLE_DIGITS) return FIXED | spelling;
  storeDouble(double, negative, units, places);
  return FIXED | HELD | spelling;
}

/** The value of sixteen digits, a digit in each lane. Each step joins neighbours into lanes twice as wide. */
function joinDigits(digits: v128): i64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat((1 << 16) | 100));
  const eights = i64x2.extract_lane(
    i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat((1 << 16) | 10_000)),
    0,
  );
  return i64(u32(eights)) * 100_000_000 + (eights >> 32);
}

/**
 * Reads the usual number, a few digits with at most a minus and a point, without a branch for each digit: their
 * count varies from row to row, so the processor would guess it wrong. Gives 0 for anything else.
 */
function parseShort(start: usize, end: usize, fixed: usize, double: usize): i32 {
  const negative = byteAt(start) === MINUS;
  const length = i32(end - start) - i32(negative);
  if (u32(length - 1) >= u32(DOUBLE_DIGITS)) return 0;
  const inText = i8x16.gt_s(v128.load(LANES), i8x16.splat(i8(15 - length)));
  const digits = v128.and(i8x16.sub(v128.load(end - VECTOR_BYTES), i8x16.splat(i8(ZERO))), inText);
  const others = i8x16.bitmask(i8x16.gt_u(digits, i8x16.splat(9)));
  const places = others ? clz(others) - 16 : 0;
  const wholeDigits = length - places - i32(others !== 0);
  if (others && (others & (others - 1) || byteAt(end - 1 - usize(places)) !== POINT || !places || !wholeDigits))
    return 0;
  // The lanes up to the point each take their left neighbour's digit, which closes the gap.
  const moves = i8x16.lt_s(v128.load(LANES), i8x16.splat(i8(others ? 16 - places : 0)));
  const units = joinDigits(i8x16.swizzle(digits, i8x16.add(v128.load(LANES), moves)));
  const size = f64(units) / load<f64>(DOUBLE_POWERS + (usize(places) << 3));
  const whole = others ? i64(size) : units;
  storeFixed(fixed, negative, whole, (units - whole * power(places)) * power(FIXED_SCALE - places));
  store<f64>(double, negative ? -size : size);
  return FIXED | HELD | (wholeDigits > 1 && byteAt(end - usize(length)) === ZERO ? 0 : PLAIN);
}

/** Parses a column, and lists in `unsettled` the rows that are present without all the `wanted` status bits. */
export function parseNumbers(
  cells: usize,
  rows: usize,
  fixed: usize,
  doubles: usize,
  statuses: usize,
  wanted: i32,
  unsettled: usize,
): usize {
  let count: usize = 0;
  // Single digits have a path of their own only while there is nothing else, as a mix of paths costs more than it saves.
  let onlyDigits = true;
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    let status = 0;
    const start = cellStart(cell);
    const end = cellEnd(cell);
    const rowFixed = fixed + row * FIXED_BYTES;
    const rowDouble = doubles + (row << 3);
    if (onlyDigits && end - start === 1 && isDigit(byteAt(start))) {
      storeFixed(rowFixed, false, byteAt(start) - ZERO, 0);
      store<f64>(rowDouble, f64(byteAt(start) - ZERO));
      status = PRESENT | FIXED | HELD | PLAIN;
    } else if (cellKind(cell) !== NULL) {
      onlyDigits = false;
      status = PRESENT | (parseShort(start, end, rowFixed, rowDouble) || parseNumber(start, end, rowFixed, rowDouble));
      if ((status & wanted) !== wanted) setWord(unsettled, count++, row);
    }
    store<u8>(statuses + row, status);
  }
  return count;
}
