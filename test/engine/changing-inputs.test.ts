import { execFileSync } from 'node:child_process';
import { readdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as listing from '../../src/io/files/listing';
import { openSource } from '../../src/io/read/sources';
import { untilCacheable } from '../support/cacheable';
import { folderWith, kvagg, shell } from '../support/command';
import { runHere } from '../support/in-process';

const ROWS = 3000;
const rows = (value, count = ROWS) => `a,${value}\n`.repeat(count);
/** Stored without compression, so that texts of one length give files of one size. */
const PACKINGS = { plain: (text) => Buffer.from(text), gzip: (text) => gzipSync(text, { level: 0 }) };
const CHANGED = /(in|input) changed while it was being read/;

/** What happens to the file `in`, what `next` holds for that, and the outcome. */
const EVENTS = {
  renamed: ["fs.renameSync('in', 'in.1')", '', ROWS * 10],
  replaced: ["fs.renameSync('next', 'in')", rows(20), ROWS * 10],
  deleted: ["fs.rmSync('in')", '', ROWS * 10],
  'appended to': ["fs.appendFileSync('in', fs.readFileSync('next'))", `${rows(10, 5)}a,1`, ROWS * 10],
  truncated: ["fs.truncateSync('in', 7003)", '', CHANGED],
  'rewritten at its size': ["fs.writeFileSync('in', fs.readFileSync('next'))", rows(20), CHANGED],
  'truncated and regrown': ["fs.writeFileSync('in', fs.readFileSync('next'))", rows(200), CHANGED],
};

/** Acts once, at the main thread's first row. Workers wait for that before they open anything. */
const mapperThat = (action) => `import fs from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  while (!isMainThread && !fs.existsSync('done')) await new Promise((wake) => setTimeout(wake, 5));
  let isDone = fs.existsSync('done');
  export default (line) => {
    if (!isDone) { isDone = true; ${action}; fs.writeFileSync('done', ''); }
    return ['a', Number(line.slice(2))];
  };`;

const SMALL_BLOCKS = { KVAGG_TEST_BLOCK_BYTES: '1024' };
const JOB = '--map map.mjs --sum value';

function expectOutcome(run, outcome) {
  if (outcome === CHANGED) expect(run).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(CHANGED) });
  else expect(run).toMatchObject({ code: 0, stdout: `KV{a, ${outcome}}\n` });
}

// Any two of packing, threads and cache meet in every way.
describe.concurrent.for([
  ['plain', '-j 1'],
  ['plain', '-j 2 --cache cache'],
  ['gzip', '-j 2'],
  ['gzip', '-j 1 --cache cache'],
])('a %s file under %s', ([packing, flags]) => {
  test.for(Object.keys(EVENTS))('is %s while it is read', async (event, context) => {
    const [action, next, outcome] = EVENTS[event];
    const pack = PACKINGS[packing];
    const cwd = folderWith(context, { in: pack(rows(10)), next: pack(next), 'map.mjs': mapperThat(action) });
    await untilCacheable(cwd);
    const env = { ...SMALL_BLOCKS, KVAGG_TEST_SPLIT_BYTES: '4000' };
    expectOutcome(await kvagg(`${JOB} ${flags} in`, { cwd, env }), outcome);
    if (flags.includes('--cache')) expect(readdirSync(join(cwd, 'cache'))).toEqual([]);
  });
});

describe.concurrent('a file', () => {
  test.for(['in', '< in'])('that grows has its half-written line left out: %s', async (input, context) => {
    const mapper = mapperThat("fs.appendFileSync('in', '2')");
    const cwd = folderWith(context, { in: `${rows(10, 100_000)}a,1`, 'map.mjs': mapper });
    expectOutcome(await shell(`$KVAGG ${JOB} ${input}`, { cwd }), 1_000_000);
  });

  test('whose writer may have paused within a line gets a note', async (context) => {
    const cwd = folderWith(context, { log: 'k,v\na,10\na,1', whole: 'k,v\na,10\n', 'one-go': 'k,v\na,100' });
    const later = new Date(Date.now() + 10_000);
    for (const name of ['log', 'whole']) utimesSync(join(cwd, name), later, later);
    const run = await kvagg('--sum v one-go whole log', { cwd });
    expect(run.stdout).toBe('121\n');
    expect(run.stderr).toMatch(/^kvagg: note: log, line 3: .* only part of a line\n$/);
  });

  test('on standard input is watched too', async (context) => {
    const cwd = folderWith(context, { in: rows(10), 'map.mjs': mapperThat("fs.truncateSync('in', 7003)") });
    expectOutcome(await shell(`$KVAGG ${JOB} < in`, { cwd, env: SMALL_BLOCKS }), CHANGED);
  });

  test('among more than can be held open fails the run if it is replaced', async (context) => {
    const cwd = folderWith(context, { in: rows(10), next: rows(20, ROWS + 1) });
    await untilCacheable(cwd);
    for (let i = 0; i < 300; i++) writeFileSync(join(cwd, `day-${i}`), 'a,1\n');
    writeFileSync(join(cwd, 'map.mjs'), mapperThat("fs.renameSync('next', 'in')"));
    const run = () => shell(`ulimit -n 128; $KVAGG ${JOB} -j 1 'day-*' in`, { cwd });
    expectOutcome(await run(), CHANGED);
    expectOutcome(await run(), 300 + 20 * (ROWS + 1));
  });
});

test.for([false, true])(
  'logs that rotate while they are listed fail the run; cached: %s',
  async (isCached, context) => {
    const folder = folderWith(context, { log: 'k,v\na,1\n', 'log.1': 'k,v\na,20\n' });
    const [log, older] = [join(folder, 'log'), join(folder, 'log.1')];
    const words = ['--sum', 'v', log, older, ...(isCached ? ['--cache', join(folder, 'cache')] : [])];
    await untilCacheable(folder);
    expect((await runHere(words)).text).toBe('21\n');
    const { listFiles } = listing;
    const spy = vi.spyOn(listing, 'listFiles').mockImplementationOnce((...given) => {
      const files = listFiles(...given);
      renameSync(log, older);
      writeFileSync(log, 'k,v\na,300\n');
      return files;
    });
    onTestFinished(() => spy.mockRestore());
    await expect(runHere(words)).rejects.toThrow(/log changed while it was being read \(it was replaced\)/);
  },
);

test.for(['in.gz', 'in.zst'])('%s of no bytes is cut short', async (name, context) => {
  const path = join(folderWith(context, { [name]: '' }), name);
  await expect(runHere(['--count', path])).rejects.toThrow(`${name}: the compressed data is cut short`);
});

describe('a FIFO without a writer', () => {
  function fifo(context) {
    const path = join(folderWith(context), 'in');
    execFileSync('mkfifo', [path]);
    return path;
  }

  test('is waited for', async (context) => {
    const path = fifo(context);
    const run = runHere(['--sum', 'v', path]);
    await sleep(100);
    await shell(`printf 'v\\n7\\n' > ${path}`);
    expect((await run).text).toBe('7\n');
  });

  test.runIf(process.platform === 'linux')('can be given up', async (context) => {
    const source = openSource({ path: fifo(context), size: -1 }, {});
    const refusal = expect(source.read(0, 1, 0)).rejects.toThrow(/cannot read/);
    await sleep(100);
    await source.close();
    await refusal;
  });
});
