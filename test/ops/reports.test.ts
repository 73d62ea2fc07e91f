// Holds joins, sequences, subtotals and sessions to plain models, in every way of running.
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../fuzz/check';
import { folderWith, inEveryWay, kvagg } from '../support/command';
import { csvOf, jsonLines } from '../support/in-process';

const key = fc.constantFrom('a', 'b', '07', '007', 'x,y', 'é', 'line\nbreak', null);
/** In hundredths, so that the models can add them exactly. */
const cents = fc.option(fc.integer({ min: -9999, max: 9999 }), { freq: 6 });
const records = fc.array(fc.record({ g: key, k: key, v: cents, minute: fc.integer({ min: 0, max: 300 }) }), {
  minLength: 2,
  maxLength: 40,
  size: 'max',
});

const cell = (text) => (text === null ? '' : `"${text}"`);
const timeOf = (minute) => new Date(Date.UTC(2024, 2, 4, 0, minute)).toISOString().replace('.000', '');
const inputOf = (rows) =>
  csvOf(
    'g,k,v,ts',
    rows.map(({ g, k, v, minute }) => [cell(g), cell(k), v === null ? '' : (v / 100).toFixed(2), timeOf(minute)]),
  );
const sumOf = (rows) => rows.reduce((sum, { v }) => sum + (v ?? 0), 0) / 100;

function groupsOf(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return [...groups];
}

/** The rows of a job, which threads, spilling, a cache and, for groups, saved state must all give alike. */
async function rowsOf(cwd, rows, grouping, shaping = []) {
  const half = rows.length >> 1;
  writeFileSync(`${cwd}/1.csv`, inputOf(rows.slice(0, half)));
  writeFileSync(`${cwd}/2.csv`, inputOf(rows.slice(half)));
  const printing = [...shaping, '-f', 'jsonl', '-q'];
  const job = [...grouping, ...printing, '1.csv', '2.csv'];
  const { code, stdout, stderr } = await inEveryWay(job, { cwd });
  expect([code, stderr]).toEqual([0, '']);
  if (!grouping.includes('--select')) {
    const saved = await Promise.all(['1.csv', '2.csv'].map((file) => kvagg([...grouping, '--partial', file], { cwd })));
    const input = Buffer.concat(saved.map(({ bytes }) => bytes));
    const others = [kvagg(['--merge', ...printing], { input }), kvagg([...job, '--cache', 'cache'], { cwd })];
    for (const other of await Promise.all(others)) expect(other.stdout).toBe(stdout);
  }
  return jsonLines(stdout);
}

test.concurrent('a join keeps every record once, with the row of its key', (context) => {
  const cwd = folderWith(context);
  const table = fc.uniqueArray(fc.tuple(key, fc.constantFrom('north', 'south', null)), { selector: ([id]) => id });
  return check(
    'joins',
    10,
    fc.asyncProperty(records, table, async (rows, pairs) => {
      // A row that stands twice with the same values is no conflict.
      const lines = [...pairs, ...pairs.slice(0, 1)].map(([id, region]) => [cell(id), cell(region), 1]);
      writeFileSync(`${cwd}/t.csv`, csvOf('id,region,n', lines));
      const regionOf = ({ k }) => (k === null ? null : (new Map(pairs).get(k) ?? null));
      const join = ['--join', 't.csv', '--on', 'k=id'];
      expect(await rowsOf(cwd, rows, [...join, '--by', 'region', '--count', '--sum', 'v'])).toEqual(
        groupsOf(rows, regionOf).map(([region, members]) => ({ region, count: members.length, sum_v: sumOf(members) })),
      );
      expect(await rowsOf(cwd, rows, [...join, '--select', 'k,region'])).toEqual(
        rows.map((row) => ({ k: row.k, region: regionOf(row) })),
      );
    }),
  );
});

test.concurrent('sequences run down the rows of each series', (context) => {
  const cwd = folderWith(context);
  return check(
    'sequences',
    15,
    fc.asyncProperty(records, fc.integer({ min: 1, max: 4 }), async (rows, width) => {
      const sequences = ['--running', 'v', '--change', 'v', '--growth', 'v', '--moving', `v:${width}`];
      const job = ['--select', 'g,ts,v', ...sequences, '--within', 'g', '--sort', 'ts'];
      const sorted = rows.toSorted((a, b) => a.minute - b.minute);
      const expected = sorted.map(({ g, v }, index) => {
        const series = sorted.slice(0, index + 1).filter((row) => row.g === g);
        const before = series.at(-2)?.v ?? null;
        const window = series.slice(-width).filter((row) => row.v !== null);
        const hasBoth = v !== null && before !== null;
        return {
          g,
          running_v: sumOf(series),
          change_v: hasBoth ? (v - before) / 100 : null,
          growth_v: hasBoth && before !== 0 ? expect.closeTo(((v - before) / Math.abs(before)) * 100, 6) : null,
          moving_v: window.length > 0 ? expect.closeTo(sumOf(window) / window.length, 9) : null,
        };
      });
      expect(await rowsOf(cwd, rows, job)).toMatchObject(expected);
    }),
  );
});

test.concurrent('subtotals are aggregated over the records of each level', (context) => {
  const cwd = folderWith(context);
  const totals = (members) => ({
    sum_v: sumOf(members),
    count_distinct_ts: new Set(members.map(({ minute }) => minute)).size,
    last_ts: timeOf(members.at(-1).minute),
  });
  return check(
    'subtotals',
    12,
    fc.asyncProperty(records, async (rows) => {
      const expected = groupsOf(rows, ({ g }) => g).flatMap(([g, members]) => [
        ...groupsOf(members, ({ k }) => k).map(([k, leaves]) => ({ g, k, ...totals(leaves) })),
        { g, k: 'Total', ...totals(members) },
      ]);
      const job = ['--by', 'g,k', '--sum', 'v', '--count-distinct', 'ts', '--last', 'ts', '--subtotals'];
      expect(await rowsOf(cwd, rows, job)).toEqual([...expected, { g: 'Total', k: null, ...totals(rows) }]);
    }),
  );
});

test.concurrent('a pause as long as the gap starts a session, in whatever order the records come', (context) => {
  const cwd = folderWith(context);
  return check(
    'sessions',
    12,
    fc.asyncProperty(records, fc.constantFrom(1, 20, 45), fc.boolean(), async (rows, gap, needsOrder) => {
      const startOf = (row) => {
        const earlier = rows.filter(({ g, minute }) => g === row.g && minute < row.minute && row.minute - minute < gap);
        return earlier.length === 0 ? row.minute : startOf(earlier.toSorted((a, b) => a.minute - b.minute)[0]);
      };
      const expected = groupsOf(rows, (row) => `${row.g} ${startOf(row)}`).map(([, members]) => ({
        g: members[0].g,
        ts: timeOf(startOf(members[0])),
        sum_v: sumOf(members),
        range_ts: (Math.max(...members.map(({ minute }) => minute)) - startOf(members[0])) * 60,
        ...(needsOrder && { last_ts: timeOf(members.at(-1).minute) }),
      }));
      const job = ['--by', `g,ts:gap=${gap}m`, '--sum', 'v', '--range', 'ts', ...(needsOrder ? ['--last', 'ts'] : [])];
      expect(await rowsOf(cwd, rows, job)).toEqual(expected);
    }),
  );
});
