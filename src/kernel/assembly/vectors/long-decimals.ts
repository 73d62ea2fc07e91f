// Exact arithmetic on vectors of numbers that have too many digits for doubles. A row that is undecided becomes null.
import { NUMBER } from '../../../common/cell-kinds';
import { FIXED_BYTES, HELD, LONG_DECIMAL_BYTES, SCALED_DIGITS, SLOW } from '../../layout';
import { MULTIPLY, SUBTRACT } from '../../vector-ops';
import { byteAt, cellAt, setCell, setNull } from '../bytes';
import { asScaled, isScaledNegative, scaledDigits, scaledExponent } from '../numbers/exact';
import {
  addDecimal,
  copyDecimal,
  digitsIn,
  dropPlaces,
  isNegative,
  isNullDecimal,
  multiplyDecimal,
  placesOf,
  roundDecimal,
  setDecimal,
  setNullDecimal,
  unitsOfShort,
  writeDecimal,
} from '../numbers/long-decimal';
import { preparePowers, storeNearestDouble, storeQuickDouble } from '../numbers/nearest';
import { shortestDigits, shortestExponent } from '../numbers/shortest';

const SCRATCH = memory.data(16, 16);

function decimalAt(decimals: usize, row: usize): usize {
  return decimals + row * LONG_DECIMAL_BYTES;
}

function leave(decimals: usize, row: usize, undecided: usize): void {
  setNullDecimal(decimalAt(decimals, row));
  store<u8>(undecided + row, 1);
}

/** Takes a column's exact numbers. A row that lacks some of the `needed` status bits is left undecided. */
export function loadDecimals(
  exact: usize,
  statuses: usize,
  needed: i32,
  rows: usize,
  out: usize,
  undecided: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const status = byteAt(statuses + row);
    const scaled = (status & needed) === needed ? asScaled(exact + row * FIXED_BYTES, status, SCRATCH) : 0;
    if (!status) setNullDecimal(decimalAt(out, row));
    else if (
      !scaled ||
      !setDecimal(decimalAt(out, row), isScaledNegative(scaled), scaledDigits(scaled), scaledExponent(scaled))
    )
      leave(out, row, undecided);
  }
}

export function decimalsOfDoubles(values: usize, rows: usize, out: usize, undecided: usize): void {
  let previous: f64 = NaN;
  for (let row: usize = 0; row < rows; row++) {
    const value = load<f64>(values + (row << 3));
    const decimal = decimalAt(out, row);
    if (value === previous) copyDecimal(decimal, decimal - LONG_DECIMAL_BYTES);
    else if (F64.isNaN(value)) setNullDecimal(decimal);
    else if (abs(value) === Infinity) leave(out, row, undecided);
    else {
      const digits = value === 0 ? 0 : shortestDigits(abs(value));
      if (!setDecimal(decimal, value < 0, digits, digits ? shortestExponent : 0)) leave(out, row, undecided);
    }
    previous = isNullDecimal(decimal) ? NaN : value;
  }
}

/** Adds, subtracts or multiplies into `left`. With `doubtsLoneNull`, the first row with just one null is left undecided. */
export function computeDecimals(
  op: i32,
  left: usize,
  right: usize,
  doubtsLoneNull: bool,
  rows: usize,
  undecided: usize,
): void {
  let doubts = doubtsLoneNull;
  for (let row: usize = 0; row < rows; row++) {
    const a = decimalAt(left, row);
    const b = decimalAt(right, row);
    if (isNullDecimal(a) || isNullDecimal(b)) {
      if (doubts && isNullDecimal(a) !== isNullDecimal(b) && !byteAt(undecided + row)) {
        store<u8>(undecided + row, 1);
        doubts = false;
      }
      setNullDecimal(a);
    } else if (!(op === MULTIPLY ? multiplyDecimal(a, b) : addDecimal(a, b, op === SUBTRACT)))
      leave(left, row, undecided);
  }
}

export function roundDecimals(decimals: usize, places: i32, rows: usize, undecided: usize): void {
  for (let row: usize = 0; row < rows; row++)
    if (!isNullDecimal(decimalAt(decimals, row)) && !roundDecimal(decimalAt(decimals, row), places))
      leave(decimals, row, undecided);
}

/** Gives the address past the last text. */
export function printDecimals(decimals: usize, rows: usize, cells: usize, buffer: usize): usize {
  let out = buffer;
  for (let row: usize = 0; row < rows; row++) {
    const start = out;
    if (isNullDecimal(decimalAt(decimals, row))) setNull(cellAt(cells, row));
    else {
      out = writeDecimal(out, decimalAt(decimals, row));
      setCell(cellAt(cells, row), start, out, NUMBER);
    }
  }
  return out;
}

/** Stores the nearest double, and gives HELD, 0, or SLOW if in doubt. It shortens the decimal. */
function storeDouble(to: usize, decimal: usize): i32 {
  const isCut = dropPlaces(decimal, max(0, digitsIn(decimal) - SCALED_DIGITS));
  const digits = unitsOfShort(decimal);
  const negative = isNegative(decimal) && digits > 0;
  if (!digits || storeQuickDouble(to, negative, digits, -placesOf(decimal))) {
    if (!digits) store<f64>(to, 0);
    return HELD;
  }
  const status = storeNearestDouble(to, negative, digits, -placesOf(decimal));
  if (!isCut) return status;
  const above = storeNearestDouble(SCRATCH, negative, digits + 1, -placesOf(decimal));
  return (status | above) & SLOW || load<f64>(SCRATCH) !== load<f64>(to) ? SLOW : 0;
}

/** Each status says whether the double is HELD. Unless `isNear`, one that is not is left undecided. */
export function doublesOfDecimals(
  decimals: usize,
  isNear: bool,
  rows: usize,
  out: usize,
  statuses: usize,
  undecided: usize,
): void {
  preparePowers();
  for (let row: usize = 0; row < rows; row++) {
    store<f64>(out + (row << 3), NaN);
    const status = isNullDecimal(decimalAt(decimals, row))
      ? HELD
      : storeDouble(out + (row << 3), decimalAt(decimals, row));
    store<u8>(statuses + row, status);
    if (status !== HELD && (status === SLOW || !isNear)) store<u8>(undecided + row, 1);
  }
}
