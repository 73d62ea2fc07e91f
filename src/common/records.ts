import { KIND_SHIFT, LONG_HEAD_BYTES, LONG_LENGTH, LONG_LIST, NULL } from './cell-kinds';

/** Result rows as encoded cells, row after row. A producer may reuse `bytes` once the next batch is asked for. */
export interface RecordBatch {
  bytes: Buffer;
  rows: number;
}

/** Gives the pieces of a LONG_LIST cell, each a run of encoded cells that is valid until the next. */
export type LongListReader = (reference: Buffer) => Iterable<Buffer>;

/** Appends the LIST or LONG_LIST cell that is made of these pieces. */
export type ListWriter = (pieces: Iterable<Uint8Array>, out: ByteBuilder) => void;

/** Walks a run of encoded cells without making an object for each. */
export class CellCursor {
  kind = NULL;
  /** Where the current cell's head byte is. */
  head = 0;
  start = 0;

  constructor(
    public bytes: Buffer,
    public end = 0,
  ) {}

  get done(): boolean {
    return this.end >= this.bytes.length;
  }

  next(): this {
    const { bytes, end: head } = this;
    const length = bytes[head] & LONG_LENGTH;
    this.head = head;
    this.kind = bytes[head] >> KIND_SHIFT;
    this.start = head + (length < LONG_LENGTH ? 1 : LONG_HEAD_BYTES);
    this.end = this.start + (length < LONG_LENGTH ? length : bytes.readUInt32LE(head + 1));
    return this;
  }

  text(): string {
    return readText(this.bytes, this.start, this.end);
  }

  content(): Buffer {
    return this.bytes.subarray(this.start, this.end);
  }

  /** The current LIST or LONG_LIST cell, as runs of encoded cells. */
  pieces(readLongList: LongListReader): Iterable<Buffer> {
    return this.kind === LONG_LIST ? readLongList(this.content()) : [this.content()];
  }
}

// Below this many bytes, a loop is quicker than a call into the runtime.
const SHORT_COPY = 32;

/** A growing run of bytes, with the means to append encoded cells. */
export class ByteBuilder {
  bytes: Buffer = Buffer.allocUnsafeSlow(1024);
  length = 0;

  reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    const grown = Buffer.allocUnsafeSlow(Math.max(this.length + extra, this.bytes.length * 2));
    this.bytes.copy(grown, 0, 0, this.length);
    this.bytes = grown;
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  append(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    const { bytes, length } = this;
    if (end - start > SHORT_COPY) bytes.set(source.subarray(start, end), length);
    else for (let i = start; i < end; i++) bytes[length + i - start] = source[i];
    this.length += end - start;
  }

  text(text: string): void {
    this.reserve(text.length * 3);
    this.length += writeText(this.bytes, this.length, text);
  }

  cellHead(kind: number, length: number): void {
    this.reserve(LONG_HEAD_BYTES);
    this.bytes[this.length++] = (kind << KIND_SHIFT) | Math.min(length, LONG_LENGTH);
    if (length >= LONG_LENGTH) this.length = this.bytes.writeUInt32LE(length, this.length);
  }

  cell(kind: number, source: Uint8Array, start = 0, end = source.length): void {
    this.cellHead(kind, end - start);
    this.append(source, start, end);
  }

  textCell(kind: number, text: string): void {
    this.cellHead(kind, Buffer.byteLength(text));
    this.text(text);
  }

  /** Empties the builder and gives what it held, which is valid until the next write. */
  take(): Buffer {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }
}

/** Up to this length, V8 keeps a string in one piece as it grows. */
const SHORT_TEXT = 12;

/** Decodes UTF-8. Short ASCII takes a fraction of the time of a call into Node. */
export function readText(bytes: Buffer, start: number, end: number): string {
  let bits = end - start > SHORT_TEXT ? 0x80 : 0;
  for (let at = start; at < end && bits < 0x80; at++) bits |= bytes[at];
  if (bits >= 0x80) return bytes.toString('utf8', start, end);
  let text = '';
  let at = start;
  for (; at + 4 <= end; at += 4) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  for (; at < end; at++) text += String.fromCharCode(bytes[at]);
  return text;
}

/** Users' strings come in so many inner forms that V8 would look the method up anew for each character. */
const { charCodeAt } = String.prototype;

/** Writes text as UTF-8 where there is space for three bytes a character, and gives the number of bytes. */
export function writeText(target: Buffer, at: number, text: string): number {
  const { length } = text;
  if (length > SHORT_COPY) return target.write(text, at, length * 3);
  let to = at;
  for (let i = 0; i < length; i++) {
    const code = charCodeAt.call(text, i);
    if (code < 0x80) target[to++] = code;
    else if (code >= 0xd800) return target.write(text, at, length * 3);
    else {
      if (code >= 0x800) target[to++] = 0xe0 | (code >> 12);
      target[to++] = code < 0x800 ? 0xc0 | (code >> 6) : 0x80 | ((code >> 6) & 0x3f);
      target[to++] = 0x80 | (code & 0x3f);
    }
  }
  return to - at;
}
