import { countBinaryBytes } from './binary-bytes';
import { codecCutShort, isUtf8Name, signatureOf } from './signatures';

const SAMPLE_BYTES = 4096;
const ONLY_WHOLE = 'which is read only as it stands: not compressed again, and not as live input';

// Matched against the sample read as Latin-1. A magic word that text could start with needs a binary byte after it.
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are magic bytes
const KNOWN_FORMATS: [RegExp, string][] = [
  [/^\x89KVAGG\r\n/, 'state saved by --partial; read it with --merge'],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, `a zip archive or a workbook, ${ONLY_WHOLE}`],
  [
    /^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/,
    'an .xls workbook, an encrypted one or another Office file; save it as .xlsx without a password, or as CSV',
  ],
  [/^PAR1[\x00\x15]/, `a Parquet file, ${ONLY_WHOLE}`],
  [/^PARE.{0,3}\x00/s, 'an encrypted Parquet file; write it again without encryption'],
  [/^(ARROW1|FEA1)\x00\x00|^\xff{4}..\x00\x00/s, 'an Arrow file; export it as CSV or JSONL'],
  [/^Obj\x01/, 'an Avro file; export it as CSV or JSONL'],
  [/^ORC.{0,40}[\x00\x02-\x08]/s, 'an ORC file; export it as CSV or JSONL'],
  [/^SQLite format 3\x00/, 'an SQLite database; export a table with sqlite3 -csv -header'],
  [/^%PDF-\d\.\d\s/, 'a PDF document, not a table of text'],
  [/^\x89PNG\r\n/, 'a PNG image, not a table of text'],
  [/^\xff\xd8\xff/, 'a JPEG image, not a table of text'],
  [/^GIF8[79]a.{0,6}[\x00-\x08]/s, 'a GIF image, not a table of text'],
  [/^(II\*\x00|MM\x00\*)/, 'a TIFF image, not a table of text'],
  [/^RIFF.{4}WEBPVP8/s, 'a WebP image, not a table of text'],
  [/^.{257}ustar(\x00| {2}\x00)/s, 'a tar archive; unpack it, or pipe it through tar -xO'],
  [/^(\xff\x06\x00\x00sNaPpY|\x82SNAPPY\x00)/, 'compressed with snappy; decompress it first'],
  [/^SEQ[\x01-\x06]/, 'a Hadoop sequence file; pipe it through hadoop fs -text'],
  [/^\x04"M\x18/, 'compressed with lz4; pipe it through lz4cat'],
  [/^7z\xbc\xaf'\x1c/, 'a 7-Zip archive; unpack it'],
];

/** Spares plain ASCII the patterns, which are slow to compile. The magic words of three formats are ASCII. */
const MAY_BE_BINARY = /[^\t\n\r -~]|^(%PDF|BZh|RIFF)/;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: these are magic bytes
const LONGEST_MAGIC = 16;
const MIN_BINARY_BYTES = 4;
const HADOOP_BLOCK_BYTES = 1 << 20;
const MIN_BINARY_SHARE = 0.04;

/** Whether a file that starts so must go through `decodeStream`. */
export function needsDecoding(head: Uint8Array, encoding?: string): boolean {
  const signature = signatureOf(head);
  if (signature) return signature.encoding !== 'utf8';
  if (head.length < LONGEST_MAGIC && codecCutShort(head)) return true;
  return encoding !== undefined && !isUtf8Name(encoding);
}

/** Completes "FILE is ..." for decoded bytes that are not text, and says what to do about it. */
export function describeBinary(head: Buffer, path = ''): string | undefined {
  const sample = head.toString('latin1', 0, SAMPLE_BYTES);
  if (!MAY_BE_BINARY.test(sample)) return undefined;
  const inner = signatureOf(head)?.codec;
  if (inner) return `compressed twice, with ${inner.name} inside; decompress it once first`;
  const known = KNOWN_FORMATS.find(([magic]) => magic.test(sample));
  if (known) return known[1];
  // Hadoop's own framing has no signature, only the lengths of the first block before and after compression.
  const blockCodec = /\.(snappy|lz4|lzo_deflate)$/.exec(path)?.[1];
  if (head[0] === 0 && (blockCodec || isHadoopBlock(head)))
    return `compressed with Hadoop's ${blockCodec ?? 'snappy or lz4'}; pipe it through hadoop fs -text`;
  const binaryBytes = countBinaryBytes(head.subarray(0, SAMPLE_BYTES));
  if (binaryBytes < Math.max(MIN_BINARY_BYTES, sample.length * MIN_BINARY_SHARE)) return undefined;
  const wide = unmarkedWideEncoding(head);
  return wide
    ? `${wide.slice(0, 6).toUpperCase()} text without a byte-order mark; use --encoding ${wide}`
    : 'binary data, not text';
}

function isHadoopBlock(head: Buffer): boolean {
  if (head.length < 10) return false;
  const [plain, packed] = [head.readUInt32BE(0), head.readUInt32BE(4)];
  return (
    plain > 0 && plain <= HADOOP_BLOCK_BYTES && packed > 0 && packed < plain * 1.2 + 32 && !unmarkedWideEncoding(head)
  );
}

/** Tells UTF-16 and UTF-32 by where the zero bytes fall: delimiters and digits have them in any language. */
export function unmarkedWideEncoding(head: Uint8Array): string | undefined {
  const units = Math.min(head.length, SAMPLE_BYTES) >> 2;
  if (units === 0) return undefined;
  const zeros = [0, 0, 0, 0];
  for (let i = 0; i < units * 4; i++) if (head[i] === 0) zeros[i % 4]++;
  const [first, second, third, fourth] = zeros;
  if (fourth === units && third > units * 0.8 && first < units * 0.1) return 'utf-32le';
  if (first === units && second > units * 0.8 && fourth < units * 0.1) return 'utf-32be';
  const [even, odd] = [first + third, second + fourth];
  if (Math.max(even, odd) < units * 0.2 || Math.min(even, odd) > Math.max(even, odd) * 0.2) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
