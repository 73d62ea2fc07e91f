import { expect, test } from 'vitest';
import { CACHED_KEYS } from '../../src/kernel/layout';
import { runHere } from '../support/in-process';

const KEYS = CACHED_KEYS + 4000;
/** Ordinary, null, enough to overflow fixed point, too long for it, and too long for the kernel. */
const AMOUNTS = [7n, null, 999_999_999_999_999_999n, -3n, 10n ** 25n + 1n, 10n ** 50n + 1n];

/** Every key comes once, and then a few of them come often, between keys that are still new. */
const rows = Array.from({ length: KEYS + 30_000 }, (_, row) => ({
  key: row < KEYS || row % 5 === 0 ? row : row % 499,
  amount: AMOUNTS[row % AMOUNTS.length],
}));

test.each([
  ['text', (key) => `"k${key}"`],
  ['JSON lists', (key) => `[${key}]`],
])('sums stay exact in a table too large for the cache, with %s as keys', async (_, spell) => {
  const sums = new Map();
  for (const { key, amount } of rows) sums.set(key, (sums.get(key) ?? 0n) + (amount ?? 0n));
  const total = [...sums.values()].reduce((a, b) => a + b);
  const input = rows.map(({ key, amount }) => `{"key":${spell(key)},"amount":${amount}}\n`).join('');

  const { text } = await runHere('--by key --sum amount --count --totals -f csv', {
    input,
    resources: { blockBytes: 1 << 16 },
  });

  const results = text.trimEnd().split('\n').slice(1);
  expect(results.map((line) => BigInt(line.split(',')[1]))).toEqual([...sums.values(), total]);
  expect(results.at(-1)).toMatch(new RegExp(`,${rows.length}$`));
});
