import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadZstd } from '../../../src/io/codecs/zstd-library';
import { folderWith, resolve } from '../folders';
import { TestReader } from '../reading';

const { compress } = await loadZstd();
// Long enough to go round the ring of slots.
const TEXT = `k,filler\n${Array.from({ length: 6000 }, (_, i) => `é${i},${'x'.repeat(i % 2000)}\n`).join('')}`;
const GZIP = gzipSync(TEXT);

async function read(path: string, hasSpareThread: boolean): Promise<unknown> {
  const test = TestReader.of(['k'], {});
  try {
    await test.reader.open(resolve([path])[0], { hasSpareThread });
    return { items: await test.readUpTo(Infinity), bytes: test.reader.records.rawOffset };
  } catch (error) {
    return (error as Error).message;
  } finally {
    await test.reader.close();
  }
}

test.each<[string, Buffer, string]>([
  ['gzip', GZIP, 'é5999'],
  ['zstd', compress(Buffer.from(TEXT)), 'é5999'],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), 'é5999'],
  ['gzip that is cut short', GZIP.subarray(0, -100), 'the gzip data is cut short'],
  ['gzip that fails before the decoder ends', gzipSync(`j,filler\n${TEXT}`), 'unknown column'],
])('a spare thread changes nothing in reading %s', async (_, bytes, expected) => {
  const path = join(folderWith({ input: bytes }), 'input');
  const alone = await read(path, false);
  expect(JSON.stringify(alone)).toContain(expected);
  expect(await read(path, true)).toEqual(alone);
});
