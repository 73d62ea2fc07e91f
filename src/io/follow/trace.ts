import { readSync } from 'node:fs';

export const SAMPLE_BYTES = 4096;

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

  add(bytes: Buffer): void {
    const free = SAMPLE_BYTES - this.head.length;
    if (free > 0) this.head = Buffer.concat([this.head, bytes.subarray(0, free)]);
    this.last = Buffer.concat([this.last, bytes.subarray(-SAMPLE_BYTES)]).subarray(-SAMPLE_BYTES);
    this.length += bytes.length;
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
