import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { ReadOptions } from '../../../src/io/formats/options';
import { check, SEED } from '../../fuzz/check';
import { blockSize, damaged, delimitedSoup, jsonObject, lineEnd, textOf } from '../../fuzz/generators';
import { folderWith, resolve } from '../folders';
import { CELLS, type Item, TestReader } from '../reading';

/** Reads a file in pieces as the engine does: each is entered by a guess, and read again if the last ended elsewhere. */
async function readInPieces(
  test: TestReader,
  path: string,
  cuts: number[],
): Promise<{ items: Item[]; misses: number }> {
  const { reader } = test;
  const [file] = resolve([path]);
  await reader.open(file);
  // One JSON object may be read for an array inside it.
  if (!reader.records.splittable) cuts.length = 0;
  const items = await test.readUpTo(cuts[0] ?? Infinity);
  let [offset, lines, misses] = [reader.records.offset, reader.records.linesRead, 0];
  for (const [i, cut] of cuts.entries()) {
    await reader.open(file);
    await reader.records.enter(cut, false);
    if (reader.records.offset !== offset) {
      misses++;
      await reader.open(file);
      await reader.records.enter(offset, true);
    }
    for (const item of await test.readUpTo(cuts[i + 1] ?? Infinity)) items.push({ ...item, line: lines + item.line });
    [offset, lines] = [reader.records.offset, lines + reader.records.linesRead];
  }
  await reader.close();
  return { items, misses };
}

const cutsAt = (places: number[], size: number): number[] =>
  [...new Set(places.map((place) => 1 + (place % (size || 1))))].sort((a, b) => a - b);

const linesOf = (line: fc.Arbitrary<string>): fc.Arbitrary<string> =>
  fc.array(fc.tuple(fc.constantFrom('', '', '\ufeff', '\n'), line, lineEnd)).map((lines) => lines.flat().join(''));

const withHeader = (header: string): fc.Arbitrary<string> => delimitedSoup.map((text) => `${header}\n${text}`);

test.each<[string, string[], ReadOptions, fc.Arbitrary<string>]>([
  ['CSV without a header', [CELLS], { delimiter: ',', header: false }, delimitedSoup],
  ['CSV with a header and comments', ['k', 'v'], { delimiter: ',', comment: 'a' }, withHeader('k,v')],
  ['CSV of one column', ['k'], { delimiter: ',' }, withHeader('k')],
  ['CSV with an escape', ['k', 'v'], { delimiter: ',', escape: 'a' }, withHeader('k,v')],
  ['JSON lines', ['a'], { from: 'jsonl' }, linesOf(damaged(jsonObject))],
  ['KV text', ['key', 'value'], { from: 'kv' }, linesOf(damaged(fc.constantFrom('KV{a, 1}', 'KV<b, [1, 2]>')))],
])('no cut loses or doubles a row of %s', (name, columns, options, texts) => {
  const path = join(folderWith(), 'input');
  return check(
    `cuts in ${name}`,
    150,
    fc.asyncProperty(texts, fc.array(fc.nat(), { maxLength: 4 }), blockSize, async (text, places, blockBytes) => {
      writeFileSync(path, text);
      const cuts = cutsAt(places, Buffer.byteLength(text));
      const { items } = await readInPieces(TestReader.of(columns, options, blockBytes), path, cuts);
      expect(items).toEqual(await TestReader.of(columns, options).read(text));
    }),
  );
});

test.each(['latin1', 'windows-1252', 'koi8-r'])('a file in %s gives in pieces what a pipe gives', (encoding) => {
  const path = join(folderWith(), 'input');
  const options = { delimiter: ',', header: false, encoding };
  // Windows-1252 has three bytes of UTF-8 for 0x80, and no character for 0x81.
  const texts = textOf(
    ['a', 'some longer ASCII text', '\xe9', '\xe0\xe1\xe2', '\x80', '\x81', ',', '"', '\n', '\r\n'],
    80,
  );
  return check(
    `cuts in ${encoding}`,
    100,
    fc.asyncProperty(texts, fc.array(fc.nat(), { maxLength: 4 }), blockSize, async (text, places, blockBytes) => {
      const bytes = Buffer.from(text, 'latin1');
      writeFileSync(path, bytes);
      const reader = TestReader.of([CELLS], options, blockBytes);
      const { items } = await readInPieces(reader, path, cutsAt(places, bytes.length));
      expect(items).toEqual(await TestReader.of([CELLS], options).read(bytes));
    }),
  );
});

