import type { Transform } from 'node:stream';
import type { Internals } from './zlib-internals';
import { MAX_BLOCK_BYTES, type ZstdDecoder } from './zstd-library';

/** Node's own decoder, which it has from 22.15 on. */
export function openNativeDecoder(): ZstdDecoder | undefined {
  const zlib = require('node:zlib') as { createZstdDecompress?(): Transform & Internals };
  const stream = zlib.createZstdDecompress?.().on('error', () => {});
  const write = stream?._handle?.writeSync?.bind(stream._handle);
  const left = stream?._writeState;
  if (!write || !left) return void stream?.destroy();
  const output = Buffer.allocUnsafe(MAX_BLOCK_BYTES + 1);
  return {
    decode(pieces) {
      const input = Buffer.concat(pieces);
      write(0, input, 0, input.length, output, 0, output.length);
      const [free, unread] = left;
      return output.subarray(0, stream.errored || unread > 0 ? 0 : output.length - free);
    },
    close: () => stream.destroy(),
  };
}
