import type { Gunzip, ZlibOptions } from 'node:zlib';
import { errorCode, messageOf } from '../../common/errors';
import { CUT_SHORT, DAMAGED, type Refusal, TRAILING_BYTES } from './refusal';

// zlib inflates on another thread, but starts each step from this one. With space on both sides it has started the
// next step by the time that the consumer gets a chunk.
const CHUNK_BYTES = 1024 * 1024;
export const INFLATER_OPTIONS = { chunkSize: CHUNK_BYTES, highWaterMark: 2 * CHUNK_BYTES } as ZlibOptions;

/** Inflates all the members of a gzip stream. Zeros after the last are padding, as they are to gzip itself. */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>, refusal: Refusal): AsyncGenerator<Uint8Array> {
  const inflater = (require('node:zlib') as typeof import('node:zlib')).createGunzip(INFLATER_OPTIONS);
  const stop = new AbortController();
  const feeding = feed(chunks, inflater, stop.signal);
  feeding.catch((error) => inflater.destroy(error));
  try {
    yield* inflater;
    // Node takes any zero byte after a member for the end, and would drop what follows in silence.
    if ((await feeding) > inflater.bytesWritten) throw refusal(TRAILING_BYTES);
  } catch (error) {
    throw gzipFailure(error, refusal);
  } finally {
    stop.abort();
    inflater.destroy();
  }
}

/** Words an error of zlib's, and leaves any other as it is. */
export function gzipFailure(error: unknown, refusal: Refusal): unknown {
  const code = errorCode(error);
  if (code === 'Z_BUF_ERROR') return refusal(CUT_SHORT);
  if (code === 'ERR_STREAM_PUSH_AFTER_EOF') return refusal(TRAILING_BYTES);
  return code?.startsWith('Z_') ? refusal(`${DAMAGED}, or followed by other bytes (${messageOf(error)})`) : error;
}

/** Keeps the inflater supplied, and gives the length of the input without its trailing zeros. */
async function feed(chunks: AsyncIterable<Uint8Array>, inflater: Gunzip, stop: AbortSignal): Promise<number> {
  let wake = () => {};
  inflater.on('drain', () => wake()).on('close', () => wake());
  let offset = 0;
  let contentEnd = 0;
  for await (const chunk of chunks) {
    const last = chunk.findLastIndex((byte) => byte !== 0);
    if (last >= 0) contentEnd = offset + last + 1;
    offset += chunk.length;
    // The chunk is copied because it waits in a queue while the source reads on.
    if (!inflater.destroyed && !inflater.write(Buffer.from(chunk))) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    if (stop.aborted) break;
  }
  if (!inflater.destroyed) inflater.end();
  return contentEnd;
}
