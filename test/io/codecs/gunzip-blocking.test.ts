import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeStream } from '../../../src/io/codecs/decode';
import { check } from '../../fuzz/check';

async function outcome(bytes: Buffer, size: number, isAlone: boolean): Promise<string> {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  let text = '';
  try {
    for await (const chunk of decodeStream(chunks(), { name: 'in', isAlone }))
      text += Buffer.from(chunk).toString('latin1');
    return text;
  } catch (error) {
    return (error as Error).message;
  }
}

// The long one fills the output buffer to the byte.
const member = fc.constantFrom('', 'k,v\n', 'x'.repeat(1 << 19)).map((text) => gzipSync(text));
const ending = fc.constantFrom('', '', '\0\0\0', '\0\0text', 'text', '\x1f').map((text) => Buffer.from(text));
const stream = fc
  .tuple(fc.array(member, { minLength: 1, maxLength: 3 }), ending, fc.option(fc.nat(), { freq: 2 }), fc.boolean())
  .map(([members, end, place, cuts]) => {
    const bytes = Buffer.concat([...members, end]);
    if (place === null) return bytes;
    const at = 2 + (place % (bytes.length - 2));
    return cuts ? bytes.subarray(0, at) : bytes.fill(bytes[at] ^ 0x55, at, at + 1);
  });

// The quick way leans on Node's internals. Without them it would be the slow way, and the property would show nothing.
test('gzip that blocks writes into one buffer again and again', async () => {
  const buffers = [];
  const input = (async function* () {
    yield gzipSync('x'.repeat(1 << 22));
  })();
  for await (const chunk of decodeStream(input, { name: 'in', isAlone: true })) buffers.push(chunk.buffer);
  expect(buffers.length).toBeGreaterThan(8);
  expect(new Set(buffers).size).toBe(1);
});

test('gzip gives the same text or the same error, whether it blocks or not', () =>
  check(
    'blocking gunzip',
    80,
    fc.asyncProperty(stream, fc.constantFrom(4, 20, 1 << 16), async (bytes, size) => {
      expect(await outcome(bytes, size, true)).toBe(await outcome(bytes, size, false));
    }),
  ));
