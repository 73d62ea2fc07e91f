// A bzip2 stream is "BZh", a digit for the size of its blocks, the blocks, and an end. Each block and the end start with
// a mark and a checksum. They lie at any bit and state no length, so a block's end is found by the next mark.

export const BLOCK_MARK = 0x314159265359;
export const END_MARK = 0x177245385090;
export const MARK_BITS = 48;
export const CHECKSUM_BITS = 32;
export const HEADER_BYTES = 4;

const HEADERS = [...'123456789'].map((digit) => [...Buffer.from(`BZh${digit}`)]);

const bytesOf = (mark: number): number[] => [...Buffer.from(mark.toString(16), 'hex')];

export const BZIP2_MAGICS = HEADERS.flatMap((header) =>
  [BLOCK_MARK, END_MARK].map((mark) => [...header, ...bytesOf(mark)]),
);

/** The eight bits from this one on. */
const byteAt = (bytes: Uint8Array, bit: number): number =>
  (((bytes[bit >> 3] << 8) | bytes[(bit >> 3) + 1]) >> (8 - (bit & 7))) & 0xff;

/** Reads a multiple of eight bits. */
export function numberAt(bytes: Uint8Array, bit: number, count: number): number {
  let value = 0;
  for (let done = 0; done < count; done += 8) value = value * 256 + byteAt(bytes, bit + done);
  return value;
}

let shifts: Uint8Array | undefined;

/** For each pair of bytes, one more than the bit of the byte before at which a mark would have to start, or zero. */
function shiftsByPair(): Uint8Array {
  const table = new Uint8Array(1 << 16);
  for (const mark of [BLOCK_MARK, END_MARK])
    for (let shift = 0; shift < 8; shift++) table[Math.floor(mark / 2 ** (24 + shift)) % table.length] = shift + 1;
  return table;
}

/** The first bit, from `from` on, where a mark stands with the whole of its checksum, or -1. */
export function findMark(bytes: Uint8Array, from: number): number {
  shifts ??= shiftsByPair();
  const last = bytes.length * 8 - MARK_BITS - CHECKSUM_BITS;
  for (let at = from >> 3; at * 8 <= last; at++) {
    const shift = shifts[(bytes[at + 1] << 8) | bytes[at + 2]];
    const bit = at * 8 + shift - 1;
    if (shift === 0 || bit < from || bit > last) continue;
    if ([BLOCK_MARK, END_MARK].includes(numberAt(bytes, bit, MARK_BITS))) return bit;
  }
  return -1;
}

/** Makes a stream of the one block between these bits. The checksum of such a stream is that of its block. */
export function asStream(header: Uint8Array, bytes: Uint8Array, start: number, end: number): Uint8Array {
  const wholeBytes = (end - start) >> 3;
  const oddBits = (end - start) & 7;
  const checksum = [0, 8, 16, 24].map((bit) => byteAt(bytes, start + MARK_BITS + bit));
  const tail = Uint8Array.of(byteAt(bytes, end - 8), ...bytesOf(END_MARK), ...checksum, 0);
  const stream = new Uint8Array(HEADER_BYTES + wholeBytes + tail.length - 1);
  stream.set(header);
  for (let i = 0; i < wholeBytes; i++) stream[HEADER_BYTES + i] = byteAt(bytes, start + i * 8);
  for (let i = 0; i < tail.length - 1; i++) stream[HEADER_BYTES + wholeBytes + i] = byteAt(tail, 8 - oddBits + i * 8);
  return stream;
}
