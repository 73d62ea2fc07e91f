import { execFileSync } from 'node:child_process';
import { createReadStream, existsSync, readdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { aggregate, type Input, type Job, KvaggError, type Options, type Row } from '../src/index';
import { ROOT, scratchFolder } from './cli/checkout';

const PURCHASES = join(ROOT, 'examples/purchases.csv');
const folder = scratchFolder();
const COUNT = [{ op: 'count' }];
const SUM = [{ op: 'sum', of: 'x' }];

async function rowsOf(job: Job, input: Input, options?: Options): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const row of aggregate(job, input, options)) rows.push(row);
  return rows;
}

const streamOf = (...chunks: (string | Buffer)[]): Readable => Readable.from(chunks);

describe('rows', () => {
  it('are grouped and shaped as the command does it', async () => {
    const job: Job = {
      by: [{ column: 'date', bucket: 'month' }],
      aggregates: [
        { op: 'avg', of: 'cost', as: 'mean' },
        { op: 'top', of: 'cost', parameter: 2 },
      ],
      where: 'country != "FI"',
      sort: [{ column: 'mean', descending: true }],
      limit: 2,
    };
    expect(await rowsOf(job, join(ROOT, 'examples/purch*s.csv'))).toEqual([
      { date: '2024-04', mean: 14, top_cost: [14] },
      { date: '2024-03', mean: 9.5, top_cost: [20, 7] },
    ]);
  });

  it('come from a compressed stream that is cut anywhere', async () => {
    const bytes = [...gzipSync('k,x\n東京,1\n,2\n東京,3\n')].map((byte) => Buffer.of(byte));
    expect(await rowsOf({ by: ['k'], aggregates: SUM }, streamOf(...bytes))).toEqual([
      { k: '東京', sum_x: 4 },
      { k: null, sum_x: 2 },
    ]);
  });

  it('come from plain objects, so that one job can feed another', async () => {
    const months = aggregate({ by: ['date:month', 'country'], aggregates: COUNT }, PURCHASES);
    expect(await rowsOf({ aggregates: [{ op: 'max', of: 'count' }] }, months)).toEqual([{ max_count: 2 }]);
    expect(await rowsOf({ aggregates: SUM }, [{ x: 0.1 }, { x: 2n }, {}])).toEqual([{ sum_x: 2.1 }]);
  });

  it('come from the lines of a readline interface', async () => {
    const lines = createInterface({ input: streamOf('1\n2\n3\n') });
    expect(await rowsOf({ aggregates: [{ op: 'sum', of: 'col1' }] }, lines)).toEqual([{ sum_col1: 6 }]);
  });

  it('are records too, with joins and sequences', async () => {
    const table = join(folder, 'regions.csv');
    writeFileSync(table, 'code,region\nFI,north\n');
    const job = {
      select: ['region', 'cost'],
      joins: [{ file: table, on: ['country=code'] }],
      where: 'region',
      sequences: [{ op: 'running', of: 'cost' }],
    };
    expect((await rowsOf(job, PURCHASES)).at(-1)).toEqual({ region: 'north', cost: 30, running_cost: 42.25 });
  });

  it('come from saved state', async () => {
    const state = execFileSync(join(ROOT, 'bin/kvagg.js'), ['--sum', 'x', '--partial'], { input: 'x\n1\n2\n' });
    expect(await rowsOf({ merge: true }, streamOf(state))).toEqual([{ sum_x: 3 }]);
  });

  it('keep as strings the numbers that a double would round', async () => {
    const line = '{"x":[9007199254740993,0.10000000000000000001,1e999,1e-999,0.30000000000000004,1e3,"\\"1e999"]}';
    expect(await rowsOf({ value: 'x' }, streamOf(line))).toEqual([
      { value: ['9007199254740993', '0.10000000000000000001', '1e999', '1e-999', 0.1 + 0.2, 1000, '"1e999'] },
    ]);
    expect(await rowsOf({ aggregates: SUM }, streamOf('x\n0.1\n0.2\n'), { numbersAsText: true })).toEqual([
      { sum_x: '0.3' },
    ]);
  });
});

