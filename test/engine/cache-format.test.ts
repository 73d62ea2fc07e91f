import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { untilCacheable } from '../support/cacheable';
import { folderWith } from '../support/command';
import { runHere } from '../support/in-process';

const GOLDEN = 'test/fixtures/golden';
const ENTRY = `d07a3606f0f3c1fe-${'0'.repeat(32)}`;

async function cachedJob(context) {
  const folder = folderWith(context, { in: 'k,v\na,1\n' });
  const cache = join(folder, 'cache');
  mkdirSync(cache);
  await untilCacheable(folder);
  const words = [...'--by k --sum v --first v --cache'.split(' '), cache, join(folder, 'in')];
  return {
    cache,
    run: () => runHere(words),
    entries: () => readdirSync(cache).filter((name) => name.endsWith('.kvagg')),
  };
}

test('the cache of an earlier release is rebuilt from its files, and its entries go', async (context) => {
  const { cache, run, entries } = await cachedJob(context);
  copyFileSync(join(GOLDEN, 'cache-entry-v1.kvagg'), join(cache, `${ENTRY}.kvagg`));
  copyFileSync(join(GOLDEN, 'cache-roll-up-v1.kvagg'), join(cache, `${ENTRY}-16-${'0'.repeat(32)}.kvagg`));
  const text = 'k,sum_v,first_v\na,1,1\n';
  expect(await run()).toMatchObject({ text, stats: { cachedFiles: 0 } });
  expect(entries()).toHaveLength(1);
  expect(await run()).toMatchObject({ text, stats: { cachedFiles: 1 } });
});

test('an entry of format version 1 opens whole', async (context) => {
  const { cache, run, entries } = await cachedJob(context);
  await run();
  copyFileSync(join(GOLDEN, 'cache-entry-v1.kvagg'), join(cache, entries()[0]));
  expect(await run()).toMatchObject({ text: 'k,sum_v,first_v\na,10,10\nc,0.5,0.5\n', stats: { cachedFiles: 1 } });
});
