import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AGGREGATORS } from '../../src/ops/aggregators/registry';
import { csvOf, flagsFor, jsonLines, runHere } from '../support/in-process';

// Quarters are exact in doubles, so plain arithmetic can stand as the oracle.
const cell = fc.option(
  fc.integer({ min: -12, max: 12 }).map((quarters) => quarters / 4),
  { freq: 5 },
);
const rows = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), cell, cell), { maxLength: 25, size: 'max' });
const parts = fc.array(rows, { minLength: 1, maxLength: 3 });

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const meanOf = (values) => total(values) / values.length;
const ascending = (values) => values.toSorted((a, b) => a - b);
const products = (xs, ys) => total(xs.map((x, i) => (x - meanOf(xs)) * (ys[i] - meanOf(ys))));
const spread = (xs, ys, lost) => (xs.length > lost ? products(xs, ys) / (xs.length - lost) : Number.NaN);
const occurrences = (values, value) => values.filter((other) => other === value).length;

function percentile(values, percent) {
  const [sorted, at] = [ascending(values), ((values.length - 1) * percent) / 100];
  return sorted[Math.floor(at)] + (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) * (at % 1);
}

/** Each is given the group's rows, its values of x, and the x and y of the rows that have both. */
const ORACLES = {
  count: ({ all }) => all.length,
  'count-per-element': ({ all }) => all.length,
  'count-of': ({ xs }) => xs.length,
  'count-distinct': ({ xs, ys }) => new Set(xs.map((x, i) => `${x} ${ys[i]}`)).size,
  'approx-distinct': (group) => ORACLES['count-distinct'](group),
  sum: ({ values }) => total(values),
  mean: ({ values }) => meanOf(values),
  'weighted-mean': ({ xs, ys }) => total(xs.map((x, i) => x * ys[i])) / total(ys),
  min: ({ values }) => Math.min(...values),
  max: ({ values }) => Math.max(...values),
  range: ({ values }) => (values.length > 0 ? Math.max(...values) - Math.min(...values) : Number.NaN),
  argmin: ({ xs, ys }) => xs[ys.indexOf(Math.min(...ys))],
  argmax: ({ xs, ys }) => xs[ys.indexOf(Math.max(...ys))],
  top: ({ values }) => ascending(values).reverse().slice(0, 3),
  bottom: ({ values }) => ascending(values).slice(0, 3),
  var: ({ values }) => spread(values, values, 1),
  stddev: ({ values }) => Math.sqrt(spread(values, values, 1)),
  'var-pop': ({ values }) => spread(values, values, 0),
  'stddev-pop': ({ values }) => Math.sqrt(spread(values, values, 0)),
  cov: ({ xs, ys }) => spread(xs, ys, 1),
  corr: ({ xs, ys }) => products(xs, ys) / Math.sqrt(products(xs, xs) * products(ys, ys)),
  median: ({ values }) => percentile(values, 50),
  percentile: ({ values }) => percentile(values, 3),
  quantiles: ({ values }) =>
    values.length === 0 ? [] : [0, (values.length - 1) >> 1, -1].map((rank) => ascending(values).at(rank)),
  first: ({ values }) => values[0],
  last: ({ values }) => values.at(-1),
  mode: ({ values }) => values.toSorted((a, b) => occurrences(values, b) - occurrences(values, a))[0],
  collect: ({ values }) => values,
  'collect-set': ({ values }) => [...new Set(values)],
};
const IN_DOUBLES = /^(var|stddev|cov|corr|percentile)/;

function expectedOf(flag, table) {
  return [...new Set(table.map(([key]) => key))].map((key) => {
    const all = table.filter((row) => row[0] === key);
    const both = all.filter(([, x, y]) => x !== null && y !== null);
    const values = all.map(([, x]) => x).filter((x) => x !== null);
    const result = JSON.parse(
      JSON.stringify(ORACLES[flag]({ all, values, xs: both.map(([, x]) => x), ys: both.map(([, , y]) => y) }) ?? null),
    );
    return [key, result !== null && IN_DOUBLES.test(flag) ? expect.closeTo(result, 9) : result];
  });
}

// A description has many rows for a group, and tests of its own.
describe.each(AGGREGATORS.filter(({ flag }) => flag !== 'describe'))('--$flag', (aggregator) => {
  const job = ['--by', 'k', ...flagsFor(aggregator)];
  const resultOf = ({ text }) => jsonLines(text).map(Object.values);

  test('agrees with plain arithmetic, whole and with any split saved, merged, saved again and merged', async () => {
    const property = fc.asyncProperty(parts, fc.boolean(), async (tables, spills) => {
      const resources = spills ? { workingBytes: 1, blockBytes: 16 } : {};
      const expected = expectedOf(aggregator.flag, tables.flat());
      expect(
        resultOf(await runHere([...job, '-f', 'jsonl'], { input: csvOf('k,x,y', tables.flat()), resources })),
      ).toEqual(expected);

      const saved = [];
      for (const table of tables)
        saved.push((await runHere([...job, '--partial'], { input: csvOf('k,x,y', table), resources })).bytes);
      const front = await runHere('--merge --partial', { input: Buffer.concat(saved.slice(0, 2)), resources });
      expect(
        resultOf(
          await runHere('--merge -f jsonl', { input: Buffer.concat([front.bytes, ...saved.slice(2)]), resources }),
        ),
      ).toEqual(expected);
    });
    await fc.assert(property, { seed: 20, numRuns: 6 });
  });
});
