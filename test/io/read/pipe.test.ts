// A pipe's chunks all lie in the same memory, so whatever keeps one must copy it.
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { BIN, folderWith, kvagg, shell, start } from '../../support/command';

const ROWS = Array.from({ length: 60_000 }, (_, i) => `é${i % 7},${(i * 7919) % 100_003}\n`).join('');
const TABLE = `k,v\n${ROWS}`;
const SUM = '--by k --sum v --count';

test.for([
  ['plain text', TABLE, SUM],
  ['gzip', gzipSync(TABLE), SUM],
  ['UTF-16', iconv.encode(TABLE, 'utf16'), SUM],
  ['a code page', iconv.encode(TABLE, 'latin1'), `${SUM} --encoding latin1`],
  ['a footer', `${TABLE}printed today\n`, `${SUM} --skip-footer 1`],
  ['a set of columns, for which the start is read twice', TABLE, '--by k --sum col2..'],
])('a long pipe gives what a file does, with %s', async ([, content, flags], context) => {
  const cwd = folderWith(context, { data: content });
  const { stdout, code } = await kvagg(`${flags} -f csv data`, { cwd });
  expect([code, stdout.trim().split('\n').length]).toEqual([0, 8]);
  const job = `$KVAGG ${flags} -f csv`;
  for (const script of [`cat data | ${job}`, `${job} <(cat data)`])
    expect((await shell(script, { cwd })).stdout).toBe(stdout);
  // Node gives a child a socket.
  expect((await kvagg(`${flags} -f csv`, { input: content })).stdout).toBe(stdout);
});

test('a decoder may hold the first few writes until it knows their byte order', async () => {
  const { child, done } = start(BIN, '--encoding utf32 --by k --sum v -f csv'.split(' '), { input: null });
  await setTimeout(500);
  for (const text of ['k,v\n', 'a,1\n', 'b,2\n', 'a,4\n']) {
    child.stdin.write(iconv.encode(text, 'utf32be'));
    await setTimeout(100);
  }
  child.stdin.end();
  expect((await done).stdout).toBe('k,sum_v\na,5\nb,2\n');
});