describe('failures', () => {
  it.each<[Job, Input, string, RegExp]>([
    [{ aggregates: SUM }, PURCHASES, 'usage', /unknown column "x"/],
    [{ aggregates: [{ op: 'sum', of: 'country' }] }, PURCHASES, 'data', /line 2/],
    [{ aggregates: SUM, maxBad: 1 }, streamOf('x\n1\na\nb\n'), 'data', /--max-bad/],
    [{ aggregates: COUNT, wher: 'false' } as Job, PURCHASES, 'usage', /no property "wher"/],
    [{ by: 'country' } as never, PURCHASES, 'usage', /by needs a list/],
    [{ map: () => 1 } as never, PURCHASES, 'usage', /source text/],
    [{ aggregates: COUNT }, [], 'usage', /needs to be a path/],
    [{ aggregates: COUNT }, Readable.from([1]), 'usage', /bytes, text or plain objects/],
  ])('keep their kind: %j', async (job, input, kind, message) => {
    const error = await rowsOf(job, input).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(KvaggError);
    expect(error).toMatchObject({ kind, message: expect.stringMatching(message) });
  });

  it("of the caller's stream are thrown as they are", async () => {
    await expect(rowsOf({ aggregates: COUNT }, createReadStream(join(folder, 'missing')))).rejects.toMatchObject({
      code: 'ENOENT',
    });
  });

  it('that are skipped reach the callback as a note', async () => {
    const notes: string[] = [];
    const options = { onNote: (note: string) => notes.push(note) };
    expect(await rowsOf({ aggregates: SUM, skipBad: true }, streamOf('x\n1\nn/a\n'), options)).toEqual([{ sum_x: 1 }]);
    expect(notes).toEqual([expect.stringContaining('skipped 1 bad row')]);
  });
});

describe('stopping', () => {
  it('reads no further than the caller has come, and closes the stream on break', async () => {
    let chunks = 0;
    const endless = new Readable({ read: () => endless.push(`${chunks++},1\n`.repeat(20_000)) });
    for await (const row of aggregate({ value: 'col1' }, endless)) {
      expect(row).toEqual({ value: 0 });
      await sleep(500);
      break;
    }
    expect(chunks).toBeLessThan(20);
    expect(endless.destroyed).toBe(true);
  });

  it.each<[string, Job, Input]>([
    ['a silent stream', { aggregates: COUNT }, new PassThrough()],
    [
      'a mapper that never returns',
      { map: '() => { for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); }' },
      PURCHASES,
    ],
  ])('aborts on %s', async (_name, job, input) => {
    const signal = AbortSignal.timeout(500);
    await expect(rowsOf(job, input, { signal })).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  it.skipIf(!existsSync('/proc/self/fd'))('closes the input and the temporary files on break', async () => {
    const path = join(folder, 'keys.csv');
    writeFileSync(path, `k\n${Array.from({ length: 200_000 }, (_, i) => i).join('\n')}`);
    const openFiles = (): string[] =>
      readdirSync('/proc/self/fd')
        .filter((fd) => existsSync(`/proc/self/fd/${fd}`))
        .map((fd) => readlinkSync(`/proc/self/fd/${fd}`))
        .filter((target) => target.startsWith(folder));
    const rows = aggregate({ by: ['k'], aggregates: COUNT, memory: 2 ** 20, tempDir: folder }, path);
    await rows.next();
    expect(openFiles().sort()).toEqual([expect.stringContaining('.tmp'), path]);
    await rows.return();
    expect(openFiles()).toEqual([]);
  });
});

describe('the built package', () => {
  const run = (script: string): string =>
    execFileSync(process.execPath, ['--input-type=module', '--eval', script], {
      cwd: ROOT,
      encoding: 'utf8',
      timeout: 30_000,
    });

  it('is the same by import and require, and loads no kernel', () => {
    const script = `
      import { createRequire } from 'node:module';
      delete globalThis.WebAssembly;
      const [imported, required] = [await import('kvagg'), createRequire(process.cwd() + '/')('kvagg')];
      console.log(Object.keys(required).join(), imported.KvaggError === required.KvaggError);`;
    expect(run(script)).toBe('KvaggError,aggregate,watch true\n');
  });

  it('lets the process end when a loop is abandoned', () => {
    const script = `
      import { aggregate } from 'kvagg';
      async function* endless() { for (;;) yield 'a\\n'.repeat(50000); }
      console.log((await aggregate({ value: 'line' }, endless()).next()).value);`;
    expect(run(script)).toBe("{ value: 'a' }\n");
  });
});