const arrayOfObjects = fc
  .tuple(
    fc.array(fc.oneof(jsonObject, fc.constantFrom('1', '[{},{}]', '{"a":"},{"}'))),
    fc.constantFrom(',', ',\n', '\r\n , '),
  )
  .map(([elements, comma]) => `[${elements.join(comma)}]`);

test('JSON arrays give in pieces what they give whole, or are refused as they are whole', () => {
  const path = join(folderWith(), 'input');
  const texts = damaged(
    fc.array(fc.oneof(arrayOfObjects, arrayOfObjects, jsonObject), { maxLength: 3 }).map((values) => values.join('\n')),
  );
  // The text that a message quotes ends with the block.
  const problemOf = (error: Error): string => error.message.replace(/["'].*/s, '');
  return check(
    'cuts in JSON arrays',
    150,
    fc.asyncProperty(texts, fc.array(fc.nat(), { maxLength: 4 }), blockSize, async (text, places, blockBytes) => {
      writeFileSync(path, text);
      const reader = TestReader.of(['a'], { from: 'json' }, blockBytes);
      const read = (cuts: number[]) => readInPieces(reader, path, cuts).then(({ items }) => items, problemOf);
      expect(await read(cutsAt(places, Buffer.byteLength(text)))).toEqual(await read([]));
    }),
  );
});

test('the guess is right among the inner arrays of a JSON array', async () => {
  const text = JSON.stringify(Array.from({ length: 300 }, (_, a) => ({ a, b: [{ a: '},{' }, { a: 1 }, [2, 3]] })));
  const cuts = Array.from({ length: 50 }, (_, i) => Math.floor(((i + 1) * text.length) / 51));
  const reader = TestReader.of(['a'], { from: 'json' });
  const { items, misses } = await readInPieces(reader, join(folderWith({ input: text }), 'input'), cuts);
  expect([items.length, cuts.length, misses]).toEqual([300, 50, 0]);
});

const prose = textOf(['word ', 'word ', 'more words', ', ', ',', '\n', '\n', '""'], 30);
const quotedRows = fc
  .sample(prose, { seed: SEED, numRuns: 1500 })
  .map((note, i) => `k${i % 7},"${note}",${i}\n`)
  .join('');

test.each<[string, string, string[], ReadOptions]>([
  ['with a header', 'k,note,v\n', ['k', 'v'], {}],
  ['without a header', '', ['col1'], { header: false }],
])('the guess is nearly always right among quoted line ends, %s', async (_, header, columns, options) => {
  const path = join(folderWith({ input: header + quotedRows }), 'input');
  const cuts = Array.from({ length: 200 }, (_, i) => Math.floor(((i + 1) * quotedRows.length) / 201));
  const { items, misses } = await readInPieces(TestReader.of(columns, options), path, cuts);
  expect(items).toHaveLength(1500);
  expect(misses).toBeLessThanOrEqual(4);
});

test('threads that enter inside quotes give the bytes and lines of one thread', () => {
  // The quoted text looks like rows of the table, so that guesses go wrong.
  const text = `k,note,v\n${quotedRows}a,"${'b,x,1\n'.repeat(9000)}",1\nc,"d"e,1\n${quotedRows}`;
  const path = join(folderWith({ input: text }), 'input');
  const run = (threads: string, env = {}): unknown => {
    const words = ['bin/kvagg.js', '--by', 'k', '--collect', 'v', '--last', 'note', '--skip-bad', '-j', threads, path];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, {
      env: { ...process.env, ...env },
      encoding: 'utf8',
    });
    return { status, stdout, stderr };
  };
  const alone = run('1');
  expect(alone).toMatchObject({ status: 0, stderr: expect.stringContaining('skipped 1 bad row') });
  expect(run('4', { KVAGG_TEST_SPLIT_BYTES: '997', KVAGG_TEST_BLOCK_BYTES: '61' })).toEqual(alone);
});
