import { readSync } from 'node:fs';

export const SAMPLE_BYTES = 4096;
/** Files of one program may share a long header, so copies are told by their first lines as well. */
const HASHED_LINES = 1024;
const HASHED_BYTES = 1 << 22;
const LF = 10;

/** Gives fewer bytes where the file ends sooner. */
export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
}

/** How much of a file has been read, with the first and the last of it. Sizes cannot tell a file that has regrown. */
export class Trace {
  length = 0;
  head: Buffer = Buffer.alloc(0);
  private last: Buffer = Buffer.alloc(0);
  private readonly lineHashes: number[] = [];
  private openLineHash = 0;

  /** Whether it has all that `mayBeCopyOf` looks at. */
  get hasWholeStart(): boolean {
    return this.length >= HASHED_BYTES || (this.lineHashes.length === HASHED_LINES && this.length >= SAMPLE_BYTES);
  }

  /** A file of just a header can be truncated and grow again without a sign. */
  get hasFewLines(): boolean {
    return this.lineHashes.length <= 1;
  }

  add(bytes: Buffer): void {
    const free = SAMPLE_BYTES - this.head.length;
    if (free > 0) this.head = Buffer.concat([this.head, bytes.subarray(0, free)]);
    this.last = Buffer.from(Buffer.concat([this.last, bytes.subarray(-SAMPLE_BYTES)]).subarray(-SAMPLE_BYTES));
    this.hashLines(bytes.subarray(0, Math.max(0, HASHED_BYTES - this.length)));
    this.length += bytes.length;
  }

  /** Whether it starts as another does, as far as it goes. */
  mayBeCopyOf(original: Trace): boolean {
    return (
      original.head.subarray(0, this.head.length).equals(this.head) &&
      this.lineHashes.every((hash, line) => hash === original.lineHashes[line])
    );
  }

  private hashLines(bytes: Buffer): void {
    for (let at = 0; at < bytes.length && this.lineHashes.length < HASHED_LINES; at++) {
      this.openLineHash = (Math.imul(this.openLineHash, 31) + bytes[at]) | 0;
      if (bytes[at] === LF) this.lineHashes.push(this.openLineHash);
    }
  }

  /** Whether a file starts with what has been read. */
  isStartOf(descriptor: number): boolean {
    const { head, last, length } = this;
    return (
      readAt(descriptor, length - last.length, last.length).equals(last) &&
      readAt(descriptor, 0, head.length).equals(head)
    );
  }
}
