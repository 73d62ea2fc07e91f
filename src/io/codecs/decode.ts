import { ByteReader } from './byte-reader';
import { CUT_SHORT, refusalFor } from './refusal';
import { codecCutShort, isUndecided, isUtf8Name, signatureOf } from './signatures';
import { transcode } from './transcode';

interface DecodeOptions {
  name: string;
  encoding?: string;
  /** Whether this thread has nothing else to do. */
  isAlone?: boolean;
}

/**
 * Turns raw bytes into UTF-8: decompresses by magic bytes, then transcodes by byte-order mark or else by `encoding`.
 * Plain UTF-8 comes out in the source's own chunks, with its mark if it has one.
 */
export function decodeStream(chunks: AsyncIterable<Uint8Array>, options: DecodeOptions): AsyncIterable<Uint8Array> {
  return decodeText(decompress(chunks, options), options.encoding);
}

async function* decompress(
  chunks: AsyncIterable<Uint8Array>,
  { name, isAlone }: DecodeOptions,
): AsyncGenerator<Uint8Array> {
  const input = new ByteReader(chunks);
  try {
    const head = await input.peek(isUndecided);
    const cut = codecCutShort(head);
    if (cut) throw refusalFor(name, cut.name)(CUT_SHORT);
    const codec = signatureOf(head)?.codec;
    if (!codec) return yield* input.rest();
    const decode = (isAlone && codec.decodeAlone) || codec.decode;
    yield* decode(input, refusalFor(name, codec.name));
  } finally {
    await input.close();
  }
}

async function* decodeText(chunks: AsyncIterable<Uint8Array>, given = 'utf8'): AsyncGenerator<Uint8Array> {
  const input = new ByteReader(chunks);
  try {
    const encoding = signatureOf(await input.peek(isUndecided))?.encoding ?? given;
    yield* isUtf8Name(encoding) ? input.rest() : transcode(input.rest(), encoding);
  } finally {
    await input.close();
  }
}
