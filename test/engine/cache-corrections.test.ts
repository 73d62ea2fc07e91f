import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { untilCacheable } from '../support/cacheable';
import { folderWith } from '../support/command';
import { runHere } from '../support/in-process';

// The first release wrote an entry for each case in cases.json. It is named for the case and for the job's digest.
const GOLDEN = 'test/fixtures/golden/cache-corrections';
const CASES = JSON.parse(readFileSync(join(GOLDEN, 'cases.json'), 'utf8'));

function plantEntry(name, cache, path) {
  const golden = readdirSync(GOLDEN).find((file) => file.startsWith(`${name}.`));
  const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
  const version = JSON.stringify([path, path, [ino, size, mtimeNs, ctimeNs].map(String)]);
  const digest = createHash('sha256').update(version).digest('hex').slice(0, 32);
  mkdirSync(cache);
  copyFileSync(join(GOLDEN, golden), join(cache, `${golden.split('.')[1]}-${digest}.kvagg`));
}

test.for(CASES)('a released entry, $name, is kept: $isKept', async ({ name, flags, input, isKept }, context) => {
  const folder = folderWith(context, { in: input });
  const [path, cache] = [join(folder, 'in'), join(folder, 'cache')];
  await untilCacheable(folder);
  plantEntry(name, cache, path);
  const words = [...flags.split(' ').map((word) => (word === 'REJECTS' ? join(folder, 'rejects') : word)), path];
  const { text } = await runHere(words);
  const cached = () => runHere([...words, '--cache', cache]);
  expect(await cached()).toMatchObject({ text, stats: { cachedFiles: Number(isKept) } });
  expect(await cached()).toMatchObject({ text, stats: { cachedFiles: 1 } });
  expect(readdirSync(cache).filter((file) => file.endsWith('.kvagg'))).toHaveLength(1);
});
