import { dataError, messageOf } from '../../common/errors';
import { printable } from '../../common/text';
import { loadZstd, MAX_BLOCK_BYTES } from '../zstd-library';
import type { ByteReader } from './byte-reader';

// The layout of frames and blocks is that of RFC 8878, section 3.1.
const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const SINGLE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
const REPEATED_BYTE_BLOCK = 1;

/**
 * Decodes all the frames of a zstd stream. The library says neither how much input it took nor whether a frame is
 * over, so it is fed a block at a time. That also bounds what one step can expand to.
 */
export async function* unzstd(input: ByteReader, name: string): AsyncGenerator<Uint8Array> {
  const decoder = (await loadZstd()).openDecoder();
  const damaged = (problem: string) => dataError(`${printable(name)}: the zstd data ${problem}`);

  async function take(count: number): Promise<Buffer> {
    const bytes = await input.take(count);
    if (bytes.length < count) throw damaged('is cut short');
    return Buffer.from(bytes.buffer, bytes.byteOffset, count);
  }

  function decode(bytes: Buffer): Buffer {
    try {
      return decoder.decode(bytes);
    } catch (error) {
      const cause = messageOf(error);
      throw damaged(
        /memory|dictionary/i.test(cause) ? `must be piped through zstd -d (${cause})` : `is damaged (${cause})`,
      );
    }
  }

  async function* frame(magic: Buffer): AsyncGenerator<Buffer> {
    decode(magic);
    const [descriptor] = await take(1);
    decode(Buffer.of(descriptor, ...(await take(headerBytesAfter(descriptor)))));
    for (let isLast = false; !isLast; ) {
      const header = await take(3);
      const fields = header.readUIntLE(0, 3);
      isLast = (fields & 1) === 1;
      const size = ((fields >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : fields >> 3;
      decode(header);
      if (size > 0) yield decode(await take(size));
    }
    if (descriptor & HAS_CHECKSUM) decode(await take(4));
  }

  async function skipFrame(): Promise<void> {
    for (let left = (await take(4)).readUInt32LE(); left > 0; left -= MAX_BLOCK_BYTES) {
      await take(Math.min(left, MAX_BLOCK_BYTES));
    }
  }

  try {
    while (!(await input.atEnd())) {
      const magic = await take(4);
      if (magic.readUInt32LE() === FRAME_MAGIC) yield* frame(magic);
      else if ((magic.readUInt32LE() & ~0xf) === SKIPPABLE_MAGIC) await skipFrame();
      else throw damaged('is followed by other bytes');
    }
  } finally {
    decoder.close();
  }
}

function headerBytesAfter(descriptor: number): number {
  const isSingleSegment = (descriptor & SINGLE_SEGMENT) !== 0;
  const windowBytes = isSingleSegment ? 0 : 1;
  const dictionaryBytes = [0, 1, 2, 4][descriptor & 3];
  const contentSizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6];
  return windowBytes + dictionaryBytes + contentSizeBytes;
}
