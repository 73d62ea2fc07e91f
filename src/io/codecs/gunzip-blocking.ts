import type { Gunzip } from 'node:zlib';
import { gunzip, gzipFailure } from './gunzip';
import { type Refusal, TRAILING_BYTES } from './refusal';
import type { Internals } from './zlib-internals';

const OUTPUT_BYTES = 1 << 18;
const NOTHING = new Uint8Array(0);

/** Inflates a chunk, and then gives the part of it that zlib would not take. */
type Inflate = (chunk: Uint8Array, flush: number) => Generator<Uint8Array, Uint8Array>;

function blockingInflate(inflater: Gunzip & Internals, refusal: Refusal): Inflate | undefined {
  const { _handle: handle, _writeState: left } = inflater;
  const write = handle?.writeSync?.bind(handle);
  if (!write || !left) return undefined;
  const output = Buffer.allocUnsafe(OUTPUT_BYTES);
  return function* (chunk, flush) {
    for (let rest = chunk; ; ) {
      write(flush, rest, 0, rest.length, output, 0, OUTPUT_BYTES);
      if (inflater.errored) throw gzipFailure(inflater.errored, refusal);
      const [free, unread] = left;
      rest = rest.subarray(rest.length - unread);
      if (free < OUTPUT_BYTES) yield output.subarray(0, OUTPUT_BYTES - free);
      if (free > 0) return rest;
    }
  };
}

/** Does what `gunzip` does, with less work in all, but on this thread alone. */
export async function* gunzipBlocking(chunks: AsyncIterable<Uint8Array>, refusal: Refusal): AsyncGenerator<Uint8Array> {
  const { createGunzip, constants } = require('node:zlib') as typeof import('node:zlib');
  const inflater = createGunzip().on('error', () => {});
  const inflate = blockingInflate(inflater, refusal);
  try {
    if (!inflate) return yield* gunzip(chunks, refusal);
    let isPadding = false;
    for await (const chunk of chunks) {
      // Node stops at a zero byte after a member.
      const rest: Uint8Array = isPadding ? chunk : yield* inflate(chunk, constants.Z_SYNC_FLUSH);
      if (rest.some((byte) => byte !== 0)) throw refusal(TRAILING_BYTES);
      isPadding ||= rest.length > 0;
    }
    if (!isPadding) yield* inflate(NOTHING, constants.Z_FINISH);
  } finally {
    inflater.destroy();
  }
}
