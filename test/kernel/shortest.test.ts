import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDecimal, formatDouble, formatRounded } from '../../src/common/decimal';
import { Batch } from '../../src/kernel/batch';
import { Cells } from '../../src/kernel/cells';
import { heap } from '../../src/kernel/instance';
import { Region } from '../../src/kernel/region';
import { Numbers } from '../../src/ops/values/numbers/numbers';
import { check, SEED } from '../fuzz/check';

const region = new Region();
const cells = new Cells();
const numbers = new Numbers('x', cells, {});
const fromBits = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];

/** Both ways of printing, and the exact number that sums get. */
function expectShortest(all) {
  const values = all.filter(Number.isFinite);
  const doubles = region.doubles(values.length);
  doubles.set(values);
  const wrong = (actual, expected) => values.filter((value, row) => actual(row) !== expected(value));
  cells.reset(values.length).printDoubles(doubles, true);
  expect(wrong((row) => cells.text(row), String)).toEqual([]);
  cells.reset(values.length).printDoubles(doubles);
  expect(wrong((row) => cells.text(row), formatDouble)).toEqual([]);
  cells.reset(values.length).fill(values.length, 0);
  numbers.load(Object.assign(new Batch(), { rows: values.length }), doubles);
  expect(wrong((row) => formatDecimal(numbers.decimalAt(row)), formatDouble)).toEqual([]);
  expect(cells.arena.bytes).toBe(0);
}

test('powers of two and ten, and their neighbours, have the shortest decimal that JavaScript prints', () => {
  const twos = Array.from({ length: 2047 }, (_, i) => BigInt(i) << 52n);
  const subnormalTwos = Array.from({ length: 52 }, (_, i) => 1n << BigInt(i));
  const tens = new BigUint64Array(Float64Array.from({ length: 632 }, (_, i) => Number(`1e${i - 323}`)).buffer);
  expectShortest([...twos, ...subnormalTwos, ...tens].flatMap((bits) => [bits - 1n, bits, bits + 1n].map(fromBits)));
  expectShortest([-0, Number.MAX_VALUE, ...Array.from({ length: 2000 }, (_, i) => i * Number.MIN_VALUE)]);
});

test('random doubles have the shortest decimal that JavaScript prints', () => {
  const anyBits = fc
    .tuple(fc.integer(), fc.integer())
    .map((words) => new Float64Array(Int32Array.from(words).buffer)[0]);
  const double = fc.oneof(
    anyBits,
    fc.bigInt(0n, 2n ** 52n).map(fromBits),
    fc.tuple(fc.integer(), fc.nat(100_000)).map(([a, b]) => a / b),
    fc.tuple(fc.integer(), fc.integer({ min: -40, max: 40 })).map(([digits, power]) => Number(`${digits}e${power}`)),
    // Few bits behind the point make ties between two candidates.
    fc.tuple(fc.maxSafeInteger(), fc.integer({ min: -8, max: 20 })).map(([whole, power]) => whole * 2 ** power),
  );
  expectShortest(fc.sample(fc.noBias(double), { seed: SEED, numRuns: 10_000 }));
});

test('NaN leaves a cell as it is, and infinities are words', () => {
  const doubles = region.doubles(3);
  doubles.set([Number.NaN, Infinity, -Infinity]);
  cells.reset(3).setNumber(0, 7);
  cells.printDoubles(doubles, true);
  expect([0, 1, 2].map((row) => cells.text(row))).toEqual(['7', 'Infinity', '-Infinity']);
});

test('scaled integers are printed with all their places', () => {
  const integer = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-2000n, 2000n));
  const property = fc.asyncProperty(fc.array(integer), fc.nat(38), async (some, scale) => {
    const values = [...some, -(2n ** 63n), 0n, 10n ** 18n - 1n, 10n ** 18n];
    const integers = new BigInt64Array(heap.buffer, region.reserve(values.length * 8), values.length);
    integers.set(values);
    cells.reset(values.length).printScaled(integers, scale);
    expect(values.map((_, row) => cells.text(row))).toEqual(
      values.map((units) => formatRounded({ units, scale }, scale)),
    );
  });
  return check('scaled integers', 100, property);
});
