import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { BIN, folderWith, kvagg, shell, start } from '../support/command';

const NUMBERS = Array.from({ length: 100_000 }, (_, i) => i).join('\n');

describe.concurrent('standard output', () => {
  test('closed early is no failure, even while input goes on', async (context) => {
    const cwd = folderWith(context, { in: NUMBERS });
    expect(await shell('"$KVAGG" --key col1 --count in | head -1', { cwd })).toMatchObject({
      code: 0,
      stdout: 'KV{0, 1}\n',
      stderr: '',
    });
    expect(await shell('"$KVAGG" --value col1 < <(yes) | head -1')).toMatchObject({
      code: 0,
      stdout: 'y\n',
      stderr: '',
    });
  });

  test('drained slowly loses nothing', async (context) => {
    expect(
      (await shell('"$KVAGG" --key col1 --count in | (sleep 1; wc -l)', { cwd: folderWith(context, { in: NUMBERS }) }))
        .stdout,
    ).toBe('100000\n');
  });

  test('that is full is an error', async () => {
    expect(await shell('seq 3 | "$KVAGG" --count > /dev/full')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no space left'),
    });
  });
});

test('a run ends with its exit code though a mapper has left a timer running', async (context) => {
  const cwd = folderWith(context, { 'map.mjs': 'setInterval(() => {}, 1000); export default JSON.parse;' });
  const endOf = (input) => kvagg('--map map.mjs --sum value', { cwd, input });
  expect([await endOf('1\n2\n'), await endOf('x\n')]).toMatchObject([{ code: 0, stdout: '3\n' }, { code: 1 }]);
});

describe.concurrent('a run that writes shards', () => {
  async function startWaiting(cwd) {
    const run = start(BIN, ['--count', '-o', 'output', '--rejects', 'bad'], { cwd, input: null });
    await vi.waitUntil(() => readdirSync(cwd).some((name) => name.startsWith('.kvagg-staged')), 60_000);
    return run;
  }

  test.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('leaves nothing behind on %s', async ([signal, code], context) => {
    const cwd = folderWith(context);
    const { child, done } = await startWaiting(cwd);
    child.kill(signal);
    expect((await done).code).toBe(code);
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('keeps a second run out, but not once it is dead', async (context) => {
    const cwd = folderWith(context);
    const { child, done } = await startWaiting(cwd);
    expect((await kvagg('--count -o output', { cwd, input: '1\n' })).code).toBe(75);
    child.kill('SIGKILL');
    await done;
    expect((await kvagg('--count -o output', { cwd, input: '1\n' })).code).toBe(0);
    expect(readFileSync(join(cwd, 'output-00000-of-00001'), 'utf8')).toBe('1\n');
  });

  test('publishes nothing if it fails, not even values that it has streamed', async (context) => {
    const cwd = folderWith(context, { in: `${NUMBERS}\n"` });
    expect((await kvagg('--value col1 in -o day/output', { cwd })).code).toBe(1);
    expect(existsSync(join(cwd, 'day'))).toBe(false);
  });

  test.for(['.csv.gz', '.tsv', '.jsonl.zst', '.json', '.kv'])(
    'reads its %s shards back, the empty ones too',
    async (suffix, context) => {
      const cwd = folderWith(context);
      await kvagg(`--by key --sum v --as value -o output --shards 5 --suffix ${suffix}`, {
        cwd,
        input: 'key,v\n"a, b",1\nc,2\n"a, b",3\n',
      });
      expect(await kvagg('--by key --sum value --sort key output-*', { cwd })).toMatchObject({
        stdout: 'key,sum_value\n"a, b",4\nc,2\n',
        stderr: '',
      });
    },
  );

  test('puts each key in the shard that it always has', async (context) => {
    const cwd = folderWith(context);
    const golden = readFileSync('test/fixtures/golden/shards.csv', 'utf8');
    await kvagg('--by a,b --first shard -o output --shards 7', { cwd, input: golden });
    const { stdout } = await kvagg(
      ['--let', 'found=+file.slice(7, 12)', '--where', 'found === first_shard', '--count', 'output-*'],
      { cwd },
    );
    expect(Number(stdout)).toBe(golden.trim().split('\n').length - 1);
  });
});
