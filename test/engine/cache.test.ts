import { readdirSync, readFileSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { untilCacheable } from '../support/cacheable';
import { folderWith, kvagg } from '../support/command';

/** Checks a cached run against a full one, and gives how many files came from the cache. */
async function cachedFiles(cwd, job, input) {
  await untilCacheable(cwd);
  const full = await kvagg(`${job} -q`, { cwd, input });
  const cached = await kvagg(`${job} -q --cache cache --stats`, { cwd, input });
  expect([cached.code, cached.stdout]).toEqual([0, full.stdout]);
  return JSON.parse(cached.stderr).cachedFiles;
}

describe.concurrent('the cache', () => {
  const files = { 'in-1': 'k,v\nb,1\na,2\n', 'in-2': 'k,v\na,20\nc,x\n', 'in-3': 'k,v\nd,300\na,4\n' };
  const job = '--by k --sum v --collect v --skip-bad in-*';

  test('follows new, rewritten and deleted files', async (context) => {
    const cwd = folderWith(context, files);
    utimesSync(join(cwd, 'in-2'), 1000, 1000);
    expect(await cachedFiles(cwd, job)).toBe(0);
    writeFileSync(join(cwd, 'in-0'), 'k,v\nd,5\n');
    expect(await cachedFiles(cwd, job)).toBe(3);
    writeFileSync(join(cwd, 'in-2'), files['in-2'].replace('20', '70'));
    utimesSync(join(cwd, 'in-2'), 1000, 1000);
    rmSync(join(cwd, 'in-1'));
    expect(await cachedFiles(cwd, job)).toBe(2);
    expect(readdirSync(join(cwd, 'cache'))).toHaveLength(3);
  });

  test('recomputes a damaged entry, and all of them for another job', async (context) => {
    const cwd = folderWith(context, files);
    await cachedFiles(cwd, job);
    const entry = join(cwd, 'cache', readdirSync(join(cwd, 'cache'))[0]);
    truncateSync(entry, statSync(entry).size - 1);
    expect(await cachedFiles(cwd, job)).toBe(2);
    expect(await cachedFiles(cwd, `${job} --sort k --limit 2`)).toBe(3);
    expect(await cachedFiles(cwd, `${job} --null x`)).toBe(0);
  });

  test('reads an entry too large to hold, and recomputes it if its end is damaged', async (context) => {
    const lines = Array.from({ length: 90_000 }, (_, i) => `${i}`.padEnd(100, 'x'));
    const cwd = folderWith(context, { 'in-1': 'a\n', 'in-2': lines.join('\n'), 'in-3': 'b\n' });
    const large = '--count-distinct col1 --last col1 --no-header in-*';
    await cachedFiles(cwd, large);
    expect(await cachedFiles(cwd, large)).toBe(3);
    const entries = readdirSync(join(cwd, 'cache')).map((name) => join(cwd, 'cache', name));
    const [entry] = entries.filter((path) => statSync(path).size > 2 ** 23);
    truncateSync(entry, statSync(entry).size - 1);
    expect(await cachedFiles(cwd, large)).toBe(2);
  });

  test('notices a change in a module that the mapper imports', async (context) => {
    const mapper = "import { weight } from './weight.mjs'; export default (line) => [line[0], weight];";
    const cwd = folderWith(context, { ...files, 'map.mjs': mapper, 'weight.mjs': 'export const weight = 1;' });
    const mapped = '--map map.mjs --sum value in-*';
    await cachedFiles(cwd, mapped);
    expect(await cachedFiles(cwd, mapped)).toBe(3);
    writeFileSync(join(cwd, 'weight.mjs'), 'export const weight = 2;');
    expect(await cachedFiles(cwd, mapped)).toBe(0);
  });

  test('keeps rejects, still enforces --max-bad, and never keeps standard input', async (context) => {
    const cwd = folderWith(context, files);
    const rejecting = '--sum v --rejects bad in-* -';
    await cachedFiles(cwd, rejecting, 'k,v\na,1\n');
    const rejects = readFileSync(join(cwd, 'bad'), 'utf8');
    expect(await cachedFiles(cwd, rejecting, 'k,v\na,9\n')).toBe(3);
    expect([readFileSync(join(cwd, 'bad'), 'utf8'), JSON.parse(rejects).text]).toEqual([rejects, 'c,x']);
    expect((await kvagg(`${rejecting} --max-bad 0 --cache cache`, { cwd })).code).toBe(1);
  });
});
