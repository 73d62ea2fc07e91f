import { expect, test } from 'vitest';
import { csvOf, jsonLines, runHere } from '../support/in-process';

test.each([
  ['in memory', {}],
  ['merged from many parts', { workingBytes: 50_000 }],
])('quantiles of a large group are within 1% in rank, %s', async (_, resources) => {
  const count = 300_007;
  const input = csvOf(
    'v',
    Array.from({ length: count }, (_, i) => [(i * 7919) % count]),
  );
  const quantiles = JSON.parse((await runHere('--quantiles v:21', { input, resources })).text);
  expect([quantiles.length, quantiles[0], quantiles[20]]).toEqual([21, 0, count - 1]);
  for (const [i, value] of quantiles.entries()) expect(Math.abs(value / count - i / 20)).toBeLessThan(0.01);
});

test('quantiles are exact for 5,000 values, however they are split', async () => {
  const input = csvOf(
    'v',
    Array.from({ length: 5000 }, (_, i) => [4999 - i]),
  );
  expect((await runHere('--quantiles v:5', { input, resources: { workingBytes: 1, blockBytes: 999 } })).text).toBe(
    '[0, 1249, 2499, 3749, 4999]\n',
  );
});

test('approximate distinct counts have a standard error of at most 1%, and do not depend on the split', async () => {
  const sizes = Array.from({ length: 40 }, (_, i) => 400 + i * i * 30);
  const input = csvOf(
    'k,v',
    sizes.flatMap((size, key) => Array.from({ length: size }, (_, i) => [key, `user${key}-${i}`])),
  );
  const whole = await runHere('--by k --approx-distinct v -f jsonl', { input });
  const squares = jsonLines(whole.text).map((row, i) => (row.approx_distinct_v / sizes[i] - 1) ** 2);
  expect(Math.sqrt(squares.reduce((sum, square) => sum + square) / sizes.length)).toBeLessThan(0.01);
  expect((await runHere('--by k --approx-distinct v -f jsonl', { input, resources: { workingBytes: 1 } })).text).toBe(
    whole.text,
  );
});
