// Loops over columns of numbers that need no text.
import { FIXED, FIXED_BYTES, HELD, PLAIN, PRESENT } from '../../layout';
import { byteAt, cellAt, setWord, VECTOR_BYTES, wordAt } from '../bytes';
import { ONE, storeExact, storeFixed } from './exact';
import { isNullCell } from './parse';
import { SHORT_ONE } from './short';
import { shortestDigits, shortestExponent } from './shortest';

const MAX_UNITS: f64 = 1e15;
/** 1.5 times 2^52. The doubles round it are the whole numbers, one after the other. */
const INTEGER_BASE: f64 = 6755399441055744;

/** Converts a whole number below 2^51 without the checks of a cast. */
function integerOf(whole: f64): i64 {
  return reinterpret<i64>(whole + INTEGER_BASE) - reinterpret<i64>(INTEGER_BASE);
}

/** Stores the shortest decimal of a finite double, and gives its form. */
function storeShortest(exact: usize, value: f64): i32 {
  const size = abs(value);
  if (size > f64.MAX_SAFE_INTEGER || size !== floor(size)) {
    const digits = shortestDigits(size);
    return storeExact(exact, value < 0, digits, shortestExponent);
  }
  storeFixed(exact, value < 0, i64(size), 0);
  return FIXED;
}

/** Takes rows for as long as each is a short number, and gives the row that it stopped at. */
function shortsFromDoubles(values: usize, from: usize, rows: usize, fixed: usize, statuses: usize): usize {
  let row = from;
  for (; row < rows; row++) {
    const value = load<f64>(values + (row << 3));
    const units = nearest(value * f64(SHORT_ONE));
    if (!(abs(units) < MAX_UNITS) || units / f64(SHORT_ONE) !== value) break;
    const whole = floor(value);
    const fraction = units - whole * f64(SHORT_ONE);
    store<i64>(fixed + row * FIXED_BYTES, integerOf(whole));
    store<i64>(fixed + row * FIXED_BYTES, integerOf(fraction) * (ONE / SHORT_ONE), 8);
    store<u8>(statuses + row, FIXED | PRESENT | HELD | PLAIN);
  }
  return row;
}

/** Takes numbers from doubles, where NaN stands for the row's cell. Lists the rows that must be parsed in `undecided`. */
export function numbersFromDoubles(
  values: usize,
  cells: usize,
  rows: usize,
  fixed: usize,
  doubles: usize,
  statuses: usize,
  undecided: usize,
): usize {
  memory.copy(doubles, values, rows << 3);
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    row = shortsFromDoubles(values, row, rows, fixed, statuses);
    if (row === rows) break;
    const value = load<f64>(values + (row << 3));
    const form = abs(value) < Infinity ? storeShortest(fixed + row * FIXED_BYTES, value) : 0;
    store<u8>(statuses + row, form ? form | PRESENT | HELD | PLAIN : 0);
    if (!form && (value >= -Infinity || !isNullCell(cellAt(cells, row)))) setWord(undecided, count++, row);
  }
  return count;
}

/** Moves the listed rows, which ascend, to the front. */
export function keepNumbers(rows: usize, count: usize, fixed: usize, doubles: usize, statuses: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const row = wordAt(rows, i);
    v128.store(fixed + i * FIXED_BYTES, v128.load(fixed + row * FIXED_BYTES));
    store<u64>(doubles + (i << 3), load<u64>(doubles + (row << 3)));
    store<u8>(statuses + i, byteAt(statuses + row));
  }
}

/** Whether every row has all these status bits. */
export function allHave(statuses: usize, bits: i32, rows: usize): bool {
  const mask = i8x16.splat(i8(bits));
  let row: usize = 0;
  for (; row + VECTOR_BYTES <= rows; row += VECTOR_BYTES)
    if (v128.any_true(v128.andnot(mask, v128.load(statuses + row)))) return false;
  for (; row < rows; row++) if (bits & ~byteAt(statuses + row)) return false;
  return true;
}

/** Lists the rows that are not null, and whose doubles do not fall short of their groups' `best` in that direction. */
export function findContenders(
  best: usize,
  direction: f64,
  ids: usize,
  doubles: usize,
  statuses: usize,
  rows: usize,
  found: usize,
): usize {
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    if ((load<f64>(doubles + (row << 3)) - load<f64>(best + (wordAt(ids, row) << 3))) * direction < 0) continue;
    if (byteAt(statuses + row)) setWord(found, count++, row);
  }
  return count;
}
