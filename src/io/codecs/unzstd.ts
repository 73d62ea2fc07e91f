import type { ByteReader } from './byte-reader';
import { CUT_SHORT, DAMAGED, type Refusal, TRAILING_BYTES } from './refusal';
import { loadZstd, MAX_BLOCK_BYTES } from './zstd-library';
import { openNativeDecoder } from './zstd-native';

// The layout of frames and blocks is that of RFC 8878, section 3.1.
const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
const SINGLE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
const DICTIONARY_ID_BITS = 0x03;
const REPEATED_BYTE_BLOCK = 1;
const COMPRESSED_BLOCK = 2;
/** The most that zstd itself accepts unless told otherwise. */
const MAX_WINDOW_BYTES = 128 * 1024 * 1024;
/** In hex, a compressed block without literals, be they raw or a repeated byte, and without sequences. */
const EMPTY_COMPRESSED_BLOCK = /^(0[08]|0400|0c0000|(0[19]|0500|0d0000)..)(00|8000)$/;
const LONGEST_EMPTY_BLOCK = 6;

/**
 * Decodes all the frames of a zstd stream. The library reports neither errors nor how much input it took, so the
 * frames are taken apart here. Each call gets one block with content, along with the header before it or the end
 * and checksum after it. A call then never expands beyond a block, and gives nothing only if something is wrong.
 */
export async function* unzstd(input: ByteReader, refusal: Refusal): AsyncGenerator<Uint8Array> {
  const decoder = openNativeDecoder() ?? (await loadZstd()).openDecoder();

  async function take(count: number): Promise<Buffer> {
    const bytes = await input.take(count);
    if (bytes.length < count) throw refusal(CUT_SHORT);
    return Buffer.from(bytes);
  }

  function decode(pieces: Buffer[]): Buffer {
    const bytes = decoder.decode(pieces);
    if (bytes.length === 0) throw refusal(DAMAGED);
    return bytes;
  }

  async function* frame(magic: Buffer): AsyncGenerator<Buffer> {
    const [descriptor] = await take(1);
    const rest = await take(headerBytesAfter(descriptor));
    const { needsDictionary, windowBytes } = parseHeader(descriptor, rest);
    if (needsDictionary) throw refusal('needs a dictionary; pipe it through zstd -dc -D');
    if (windowBytes > MAX_WINDOW_BYTES)
      throw refusal('needs a window of over 128 MiB; pipe it through zstd -dc --long=31');
    const pieces = [magic, Buffer.of(descriptor), rest];
    let hasContent = false;
    for (let isLast = false; !isLast; ) {
      const header = await take(3);
      const fields = header.readUIntLE(0, 3);
      const size = fields >> 3;
      isLast = (fields & 1) === 1;
      const type = (fields >> 1) & 3;
      const body = await take(type === REPEATED_BYTE_BLOCK ? 1 : size);
      const isEmpty = size === 0 || (type === COMPRESSED_BLOCK && decodesToNothing(body));
      if (!isEmpty && hasContent) yield decode(pieces.splice(0));
      hasContent ||= !isEmpty;
      if (!isEmpty || isLast) pieces.push(header, body);
    }
    if (descriptor & HAS_CHECKSUM) pieces.push(await take(4));
    if (hasContent) yield decode(pieces);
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
      else throw refusal(TRAILING_BYTES);
    }
  } finally {
    decoder.close();
  }
}

const decodesToNothing = (block: Buffer): boolean =>
  block.length <= LONGEST_EMPTY_BLOCK && EMPTY_COMPRESSED_BLOCK.test(block.toString('hex'));

/** The lengths of the fields that follow a frame's descriptor. */
function fieldBytes(descriptor: number): [window: number, dictionaryId: number, contentSize: number] {
  const isSingleSegment = (descriptor & SINGLE_SEGMENT) !== 0;
  return [
    isSingleSegment ? 0 : 1,
    [0, 1, 2, 4][descriptor & DICTIONARY_ID_BITS],
    [isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6],
  ];
}

const headerBytesAfter = (descriptor: number): number => fieldBytes(descriptor).reduce((sum, bytes) => sum + bytes);

/** A dictionary id of zero means none, and the window of a single segment is all of its content. */
function parseHeader(descriptor: number, fields: Buffer): { needsDictionary: boolean; windowBytes: number } {
  const [window, dictionaryId] = fieldBytes(descriptor);
  const contentSize = fields.subarray(window + dictionaryId).reduceRight((size, byte) => size * 256 + byte, 0);
  return {
    needsDictionary: fields.subarray(window, window + dictionaryId).some((byte) => byte !== 0),
    windowBytes: window ? 2 ** (10 + (fields[0] >> 3)) * (1 + (fields[0] & 7) / 8) : contentSize,
  };
}
