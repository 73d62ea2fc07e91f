// Exact sums of SCALED numbers. A group has a chain of terms, one for each band of exponents that it has met.
import { FIXED_BYTES, SCALED, TERM_BAND, TERM_BYTES } from '../../layout';
import { byteAt, setWord, wordAt } from '../bytes';
import { isScaledNegative, power, scaledDigits, scaledExponent } from './exact';

/** An addend is below 2^87, so a term has space for a million million of them. */
function addToTerm(term: usize, scaled: usize): void {
  const factor = u64(power(scaledExponent(scaled) & (TERM_BAND - 1)));
  const digits = scaledDigits(scaled);
  const low = digits * factor;
  const high = ((digits >> 32) * factor + ((u64(u32(digits)) * factor) >> 32)) >> 32;
  // Negates without a branch: all ones flip the bits, and carry one in.
  const flip = u64(-i64(isScaledNegative(scaled)));
  const signedLow = (low ^ flip) - flip;
  const signedHigh = (high ^ flip) + (flip & u64(low === 0));
  const sum = load<u64>(term) + signedLow;
  store<u64>(term, sum);
  store<u64>(term, load<u64>(term, 8) + signedHigh + u64(sum < signedLow), 8);
}

/**
 * Adds the SCALED rows to their groups' terms and counts. `heads` has each group's first term, numbered from 1. `terms`
 * must have space for one more for each row. Gives how many terms there are then.
 */
export function addToTerms(
  heads: usize,
  terms: usize,
  used: usize,
  counts: usize,
  stride: usize,
  ids: usize,
  fixed: usize,
  statuses: usize,
  rows: usize,
): usize {
  let total = used;
  for (let row: usize = 0; row < rows; row++) {
    if (!(byteAt(statuses + row) & SCALED)) continue;
    const group = wordAt(ids, row);
    const scaled = fixed + row * FIXED_BYTES;
    const band = scaledExponent(scaled) & -TERM_BAND;
    let link = wordAt(heads, group);
    while (link && load<i32>(terms + (link - 1) * TERM_BYTES, 16) !== band)
      link = load<usize>(terms + (link - 1) * TERM_BYTES, 20);
    if (!link) {
      const term = terms + total * TERM_BYTES;
      v128.store(term, i64x2.splat(0));
      store<i32>(term, band, 16);
      store<usize>(term, wordAt(heads, group), 20);
      link = ++total;
      setWord(heads, group, link);
    }
    addToTerm(terms + (link - 1) * TERM_BYTES, scaled);
    store<f64>(counts + group * stride, load<f64>(counts + group * stride) + 1);
  }
  return total;
}

export function holdsScaled(statuses: usize, rows: usize): bool {
  const mask = i8x16.splat(i8(SCALED));
  let row: usize = 0;
  for (; row + 16 <= rows; row += 16) if (v128.any_true(v128.and(v128.load(statuses + row), mask))) return true;
  for (; row < rows; row++) if (byteAt(statuses + row) & SCALED) return true;
  return false;
}
