// Several numbers may round to one double. Those of up to 19 digits are told apart by their tails, and others by text.
import { compare, type Decimal, parseDecimal, powerOfTen, timesPowerOfTen } from '../../common/decimal';
import { CellCursor } from '../../common/records';
import { SCALED_DIGITS, TAIL_RANGE } from '../../kernel/layout';
import { expectIntact } from './saved';

/** Some of a group's values. There is a tail for each, or for none. */
export interface LoggedValues {
  doubles: Float64Array;
  tails: Int32Array;
}

/** The number that a double's shortest decimal gives. */
export function exactly(double: number): Decimal {
  expectIntact(Number.isFinite(double));
  return parseDecimal(String(double));
}

/** The number with this tail that is nearest to a double's shortest decimal. Doubles are less than half the tails' range apart. */
function withTail(double: number, tail: number): Decimal {
  expectIntact(Number.isFinite(double));
  const [mantissa, power] = Math.abs(double).toExponential().split('e');
  const padded = mantissa.replace('.', '').padEnd(SCALED_DIGITS, '0');
  const step = ((tail - 1 - Number(padded.slice(-4)) + 1.5 * TAIL_RANGE) % TAIL_RANGE) - TAIL_RANGE / 2;
  // Just below a power of ten, the nineteenth digit is one place further right.
  const isFiner = mantissa === '1' && step < 0;
  const digits = (isFiner ? powerOfTen(SCALED_DIGITS) : BigInt(padded)) + BigInt(step);
  return timesPowerOfTen(double < 0 ? -digits : digits, Number(power) - (SCALED_DIGITS - 1) - Number(isFiner));
}

function countIn<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** Finds the value of a rank, given its double. `longNumbers` are runs of encoded cells. */
export function breakTie(
  rank: number,
  double: number,
  pieces: Iterable<LoggedValues>,
  longNumbers: Iterable<Buffer>,
): Decimal {
  let [below, held] = [0, 0];
  const [byTail, byText] = [new Map<number, number>(), new Map<string, number>()];
  for (const { doubles, tails } of pieces) {
    for (let i = 0; i < doubles.length; i++) {
      below += Number(doubles[i] < double);
      if (doubles[i] !== double) continue;
      if (tails.length > 0 && tails[i] !== 0) countIn(byTail, tails[i]);
      else held++;
    }
  }
  for (const piece of longNumbers) {
    for (const cursor = new CellCursor(piece); !cursor.done; ) {
      const text = cursor.next().text();
      if (Number(text) !== double) continue;
      countIn(byText, text);
      held--;
    }
  }
  const ties: { value: Decimal; count: number }[] = [];
  for (const [tail, count] of byTail) ties.push({ value: withTail(double, tail), count });
  for (const [text, count] of byText) ties.push({ value: parseDecimal(text), count });
  if (held > 0) ties.push({ value: exactly(double), count: held });
  for (const { value, count } of ties.sort((a, b) => compare(a.value, b.value))) {
    below += count;
    if (below > rank) return value;
  }
  return exactly(double);
}
