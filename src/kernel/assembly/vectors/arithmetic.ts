// Loops over doubles, with NaN for null. A double stands for the decimal that is its shortest decimal.
import { HELD } from '../../layout';
import {
  ADD,
  CEILING,
  DIVIDE,
  EQUAL,
  FLOOR,
  GREATER,
  GREATEST,
  LEAST,
  LESS,
  MAGNITUDE,
  MULTIPLY,
  REMAINDER,
  SUBTRACT,
  TRUNCATE,
  UNORDERED,
} from '../../vector-ops';
import { byteAt, steady } from '../bytes';

/** A decimal of up to 15 digits comes back unchanged from its nearest double, and so does a whole number below 2^53. */
const MAX_UNITS: f64 = 1e15;
const MAX_WHOLE: f64 = 9007199254740992;
const MAX_EXACT_POWER: f64 = 1e22;
/** Below this size, scaling a double errs by much less than the margin. */
const MAX_ROUNDED: f64 = 1e12;
const MARGIN_FROM_HALF: f64 = 0.001;

function doubleAt(doubles: usize, row: usize): f64 {
  return load<f64>(doubles + (row << 3));
}

function setDouble(doubles: usize, row: usize, value: f64): void {
  store<f64>(doubles + (row << 3), value);
}

function isNull(value: f64): bool {
  return F64.isNaN(value);
}

function isHeld(units: f64, power: f64): bool {
  return abs(units) < (power === 1 ? MAX_WHOLE : MAX_UNITS) && power <= MAX_EXACT_POWER;
}

/** The value times a power of ten, or NaN unless that is a whole number which says all of it. */
function unitsOf(value: f64, power: f64): f64 {
  const units = nearest(value * power);
  return units / power === value && isHeld(units, power) ? units : NaN;
}

/** The least power of ten that gives the value units, or NaN. */
function powerFor(value: f64): f64 {
  for (let power: f64 = 1; power <= MAX_UNITS; power *= 10) if (!isNull(unitsOf(value, power))) return power;
  return NaN;
}

function exactly(op: i32, a: f64, aPower: f64, b: f64, bPower: f64): f64 {
  const x = unitsOf(a, aPower);
  const y = unitsOf(b, bPower);
  const units = op === MULTIPLY ? x * y : op === ADD ? x + y : x - y;
  const power = op === MULTIPLY ? aPower * bPower : aPower;
  // Adding zero turns a negative zero into the only one that decimals have.
  return isHeld(units, power) ? units / power + 0.0 : NaN;
}

function limitFor(power: f64): v128 {
  return f64x2.splat(power === 1 ? MAX_WHOLE : MAX_UNITS);
}

/** Does as `exactly` for two rows at a time, for as long as both have results, and gives the row that it stopped at. */
function computePairs(
  op: i32,
  left: usize,
  aPower: f64,
  right: usize,
  bPower: f64,
  from: usize,
  rows: usize,
  out: usize,
): usize {
  const power = op === MULTIPLY ? aPower * bPower : aPower;
  if (power > MAX_EXACT_POWER) return from;
  const aPowers = f64x2.splat(aPower);
  const bPowers = f64x2.splat(bPower);
  const powers = f64x2.splat(power);
  const aLimit = limitFor(aPower);
  const bLimit = limitFor(bPower);
  const limit = limitFor(power);
  let row = from;
  for (; row + 1 < rows; row += 2) {
    const a = v128.load(left + (row << 3));
    const b = v128.load(right + (row << 3));
    const x = f64x2.nearest(f64x2.mul(a, aPowers));
    const y = f64x2.nearest(f64x2.mul(b, bPowers));
    const units = op === MULTIPLY ? f64x2.mul(x, y) : op === ADD ? f64x2.add(x, y) : f64x2.sub(x, y);
    const aFits = v128.and(f64x2.eq(f64x2.div(x, aPowers), a), f64x2.lt(f64x2.abs(x), aLimit));
    const bFits = v128.and(f64x2.eq(f64x2.div(y, bPowers), b), f64x2.lt(f64x2.abs(y), bLimit));
    if (i64x2.bitmask(v128.and(v128.and(aFits, bFits), f64x2.lt(f64x2.abs(units), limit))) !== 0b11) break;
    v128.store(out + (row << 3), f64x2.add(f64x2.div(units, powers), f64x2.splat(0)));
  }
  return row;
}

/** Copies a column's numbers. A row that is neither null nor has all the `needed` status bits is left undecided. */
export function loadNumbers(
  doubles: usize,
  statuses: usize,
  needed: i32,
  rows: usize,
  out: usize,
  undecided: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const status = byteAt(statuses + row);
    const value = status ? doubleAt(doubles, row) : NaN;
    setDouble(out, row, value);
    if (status && ((status & needed) !== needed || isNull(value))) store<u8>(undecided + row, 1);
  }
}

