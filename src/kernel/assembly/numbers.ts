// Decimal text to fixed point and to doubles, and exact sums in fixed point.
import { NULL, NUMBER } from '../../common/cell-kinds';
import { FIXED, FIXED_BYTES, FIXED_SCALE, HELD, PLAIN, PRESENT, SUM_BYTES } from '../layout';
import { byteAt, cellAt, cellEnd, cellKind, cellStart, isDigit, setCell, setWord, wordAt } from './bytes';

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;
/** Any decimal of this many digits comes back unchanged from its nearest double. */
const DOUBLE_DIGITS = 15;
const ONE: i64 = 1_000_000_000_000_000_000;
/** Two sums of at most this size can be added without overflow. */
const SUM_LIMIT: i64 = 4 * ONE;
const EXACT_IN_DOUBLE: f64 = 9007199254740992;
const POWERS = memory.data<i64>([
  1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
  100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
  10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000,
]);

function power(exponent: i32): i64 {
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
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    let status = 0;
    if (cellKind(cell) !== NULL) {
      status = PRESENT | parseNumber(cellStart(cell), cellEnd(cell), fixed + row * FIXED_BYTES, doubles + (row << 3));
      if ((status & wanted) !== wanted) setWord(unsettled, count++, row);
    }
    store<u8>(statuses + row, status);
  }
  return count;
}

function isPastLimit(whole: i64): bool {
  return u64(whole + SUM_LIMIT) > u64(2 * SUM_LIMIT);
}

/** Adds, and gives whether the sum has outgrown its limit. */
function addFixed(sum: usize, addend: usize, count: f64): bool {
  const fraction = load<i64>(sum, 8) + load<i64>(addend, 8);
  const carries = fraction >= ONE;
  const whole = load<i64>(sum) + load<i64>(addend) + i64(carries);
  store<i64>(sum, whole);
  store<i64>(sum, select<i64>(fraction - ONE, fraction, carries), 8);
  store<f64>(sum, load<f64>(sum, 16) + count, 16);
  return isPastLimit(whole);
}

/** Adds the FIXED rows to their groups' sums. Stops at a row that takes its sum past the limit, and gives that row. */
export function addToSums(sums: usize, ids: usize, fixed: usize, statuses: usize, from: usize, rows: usize): usize {
  for (let row = from; row < rows; row++) {
    if (byteAt(statuses + row) & FIXED && addFixed(sums + wordAt(ids, row) * SUM_BYTES, fixed + row * FIXED_BYTES, 1))
      return row;
  }
  return rows;
}

/** Whether saved sums are within the limits that adding and formatting rely on. */
export function areSums(saved: usize, count: usize): bool {
  for (let sum = saved; sum < saved + count * SUM_BYTES; sum += SUM_BYTES) {
    const values = load<f64>(sum, 16);
    if (isPastLimit(load<i64>(sum)) || load<u64>(sum, 8) >= u64(ONE)) return false;
    if (!(values >= 0 && values <= EXACT_IN_DOUBLE && values === floor(values))) return false;
  }
  return true;
}

/** Like `addToSums`, for saved sums. */
export function mergeSums(sums: usize, ids: usize, saved: usize, from: usize, rows: usize): usize {
  for (let row = from; row < rows; row++) {
    const addend = saved + row * SUM_BYTES;
    if (addFixed(sums + wordAt(ids, row) * SUM_BYTES, addend, load<f64>(addend, 16))) return row;
  }
  return rows;
}

function writeDigits(out: usize, value: u64, digits: i32): usize {
  let rest = value;
  for (let i = digits - 1; i >= 0; i--) {
    store<u8>(out + usize(i), ZERO + i32(rest % 10));
    rest /= 10;
  }
  return out + usize(digits);
}

/** How many of a fraction's eighteen places are left by the last `trimFraction`. */
let trimmedPlaces: i32 = 0;

function trimFraction(fraction: u64): u64 {
  let rest = fraction;
  let places = FIXED_SCALE;
  for (; places >= 6 && rest % 1_000_000 === 0; places -= 6) rest /= 1_000_000;
  for (; places > 0 && rest % 10 === 0; places--) rest /= 10;
  trimmedPlaces = places;
  return rest;
}

/** Spells the listed sums, each in at most LONGEST_FIXED_TEXT bytes of `room`. */
export function formatSums(sums: usize, ids: usize, count: usize, cells: usize, room: usize): void {
  let out = room;
  for (let i: usize = 0; i < count; i++) {
    const sum = sums + wordAt(ids, i) * SUM_BYTES;
    const start = out;
    let whole = load<i64>(sum);
    let fraction = load<i64>(sum, 8);
    if (whole < 0) {
      store<u8>(out++, MINUS);
      whole = -whole - i64(fraction !== 0);
      if (fraction) fraction = ONE - fraction;
    }
    let digits = 1;
    while (digits <= FIXED_SCALE && whole >= power(digits)) digits++;
    out = writeDigits(out, whole, digits);
    if (fraction) {
      store<u8>(out, POINT);
      const trimmed = trimFraction(fraction);
      out = writeDigits(out + 1, trimmed, trimmedPlaces);
    }
    setCell(cellAt(cells, i), start, out, NUMBER);
  }
}

/** A sum over its count as the nearest double, where one division of two exact doubles gives that; else NaN. */
export function quickMean(sum: usize): f64 {
  const fraction = f64(trimFraction(load<u64>(sum, 8)));
  const unit = f64(power(trimmedPlaces));
  const whole = f64(load<i64>(sum)) * unit;
  const divisor = load<f64>(sum, 16) * unit;
  return abs(whole) + unit < EXACT_IN_DOUBLE && divisor < EXACT_IN_DOUBLE ? (whole + fraction) / divisor : NaN;
}
