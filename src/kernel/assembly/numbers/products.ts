import { FIXED_BYTES, PRESENT } from '../../layout';
import { byteAt, setWord } from '../bytes';
import { asScaled, isScaledNegative, scaledDigits, scaledExponent, storeExact } from './exact';

/** Safely below 2^64, whatever rounding does to an estimate. */
const LARGEST_PRODUCT: f64 = 9e18;
const SCRATCH = memory.data(2 * FIXED_BYTES, FIXED_BYTES);

/** Stores a product and gives its form, or 0 if it has too many digits. */
function multiply(a: usize, b: usize, product: usize): i32 {
  if (!a || !b || f64(scaledDigits(a)) * f64(scaledDigits(b)) > LARGEST_PRODUCT) return 0;
  const negative = isScaledNegative(a) !== isScaledNegative(b);
  return storeExact(product, negative, scaledDigits(a) * scaledDigits(b), scaledExponent(a) + scaledExponent(b));
}

/** Multiplies two columns of numbers and nulls exactly. Lists the rows whose products it cannot hold in `undecided`. */
export function multiplyNumbers(
  left: usize,
  leftStatuses: usize,
  right: usize,
  rightStatuses: usize,
  rows: usize,
  products: usize,
  statuses: usize,
  undecided: usize,
): usize {
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    store<u8>(statuses + row, 0);
    if (!(byteAt(leftStatuses + row) & byteAt(rightStatuses + row) & PRESENT)) continue;
    const a = asScaled(left + row * FIXED_BYTES, byteAt(leftStatuses + row), SCRATCH);
    const b = asScaled(right + row * FIXED_BYTES, byteAt(rightStatuses + row), SCRATCH + FIXED_BYTES);
    const form = multiply(a, b, products + row * FIXED_BYTES);
    store<u8>(statuses + row, PRESENT | form);
    if (!form) setWord(undecided, count++, row);
  }
  return count;
}
