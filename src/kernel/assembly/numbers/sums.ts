// Exact sums in fixed point.
import { NUMBER } from '../../../common/cell-kinds';
import { FIXED, FIXED_BYTES, SUM_BYTES } from '../../layout';
import { byteAt, cellAt, MINUS, POINT, setCell, wordAt } from '../bytes';
import { ONE, power, trimFraction, trimmedPlaces } from './exact';
import { countDigits, writeDigits } from './print';

/** Two sums of at most this size can be added without overflow. */
const SUM_LIMIT: i64 = 4 * ONE;
const EXACT_IN_DOUBLE: f64 = 9007199254740992;

function isPastLimit(whole: i64): bool {
  return u64(whole + SUM_LIMIT) > u64(2 * SUM_LIMIT);
}

/** Adds, and gives whether the sum has outgrown its limit. */
function addFixed(sum: usize, addend: usize, count: f64): bool {
  const fraction = load<i64>(sum, 8) + load<i64>(addend, 8);
  // All ones where the fraction carries. V8 would compile a comparison to a branch, which fails half the time.
  const carry = (ONE - 1 - fraction) >> 63;
  const whole = load<i64>(sum) + load<i64>(addend) - carry;
  store<i64>(sum, whole);
  store<i64>(sum, fraction - (ONE & carry), 8);
  store<f64>(sum, load<f64>(sum, 16) + count, 16);
  return isPastLimit(whole);
}

/** Adds the FIXED rows to their groups' sums. Stops at a row that takes its sum past the limit, and gives that row. */
export function addToSums(
  sums: usize,
  stride: usize,
  ids: usize,
  fixed: usize,
  statuses: usize,
  from: usize,
  rows: usize,
): usize {
  for (let row = from; row < rows; row++) {
    if (!(byteAt(statuses + row) & FIXED)) continue;
    if (addFixed(sums + wordAt(ids, row) * stride, fixed + row * FIXED_BYTES, 1)) return row;
  }
  return rows;
}

/** Adds to each group's count its rows, or with `truths` those that have a 1 there. */
export function addToCounts(counts: usize, stride: usize, ids: usize, truths: usize, rows: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const count = counts + wordAt(ids, row) * stride;
    store<f64>(count, load<f64>(count) + (truths ? f64(byteAt(truths + row)) : 1));
  }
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
export function mergeSums(sums: usize, stride: usize, ids: usize, saved: usize, from: usize, rows: usize): usize {
  for (let row = from; row < rows; row++) {
    const addend = saved + row * SUM_BYTES;
    if (addFixed(sums + wordAt(ids, row) * stride, addend, load<f64>(addend, 16))) return row;
  }
  return rows;
}

/** Formats the listed sums, each in at most LONGEST_FIXED_TEXT bytes of `buffer`. */
export function formatSums(sums: usize, stride: usize, ids: usize, count: usize, cells: usize, buffer: usize): void {
  let out = buffer;
  for (let i: usize = 0; i < count; i++) {
    const sum = sums + wordAt(ids, i) * stride;
    const start = out;
    let whole = load<i64>(sum);
    let fraction = load<i64>(sum, 8);
    if (whole < 0) {
      store<u8>(out++, MINUS);
      whole = -whole - i64(fraction !== 0);
      if (fraction) fraction = ONE - fraction;
    }
    out = writeDigits(out, whole, countDigits(whole));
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
