import { CODECS, type Codec } from './registry';

/** What the first bytes of a stream say about how to turn it into UTF-8. */
interface Signature {
  magic: readonly number[];
  codec?: Codec;
  encoding?: string;
}

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
const SIGNATURES: Signature[] = [
  ...CODECS.flatMap((codec) => codec.magics.map((magic) => ({ magic, codec }))),
  { magic: [0xef, 0xbb, 0xbf], encoding: 'utf8' },
  { magic: [0xff, 0xfe, 0, 0], encoding: 'utf32le' },
  { magic: [0, 0, 0xfe, 0xff], encoding: 'utf32be' },
  { magic: [0xff, 0xfe], encoding: 'utf16le' },
  { magic: [0xfe, 0xff], encoding: 'utf16be' },
];

/** How many bytes are enough for `signatureOf`. So many compressed bytes never look like text. */
export const SIGNATURE_BYTES = 1024;

const FIRST_BYTES = new Set(SIGNATURES.map(({ magic }) => magic[0]));

export function signatureOf(head: Uint8Array): Signature | undefined {
  if (!FIRST_BYTES.has(head[0])) return undefined;
  return SIGNATURES.find(
    ({ magic, codec }) =>
      magic.every((byte, i) => head[i] === byte) && (codec?.confirms?.(head.subarray(0, SIGNATURE_BYTES)) ?? true),
  );
}

/** Whether more bytes could change what `signatureOf` says. */
export function isUndecided(head: Uint8Array): boolean {
  return SIGNATURES.some(
    ({ magic, codec }) =>
      head.length < (codec?.confirms ? SIGNATURE_BYTES : magic.length) &&
      magic.every((byte, i) => i >= head.length || head[i] === byte),
  );
}

/** The compression whose signature these bytes are only the start of, if they are all of the input and are no text. */
export function codecCutShort(bytes: Uint8Array): Codec | undefined {
  const mayBeText = bytes.length < 3 && bytes.every((byte) => byte >= 0x20 && byte < 0x7f);
  if (mayBeText) return undefined;
  return CODECS.find(({ magics }) =>
    magics.some((magic) => bytes.length < magic.length && bytes.every((byte, i) => magic[i] === byte)),
  );
}

/** An encoding's name without case or punctuation. */
export const foldEncodingName = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

export const isUtf8Name = (name: string): boolean => /^(unicode11)?utf8$/.test(foldEncodingName(name));
