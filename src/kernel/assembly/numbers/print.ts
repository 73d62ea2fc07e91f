// Numbers to text.
import { NUMBER } from '../../../common/cell-kinds';
import { FIXED_SCALE, LONGEST_DOUBLE_TEXT } from '../../layout';
import { cellAt, LOWER_E, MINUS, PLUS, POINT, setCell, ZERO } from '../bytes';
import { power } from './exact';
import { shortestDigits, shortestExponent } from './shortest';

/** JavaScript writes an exponent where the point would stand outside these places, counted from the first digit. */
const FIRST_POINT = -5;
const LAST_POINT = 21;
const INFINITY_TEXT: u64 = (u64(0x7974696e) << 32) | 0x69666e49;

export function countDigits(value: u64): i32 {
  // 1233 / 4096 is log10(2).
  const least = ((64 - i32(clz(value | 1))) * 1233) >> 12;
  return least + i32(least <= FIXED_SCALE && (value | 1) >= u64(power(least)));
}

/** Writes the last so many digits of a value, and gives the address past them. */
export function writeDigits(out: usize, value: u64, digits: i32): usize {
  let rest = value;
  let at = out + usize(digits);
  for (; at > out + 1; at -= 2, rest /= 100) {
    const pair = u32(rest % 100);
    store<u16>(at - 2, (pair / 10) | ((pair % 10) << 8) | (ZERO * 0x101));
  }
  if (at > out) store<u8>(out, ZERO + i32(rest % 10));
  return out + usize(digits);
}

/** Writes digits times a power of ten, without an exponent. */
function writePlain(out: usize, digits: u64, exponent: i32): usize {
  if (digits < 10 && exponent === 0) {
    store<u8>(out, ZERO + i32(digits));
    return out + 1;
  }
  const count = countDigits(digits);
  if (exponent >= 0) return writeDigits(writeDigits(out, digits, count), 0, exponent);
  // The digits go one place too far right, and those before the point move back.
  const end = writeDigits(out + 1, digits, max(count, 1 - exponent));
  const point = end - 1 - usize(-exponent);
  for (let at = out; at < point; at++) store<u8>(at, load<u8>(at, 1));
  store<u8>(point, POINT);
  return end;
}

function writeSize(out: usize, size: f64, mayHaveExponent: bool): usize {
  if (size <= f64.MAX_SAFE_INTEGER && size === floor(size)) return writePlain(out, i64(size), 0);
  if (size === Infinity) {
    store<u64>(out, INFINITY_TEXT);
    return out + 8;
  }
  const digits = shortestDigits(size);
  const point = countDigits(digits) + shortestExponent;
  if (!mayHaveExponent || (point >= FIRST_POINT && point <= LAST_POINT))
    return writePlain(out, digits, shortestExponent);
  const end = writePlain(out, digits, 1 - countDigits(digits));
  store<u8>(end, LOWER_E);
  store<u8>(end, point > 0 ? PLUS : MINUS, 1);
  return writePlain(end + 2, abs(point - 1), 0);
}

/** No fewer bytes than `printDoubles` writes. */
export function boundPrintedDoubles(values: usize, rows: usize): usize {
  let bytes = rows * LONGEST_DOUBLE_TEXT;
  for (let row: usize = 0; row < rows; row++) {
    const size = abs(load<f64>(values + (row << 3)));
    // Each digit of a large or small number takes more than three bits of its exponent.
    if (size > 0) bytes += usize(abs(i32(reinterpret<u64>(size) >> 52) - 1023) / 3) + (size < 1e-307 ? 16 : 0);
  }
  return bytes;
}

/** Prints each double's shortest decimal, and gives the address past the last. A row with NaN keeps its cell. */
export function printDoubles(values: usize, rows: usize, mayHaveExponent: bool, cells: usize, buffer: usize): usize {
  let out = buffer;
  for (let row: usize = 0; row < rows; row++) {
    const value = load<f64>(values + (row << 3));
    if (F64.isNaN(value)) continue;
    const start = out;
    store<u8>(out, MINUS);
    out = writeSize(out + usize(value < 0), abs(value), mayHaveExponent);
    setCell(cellAt(cells, row), start, out, NUMBER);
  }
  return out;
}

/** Prints 64-bit integers with so many of their digits behind a point, and gives the address past the last. */
export function printScaled(values: usize, rows: usize, places: i32, cells: usize, buffer: usize): usize {
  let out = buffer;
  for (let row: usize = 0; row < rows; row++) {
    const value = load<i64>(values + (row << 3));
    const start = out;
    store<u8>(out, MINUS);
    out = writePlain(out + usize(value < 0), u64(abs(value)), -places);
    setCell(cellAt(cells, row), start, out, NUMBER);
  }
  return out;
}
