import { foldEncodingName } from './signatures';
import { unmarkedWideEncoding } from './sniff';

/** Never part of UTF-8, so the reader reports the line if the cell that holds it is used. */
const INVALID_BYTE = Buffer.of(0xff);
const REPLACEMENT = Buffer.from('\ufffd');
const LONE_SURROGATE = /[\ud800-\udfff]/u;
const LONE_SURROGATE_OR_REPLACEMENT = /[\ud800-\udfff\ufffd]/u;

interface TextSource {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Turns text in another encoding into UTF-8. What is invalid in that encoding becomes the byte 0xFF. */
export async function* transcode(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<Uint8Array> {
  const folded = foldEncodingName(encoding);
  const isUtf16 = /^(utf16(le|be)?|ucs2)$/.test(folded);
  const decoder = isUtf16
    ? utf16Decoder(folded)
    : (require('iconv-lite') as typeof import('iconv-lite')).getDecoder(encoding);
  // iconv-lite stands U+FFFD for what it cannot decode. In UTF-16 that character is the file's own.
  const invalid = isUtf16 ? LONE_SURROGATE : LONE_SURROGATE_OR_REPLACEMENT;
  for await (const chunk of chunks) {
    // Some decoders keep what they are given, and the source may use its memory again.
    const text = decoder.write(Buffer.from(chunk));
    if (text) yield toUtf8(text, invalid);
  }
  const tail = decoder.end();
  if (tail) yield toUtf8(tail, invalid);
}

/** The UTF-8 for each byte, if the encoding has one byte for each character and ASCII for its lower half. */
export function singleByteCharacters(encoding: string): Buffer[] | undefined {
  const iconv = require('iconv-lite') as typeof import('iconv-lite');
  // Only the library's single-byte codecs have this table.
  if (!('decodeBuf' in iconv.getCodec(encoding))) return undefined;
  const characters = Array.from({ length: 256 }, (_, byte) =>
    toUtf8(iconv.decode(Buffer.of(byte), encoding), LONE_SURROGATE_OR_REPLACEMENT),
  );
  return characters.every((utf8, byte) => byte > 0x7f || utf8[0] === byte) ? characters : undefined;
}

function toUtf8(text: string, invalid: RegExp): Buffer {
  const bytes = Buffer.from(text);
  if (!bytes.includes(REPLACEMENT)) return bytes;
  const pieces = text.split(invalid).flatMap((valid) => [INVALID_BYTE, Buffer.from(valid)]);
  return Buffer.concat(pieces.slice(1));
}

/** Unlike the libraries' decoders, this one neither drops an odd last byte nor replaces a lone surrogate. */
function utf16Decoder(name: string): TextSource {
  let isBigEndian = name === 'utf16' ? undefined : name === 'utf16be';
  let held = Buffer.alloc(0);
  let isStart = true;
  return {
    write(bytes) {
      const joined = Buffer.concat([held, bytes]);
      let end = joined.length & ~1;
      if (end > 0) {
        isBigEndian ??= joined[0] === 0 || unmarkedWideEncoding(joined) === 'utf-16be';
        const endsInHighSurrogate = (joined[end - (isBigEndian ? 2 : 1)] & 0xfc) === 0xd8;
        if (endsInHighSurrogate) end -= 2;
      }
      held = joined.subarray(end);
      const units = joined.subarray(0, end);
      const text = (isBigEndian ? units.swap16() : units).toString('utf16le');
      const startsWithMark = isStart && text.startsWith('\ufeff');
      isStart &&= text === '';
      return startsWithMark ? text.slice(1) : text;
    },
    end: () => (held.length > 0 ? '\ud800' : undefined),
  };
}
