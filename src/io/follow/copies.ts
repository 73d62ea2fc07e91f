// The copies that rotation makes of a log: by copytruncate, and by compressing it.

import { basename, extname } from 'node:path';
import { ByteReader } from '../codecs/byte-reader';
import { refusalFor } from '../codecs/refusal';
import { type Codec, isCompressedPath } from '../codecs/registry';
import { SIGNATURE_BYTES, signatureOf } from '../codecs/signatures';
import { readAt, Trace } from './trace';

export const CHUNK_BYTES = 1 << 18;

const withoutNumbers = (name: string): string => name.replace(/[._-]\d+/g, '');

/** Whether the name is one that rotation could give a copy: `app.log.1`, `app-20240304.log` or `app.log.2.gz`. */
export function isNamedAfter(copyPath: string, originalPath: string): boolean {
  const copy = basename(copyPath);
  const original = basename(originalPath);
  // A rotation may get its next number as it is compressed.
  if (isCompressedPath(copy) && withoutNumbers(basename(copy, extname(copy))) === withoutNumbers(original)) return true;
  const extension = extname(original);
  const stem = basename(original, extension);
  const goesOn = (start: string, how: RegExp) => copy.startsWith(start) && how.test(copy.slice(start.length));
  return goesOn(original, /^[._~-]/) || (goesOn(stem, /^[._-]\d/) && copy.includes(extension, stem.length));
}

export const codecOf = (descriptor: number): Codec | undefined =>
  signatureOf(readAt(descriptor, 0, SIGNATURE_BYTES))?.codec;

export async function* chunksOf(descriptor: number, start: number): AsyncGenerator<Buffer> {
  for (let position = start; ; ) {
    const bytes = readAt(descriptor, position, CHUNK_BYTES);
    if (bytes.length === 0) return;
    position += bytes.length;
    yield bytes;
  }
}

/** As much as can be decompressed so far: the file may still be being written. */
export async function* decompressed(descriptor: number, codec: Codec): AsyncGenerator<Buffer> {
  const input = new ByteReader(chunksOf(descriptor, 0));
  try {
    for await (const bytes of codec.decode(input, refusalFor('', codec.name))) yield Buffer.from(bytes);
  } catch {
    // Damage is reported if the file is read as input.
  } finally {
    await input.close();
  }
}

/** The start of a file's content, past any compression. A plain file is taken to end at `size`. */
export async function traceOfStart(descriptor: number, size = Infinity): Promise<Trace> {
  const codec = codecOf(descriptor);
  const trace = new Trace();
  for await (const bytes of codec ? decompressed(descriptor, codec) : chunksOf(descriptor, 0)) {
    trace.add(codec ? bytes : bytes.subarray(0, size - trace.length));
    if (trace.hasWholeStart || (!codec && trace.length >= size)) break;
  }
  return trace;
}
