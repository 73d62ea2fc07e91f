import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../fuzz/check';
import { csvOf, runHere } from '../support/in-process';

const KEYS = [
  fc.nat(40).map((n) => `k${n}`),
  fc.integer({ min: 1, max: 28 }).map((day) => `Mar ${day} 2024`),
  fc.oneof(
    { arbitrary: fc.integer({ min: 1, max: 28 }).map((day) => `Mar ${day} 2024`), weight: 20 },
    fc.constantFrom('x', '03/04/2024', ''),
  ),
];
const value = fc.constantFrom('', '1', '1', '2', '-3', '0.1', '9007199254740992', '9007199254740993');
const records = fc
  .constantFrom(...KEYS)
  .chain((key) => fc.array(fc.tuple(key, value), { minLength: 30, maxLength: 90 }));
const sorts = fc.constantFrom('-count', 'count,k', '-sum_v,-k', 'mean_v', '-mean_v,count,k');

test('the first few groups, their notes and the count of groups are those of a full sort', () =>
  check(
    'contenders',
    60,
    fc.asyncProperty(records, sorts, fc.integer({ min: 1, max: 4 }), async (rows, sort, limit) => {
      const [job, input] = [`--by k --count --sum v --mean v --sort ${sort}`, csvOf('k,v', rows)];
      const full = await runHere(job, { input });
      const cut = await runHere(`${job} --limit ${limit}`, { input, resources: { workingBytes: 1, blockBytes: 64 } });
      expect([cut.text, cut.notes, cut.stats.groups]).toEqual([
        `${full.text
          .trim()
          .split('\n')
          .slice(0, limit + 1)
          .join('\n')}\n`,
        full.notes,
        full.stats.groups,
      ]);
    }),
  ));
