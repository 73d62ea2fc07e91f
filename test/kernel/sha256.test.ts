import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { sha256 } from '../../src/kernel/sha256';

const bytesOf = (length) => Buffer.from(Array.from({ length }, (_, i) => i * 167 + length));
const expected = (bytes) => createHash('sha256').update(bytes).digest('hex');

test('every length of padding hashes as in Node, however the bytes are divided', () => {
  for (const length of [...Array(260).keys(), 1023, 1024, 1025, 70_000]) {
    const bytes = bytesOf(length);
    const parts = [bytes.subarray(0, length >> 2), bytes.subarray(length >> 2)];
    expect(sha256(parts).toString('hex'), `${length} bytes`).toBe(expected(bytes));
  }
});

test('a digest outlives later ones, on both sides of the hand-over to Node', () => {
  const inputs = [5, 1 << 20, 1 << 20, 2000, 7].map(bytesOf);
  const digests = inputs.map((bytes) => sha256([bytes]));
  expect(digests.map((digest) => digest.toString('hex'))).toEqual(inputs.map(expected));
});
