import { FIXED_BYTES, HELD, TAIL_RANGE } from '../../layout';
import { byteAt, setWord } from '../bytes';
import { asScaled, ONE, scaledDigits, scaledExponent } from './exact';

/** Within this, a number's double is finite and has all its bits. */
const LARGEST_EXPONENT = 280;
const SCRATCH = memory.data(FIXED_BYTES, FIXED_BYTES);

function tailOf(scaled: usize): usize {
  if (!scaled || scaledDigits(scaled) === 0 || abs(scaledExponent(scaled)) > LARGEST_EXPONENT) return 0;
  let digits = scaledDigits(scaled);
  while (digits < u64(ONE)) digits *= 10;
  return usize(digits % TAIL_RANGE) + 1;
}

/** Writes a tail for each row that is not null. Lists the rows that are not HELD and have none in `undecided`. */
export function findTails(fixed: usize, statuses: usize, rows: usize, tails: usize, undecided: usize): usize {
  let written: usize = 0;
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const status = byteAt(statuses + row);
    if (!status) continue;
    const tail = status & HELD ? 0 : tailOf(asScaled(fixed + row * FIXED_BYTES, status, SCRATCH));
    setWord(tails, written++, tail);
    if (!tail && !(status & HELD)) setWord(undecided, count++, row);
  }
  return count;
}
