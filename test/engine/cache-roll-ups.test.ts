import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AGGREGATORS } from '../../src/ops/aggregators/registry';
import { FORCING, folderWith, kvagg } from '../support/command';
import { flagsFor, runHere } from '../support/in-process';
import { settle } from '../support/settle';

const isRollUp = (name) => name.split('-').length === 4;
const numbered = (from, to, contentOf) =>
  Object.fromEntries(Array.from({ length: to - from }, (_, i) => [`in-${from + i}`, contentOf(from + i)]));

describe('a roll-up', () => {
  const files = numbered(10, 30, (i) => `k,v\nk${i % 7},${i}\nk${i % 3},x\n,\n`);
  const job = '--by k --sum v --collect v --totals --rejects bad in-*';

  /** Checks a cached run's results, notes and rejects against a full run's, and gives how many files were cached. */
  async function cachedFiles(cwd, env = {}) {
    await settle(cwd);
    const outcomeOf = async (flags) => {
      const { code, stdout, stderr } = await kvagg(`${job} -j 3 --stats${flags}`, { cwd, env });
      const notes = stderr.trimEnd().split('\n');
      const { rows, badRows, cachedFiles } = JSON.parse(notes.pop());
      return [{ code, stdout, notes, rows, badRows, rejects: readFileSync(join(cwd, 'bad'), 'utf8') }, cachedFiles];
    };
    const [full] = await outcomeOf('');
    const [cached, count] = await outcomeOf(' --cache cache');
    expect(cached).toEqual(full);
    return count;
  }

  const namesIn = (cwd) => readdirSync(join(cwd, 'cache'));
  const coverage = (cwd) =>
    namesIn(cwd)
      .filter(isRollUp)
      .map((name) => Number(name.split('-')[2]));
  const damage = (cwd, names) => {
    for (const name of names) writeFileSync(join(cwd, 'cache', name), 'damaged');
  };

  test.for(Object.entries({ plain: {}, ...FORCING }))(
    'is read in the place of its entries: %s',
    async ([, env], context) => {
      const cwd = folderWith(context, files);
      expect(await cachedFiles(cwd, env)).toBe(0);
      damage(
        cwd,
        namesIn(cwd).filter((name) => !isRollUp(name)),
      );
      writeFileSync(join(cwd, 'in-0'), 'k,v\nfirst,1\nk1,y\n');
      writeFileSync(join(cwd, 'in-9'), 'k,v\nlast,1\nk1,z\n');
      expect(await cachedFiles(cwd, env)).toBe(20);
      expect(coverage(cwd)).toEqual([20]);
    },
  );

  test('is made anew from its entries when one file changes or goes, or it is damaged', async (context) => {
    const cwd = folderWith(context, files);
    await cachedFiles(cwd);
    writeFileSync(join(cwd, 'in-29'), 'k,v\nnew,1\n');
    expect([await cachedFiles(cwd), coverage(cwd)]).toEqual([19, [19]]);
    rmSync(join(cwd, 'in-15'));
    expect([await cachedFiles(cwd), coverage(cwd)]).toEqual([19, [19]]);
    damage(cwd, namesIn(cwd).filter(isRollUp));
    expect([await cachedFiles(cwd), coverage(cwd)]).toEqual([19, [19]]);
    damage(cwd, namesIn(cwd));
    expect(await cachedFiles(cwd)).toBe(0);
    expect([await cachedFiles(cwd), coverage(cwd), namesIn(cwd).length]).toEqual([19, [19], 20]);
  });

  test('takes in the files that have come since, once they are many', async (context) => {
    const cwd = folderWith(context, files);
    await cachedFiles(cwd);
    for (let i = 30; i < 45; i++) writeFileSync(join(cwd, `in-${i}`), `k,v\nk${i},${i}\n`);
    expect([await cachedFiles(cwd), coverage(cwd)]).toEqual([20, [20]]);
    expect([await cachedFiles(cwd), coverage(cwd)]).toEqual([35, [35]]);
  });
});

test('after any history of changes and damage, every aggregator gives what a full run does', async (context) => {
  // The last digits of these depend on how the rows were divided.
  const exact = AGGREGATORS.filter(({ flag }) => !/^(var|stddev|cov|corr|count-per-element)/.test(flag));
  const flags = exact.flatMap((aggregator) => [...flagsFor(aggregator), '--as', aggregator.flag]);
  const row = fc.tuple(fc.constantFrom('a', 'b', 'c', ''), fc.nat(9), fc.nat(3)).map((cells) => `${cells}\n`);
  const content = fc.array(row, { maxLength: 3 }).map((rows) => `k,x,y\n${rows.join('')}`);
  const change = fc.tuple(fc.constantFrom('write', 'write', 'remove', 'damage', 'lose'), fc.nat(49), content);
  let cachedFiles = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(content, { minLength: 40, maxLength: 40 }),
      fc.array(fc.array(change, { maxLength: 2 }), { minLength: 5, maxLength: 5 }),
      async (contents, history) => {
        const folder = folderWith(
          context,
          numbered(10, 50, (i) => contents[i - 10]),
        );
        const cache = join(folderWith(context), 'cache');
        const words = ['--by', 'k', ...flags, folder];
        for (const changes of [[], ...history]) {
          for (const [kind, at, text] of changes) {
            const entries = readdirSync(cache).sort((a, b) => b.length - a.length);
            const entry = join(cache, entries[at % 3 === 0 ? 0 : at % entries.length]);
            if (kind === 'write') writeFileSync(join(folder, `in-${at + 5}`), text);
            if (kind === 'remove') rmSync(join(folder, `in-${at + 5}`), { force: true });
            if (kind === 'damage') writeFileSync(entry, readFileSync(entry).subarray(0, -1));
            if (kind === 'lose') rmSync(entry);
          }
          await settle(folder);
          const cached = await runHere([...words, '--cache', cache]);
          expect(cached.text).toBe((await runHere(words)).text);
          cachedFiles += cached.stats.cachedFiles;
        }
      },
    ),
    { seed: 1, numRuns: 8 },
  );
  expect(cachedFiles).toBeGreaterThan(8 * 5 * 30);
});
