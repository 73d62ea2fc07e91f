import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { TestReader, valuesOf } from '../reading';
import { kvagg } from '../running';

function* endless(start: string | Uint8Array, repeated: Uint8Array): Iterable<Uint8Array> {
  yield Buffer.from(start);
  for (;;) yield repeated;
}

const letters = Buffer.alloc(1 << 16, 'x');

describe('a record', () => {
  test.each<[string, string, Uint8Array, string[]]>([
    ['a first line', '', letters, []],
    ['a CSV row', 'k,v\na,1\n', letters, []],
    ['a quoted cell of many lines', 'k,v\na,"', Buffer.alloc(1 << 16, 'abc\n'), []],
    ['a quoted cell with an escape', 'k,v\na,"', Buffer.alloc(1 << 16, 'a\\"\n'), ['--escape', '\\']],
    ['a JSON line', '{"v":1}\n{"v":"', letters, []],
    ['an element of a JSON array', '[{"v":"', letters, []],
    ['a KV line', 'KV{a, 1}\nKV{a, ', letters, []],
    ['a footer', 'k,v\na,1\n', letters, ['--skip-footer', '1']],
  ])('that never ends is refused, even with --skip-bad: %s', async (_, start, repeated, flags) => {
    const run = kvagg(['--count', '--skip-bad', '--max-record', '1M', ...flags], endless(start, repeated));
    await expect(run).rejects.toThrow(/longer than 1048576 bytes.*--max-record/);
  });

  test('of 64 MiB is the default limit, in gzip too', async () => {
    const run = kvagg(['--count'], endless(gzipSync('k,v\n'), gzipSync(Buffer.alloc(1 << 22, 'x'))));
    await expect(run).rejects.toThrow('longer than 67108864 bytes');
  });

  test.each([
    ['k,value\r\n', '_,1', '\r\n'],
    ['k,value\n', '"\n_",1', ''],
    ['', '{"k":"_","value":1}', '\n'],
    ['[', '{"k":"_","value":1}', ']'],
    ['', 'KV{_, 1}', '\n'],
  ])('may be as long as the limit and no longer: %j %j', async (before, record, after) => {
    const sumOf = (length: number): Promise<string> =>
      kvagg(
        ['--sum', 'value', '--max-record', '300000'],
        before + record.replace('_', 'x'.repeat(length - record.length + 1)) + after,
      );
    expect(await sumOf(300_000)).toBe('1\n');
    await expect(sumOf(300_001)).rejects.toThrow('--max-record');
  });
});

test.each([
  ['the first row', '', []],
  ['a later row', '1\n'.repeat(100), []],
  ['a row with an escape', '1\n'.repeat(100), ['--escape', '\\']],
])('%s may have 100,000 columns and no more', async (_, before, flags) => {
  const countOf = (columns: number): Promise<string> =>
    kvagg(['--count-of', 'col100000', '--ragged', '-d', ',', ...flags], `${before}${'1,'.repeat(columns - 1)}1\n`);
  expect(await countOf(100_000)).toBe('1\n');
  for (const columns of [100_001, 1_000_000]) await expect(countOf(columns)).rejects.toThrow('100000 columns');
});

test.each(['_\n', '[_]'])('JSON may be 512 deep and no deeper, in %j', async (frame) => {
  const sumOf = (depth: number): Promise<string> =>
    kvagg(
      ['--sum', 'v', '--skip-bad'],
      frame.replace('_', `{"v":1,"x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`),
    );
  expect(await sumOf(512)).toBe('1\n');
  for (const depth of [513, 100_000]) await expect(sumOf(depth)).rejects.toThrow('512 deep');
});

test.each([
  ['9'.repeat(1000), '9'.repeat(1000), '9'.repeat(1001)],
  ['1e1000', `1${'0'.repeat(1000)}`, '1e1001'],
  ['1e-1000', `0.${'0'.repeat(999)}1`, '1e-1001'],
])('a number may reach its limit and no further (%#)', async (within, sum, past) => {
  expect(await kvagg(['--sum', 'v'], `v\n${within}\n`)).toBe(`${sum}\n`);
  await expect(kvagg(['--sum', 'v'], `v\n${past}\n`)).rejects.toThrow('limit of 1000 digits');
});

test('more empty lines than an index holds are nulls before a row, and nothing after the last', async () => {
  const gap = '\n'.repeat(300_000);
  expect(await kvagg(['--count', '--header'], `v\n1\n${gap}2\n${gap}`)).toBe('300002\n');
});

test('the sample grows until the table is in it', async () => {
  const read = async (above: string, column: string): Promise<unknown> =>
    valuesOf(await TestReader.of([column], { comment: '#' }).read(`${above}k;v\na;1\n`));
  expect(await read('#\n\n'.repeat(31).concat('#\n'), 'col2')).toEqual([['1']]);
  expect(await read('Instrument setting\n'.repeat(200), 'v')).toEqual([['1']]);
});
