import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AGGREGATORS } from '../../src/ops/aggregators/registry';
import { untilCacheable } from '../support/cacheable';
import { FORCING, folderWith, kvagg } from '../support/command';
import { flagsFor, runHere } from '../support/in-process';

const numbered = (from, to, contentOf) =>
  Object.fromEntries(Array.from({ length: to - from }, (_, i) => [`in-${from + i}`, contentOf(from + i)]));

test('after any history of changes and damage, every aggregator gives what a full run does', async (context) => {
  // The last digits of these depend on how the rows were divided.
  const exact = AGGREGATORS.filter(({ flag }) => !/^(var|stddev|cov|corr|count-per-element|describe)/.test(flag));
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
            const entries = readdirSync(cache).sort();
            const entry = join(cache, entries[at % entries.length]);
            if (kind === 'write') writeFileSync(join(folder, `in-${at + 5}`), text);
            if (kind === 'remove') rmSync(join(folder, `in-${at + 5}`), { force: true });
            if (kind === 'damage') writeFileSync(entry, readFileSync(entry).subarray(0, -1));
            if (kind === 'lose') rmSync(entry);
          }
          await untilCacheable(folder);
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

test.for(Object.entries({ plain: {}, threads: FORCING.threads }))(
  'a rerun opens only the files that have changed: %s',
  async ([, forcing], context) => {
    const spy = `const fs = require('node:fs');
      const { openSync } = fs;
      fs.openSync = (path, ...rest) => {
        if (/^in-/.test(path)) fs.appendFileSync('opened', path + ' ');
        return openSync(path, ...rest);
      };`;
    const cwd = folderWith(context, { ...numbered(1, 4, (i) => `k,v\na,${i}\nb,1\n`), 'spy.cjs': spy });
    async function run() {
      await untilCacheable(cwd);
      writeFileSync(join(cwd, 'opened'), '');
      const env = { ...forcing, NODE_OPTIONS: `--require ${join(cwd, 'spy.cjs')}` };
      const { stdout } = await kvagg('--sum v -j 3 --cache cache in-*', { cwd, env });
      return [stdout, [...new Set(readFileSync(join(cwd, 'opened'), 'utf8').match(/\S+/g))].sort()];
    }
    expect(await run()).toEqual(['9\n', ['in-1', 'in-2', 'in-3']]);
    expect(await run()).toEqual(['9\n', []]);
    writeFileSync(join(cwd, 'in-2'), 'k,v\na,10\n');
    expect(await run()).toEqual(['16\n', ['in-2']]);
  },
);

test('a mapper without a key groups if its first result is a pair, whichever files are cached', async (context) => {
  const cwd = folderWith(context, { 'in-1': 'a,1\n', 'in-2': 'b,2\n' });
  const words = ['--map', 'line => line.includes(",") ? line.split(",") : line', 'in-*'];
  const cached = async () => {
    await untilCacheable(cwd);
    return kvagg([...words, '--cache', 'cache'], { cwd });
  };
  await cached();
  writeFileSync(join(cwd, 'in-2'), 'value\nb,2\n');
  expect(await cached()).toMatchObject({ code: 0, stdout: (await kvagg(words, { cwd })).stdout });
  rmSync(join(cwd, 'in-1'));
  expect(await cached()).toMatchObject({ code: 2, stderr: expect.stringContaining('returns no pairs') });
});
