import fc from 'fast-check';
import { expect, it } from 'vitest';
import { type Cell, shape, sortBy, total } from './tables';

const pivot = true;
const purchases: Cell[][] = [
  ['u2', 'US', 9],
  ['u1', 'JP', 4],
  ['u2', 'JP', 12],
];

it('makes columns and rows in the order first seen', async () => {
  expect(await shape('user,country|sum', purchases, { pivot })).toEqual(['user,US,JP', 'u2,9,12', 'u1,-,4']);
});

it('names columns by value and aggregate when there are several, and needs no other key', async () => {
  const rows = [
    ['US', 1, 2],
    [null, 3, 4],
  ];
  expect(await shape('country|count,sum', rows, { pivot, precision: 1 })).toEqual([
    'US_count,US_sum,null_count,null_sum',
    '1,2.0,3,4.0',
  ]);
});

it('takes 1 and "1" for one key', async () => {
  const rows = [
    [1, 2, 5],
    ['1', 3, 6],
    [null, '2', 7],
  ];
  expect(await shape('a,b|sum', rows, { pivot })).toEqual(['a,2,3', '1,5,6', '-,7,-']);
});

it('lets the other flags name the new columns, and pivots the totals', async () => {
  const rows: Cell[][] = [[total, 'JP', 16], ...purchases, [total, 'US', 9]];
  const flags = { pivot, totals: true, share: ['JP'], having: 'row["JP"] > 1', sort: sortBy('JP') };
  expect(await shape('user,country|sum', rows, flags)).toEqual([
    'user,US,JP,share_JP',
    'u1,-,4,25',
    'u2,9,12,75',
    'Total,9,16,100',
  ]);
});

it('reports a name that the data does not hold, unless there is no data', async () => {
  const flags = { pivot, sort: sortBy('FI') };
  await expect(shape('user,country|sum', purchases, flags)).rejects.toThrow(/--sort.*"FI".*"US"/);
  expect(await shape('user,country|sum', [], flags)).toEqual(['user']);
});

it.each([
  [['user'], '"user"'],
  [[null, 'null'], '"null"'],
])('refuses the values %j, whose names clash', async (values, name) => {
  const rows = values.map((value) => ['u1', value, 1]);
  await expect(shape('user,country|sum', rows, { pivot })).rejects.toThrow(`second column named ${name}`);
});

it('refuses too many columns', async () => {
  const aggregates = Array.from({ length: 1000 }, (_, i) => i);
  const rows = Array.from({ length: 101 }, (_, i) => [`v${i}`, ...aggregates]);
  await expect(shape(`k|${aggregates}`, rows, { pivot })).rejects.toThrow('100,000 columns');
});

it('agrees with nested maps, whatever the memory', async () => {
  const groups = fc.uniqueArray(fc.tuple(fc.nat(40), fc.nat(6)), { selector: String, maxLength: 150, size: 'max' });
  await fc.assert(
    fc.asyncProperty(groups, fc.constantFrom(100, 3000, 1 << 20), async (pairs, workingBytes) => {
      const rows = pairs.map(([key, value], i) => ['k'.repeat(key), `v${value}`, i]);
      const cells = new Map(rows.map(([key, value, sum]) => [`${key},${value}`, sum]));
      const [keys, values] = [0, 1].map((column) => [...new Set(rows.map((row) => row[column]))]);
      const expected = keys.map((key) => [key, ...values.map((value) => cells.get(`${key},${value}`) ?? '-')]);
      expect(await shape('a,b|sum', rows, { pivot }, workingBytes)).toEqual(
        [['a', ...values], ...expected].map(String),
      );
    }),
    { seed: 1, numRuns: 60 },
  );
});