/** Adds, subtracts or multiplies as decimals. A row with too many digits for that is left undecided. */
export function computeExactly(op: i32, left: usize, right: usize, rows: usize, out: usize, undecided: usize): void {
  // The rows of a column mostly have the same number of places, so the last row's powers are tried first.
  let aPower: f64 = 1;
  let bPower: f64 = 1;
  for (let row: usize = 0; row < rows; row++) {
    row = computePairs(op, left, aPower, right, bPower, row, rows, out);
    if (row === rows) break;
    const a = doubleAt(left, row);
    const b = doubleAt(right, row);
    let result = exactly(op, a, aPower, b, bPower);
    if (isNull(result) && !isNull(a) && !isNull(b)) {
      let aLeast = powerFor(a);
      let bLeast = powerFor(b);
      if (op !== MULTIPLY) aLeast = bLeast = max(aLeast, bLeast);
      result = exactly(op, a, aLeast, b, bLeast);
      if (isNull(result)) store<u8>(undecided + row, 1);
      else {
        const mayKeepMore = !isNull(exactly(op, a, max(aPower, aLeast), b, max(bPower, bLeast)));
        aPower = mayKeepMore ? max(aPower, aLeast) : aLeast;
        bPower = mayKeepMore ? max(bPower, bLeast) : bLeast;
      }
    }
    setDouble(out, row, result);
  }
}

function inDoubles(op: i32, a: f64, b: f64): f64 {
  if (op === DIVIDE) return a / b;
  if (op === MULTIPLY) return a * b;
  if (op === ADD) return a + b;
  if (op === SUBTRACT) return a - b;
  if (op === REMAINDER) return a % b;
  if (op === LEAST) return min(a, b);
  if (op === GREATEST) return max(a, b);
  if (op === FLOOR) return floor(a);
  if (op === CEILING) return ceil(a);
  if (op === TRUNCATE) return trunc(a);
  return op === MAGNITUDE ? abs(a) : sqrt(a);
}

/** An infinite result is left undecided, since no cell can hold one. So is the remainder of a long number. */
export function computeInDoubles(op: i32, left: usize, right: usize, rows: usize, out: usize, undecided: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const result = inDoubles(op, doubleAt(left, row), doubleAt(right, row));
    setDouble(out, row, result);
    const isLong = op === REMAINDER && max(abs(doubleAt(left, row)), abs(doubleAt(right, row))) >= MAX_WHOLE;
    if (abs(result) === Infinity || isLong) store<u8>(undecided + row, 1);
  }
}

/** Rounds to multiples of `1 / power`, halves away from zero. */
export function roundNumbers(values: usize, power: f64, rows: usize, out: usize, undecided: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const value = doubleAt(values, row);
    const scaled = value * power;
    let rounded = nearest(scaled);
    if (abs(scaled) >= MAX_ROUNDED) store<u8>(undecided + row, 1);
    else if (abs(scaled - rounded) >= 0.5 - MARGIN_FROM_HALF) {
      // With just one more place, a number this near to a half is one.
      if (isNull(unitsOf(value, power * 10))) store<u8>(undecided + row, 1);
      rounded = trunc(scaled) + copysign<f64>(1, scaled);
    }
    setDouble(out, row, rounded / power + 0.0);
  }
}

/** All ones if the outcome is among those wanted. */
function maskFor(outcomes: i32, outcome: i32): v128 {
  return steady(i32x4.splat(outcomes & outcome ? -1 : 0));
}

/** Takes two rows a turn, so it may write a byte past the last. */
export function compareNumbers(outcomes: i32, left: usize, right: usize, rows: usize, out: usize): void {
  const ifLess = maskFor(outcomes, LESS);
  const ifEqual = maskFor(outcomes, EQUAL);
  const ifGreater = maskFor(outcomes, GREATER);
  const ifUnordered = maskFor(outcomes, UNORDERED);
  for (let row: usize = 0; row < rows; row += 2) {
    const a = v128.load(left + (row << 3));
    const b = v128.load(right + (row << 3));
    const unlessLess = v128.bitselect(ifEqual, v128.bitselect(ifGreater, ifUnordered, f64x2.gt(a, b)), f64x2.eq(a, b));
    const pair = i64x2.bitmask(v128.bitselect(ifLess, unlessLess, f64x2.lt(a, b)));
    store<u16>(out + row, (pair | (pair << 7)) & 0x0101);
  }
}

/** Equal doubles say nothing of a number that has more digits than its double, so such a row is left undecided. */
export function doubtTies(left: usize, right: usize, statuses: usize, rows: usize, undecided: usize): void {
  for (let row: usize = 0; row < rows; row++)
    if (!(byteAt(statuses + row) & HELD) && doubleAt(left, row) === doubleAt(right, row)) store<u8>(undecided + row, 1);
}

export function doubtFirstLoneNull(left: usize, right: usize, rows: usize, undecided: usize): void {
  let row: usize = 0;
  while (row < rows && (isNull(doubleAt(left, row)) === isNull(doubleAt(right, row)) || byteAt(undecided + row))) row++;
  if (row < rows) store<u8>(undecided + row, 1);
}

export function chooseNumbers(truths: usize, ifTrue: usize, ifFalse: usize, rows: usize, out: usize): void {
  for (let row: usize = 0; row < rows; row++)
    setDouble(out, row, doubleAt(select(ifTrue, ifFalse, byteAt(truths + row)), row));
}
