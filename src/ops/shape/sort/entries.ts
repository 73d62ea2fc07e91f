import type { ByteBuilder } from '../../../common/records';

// The sorter works on entries: the key's length and the payload's, as four little-endian bytes each, then both.

export const ENTRY_HEAD_BYTES = 8;
/** Up to this many bytes, a loop is quicker than a call into the runtime. */
const SHORT_COMPARE = 64;
const TOUCHED_AT_ONCE = 64;

const lengthAt = (bytes: Buffer, at: number): number =>
  (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;

export const keyStart = (entry: number): number => entry + ENTRY_HEAD_BYTES;
/** Also where the payload starts. */
export const keyEnd = (bytes: Buffer, entry: number): number => keyStart(entry) + lengthAt(bytes, entry);
export const entryEnd = (bytes: Buffer, entry: number): number => keyEnd(bytes, entry) + lengthAt(bytes, entry + 4);

export function writeEntry(target: ByteBuilder, key: ByteBuilder, payload: Buffer, start: number, end: number): void {
  target.reserve(ENTRY_HEAD_BYTES);
  target.bytes.writeUInt32LE(key.length, target.length);
  target.length = target.bytes.writeUInt32LE(end - start, target.length + 4);
  target.append(key.bytes, 0, key.length);
  target.append(payload, start, end);
}

/** Compares the rest of a key with another from `bStart`. No key is the start of another, so one end is enough. */
export function compareKeys(a: Buffer, aStart: number, aEnd: number, b: Buffer, bStart: number): number {
  const loopEnd = Math.min(aEnd, aStart + SHORT_COMPARE);
  for (let i = aStart, j = bStart; i < loopEnd; i++, j++) if (a[i] !== b[j]) return a[i] - b[j];
  return loopEnd === aEnd ? 0 : a.compare(b, bStart, Math.min(b.length, bStart + aEnd - aStart), aStart, aEnd);
}

/** Steps through entries. The current one is at `bytes[entry]`, and is valid until the next step. */
export interface EntryCursor {
  readonly bytes: Buffer;
  readonly entry: number;
  next(): boolean;
}

/** Steps through entries in memory, in a given order. */
export class OrderedEntries implements EntryCursor {
  entry = 0;
  /** Kept only so that the compiler keeps the loads. */
  touched = 0;
  private position = 0;

  constructor(
    readonly bytes: Buffer,
    private readonly order: Uint32Array,
  ) {}

  next(): boolean {
    if (this.position === this.order.length) return false;
    if (this.position % TOUCHED_AT_ONCE === 0) this.touchAhead();
    this.entry = this.order[this.position++];
    return true;
  }

  /** Brings the next entries into the cache. Loads that do not wait for each other overlap their misses. */
  private touchAhead(): void {
    const { bytes, order, position } = this;
    const end = Math.min(order.length, position + TOUCHED_AT_ONCE);
    let touched = 0;
    for (let i = position; i < end; i++) touched ^= bytes[order[i]];
    for (let i = position; i < end; i++) touched ^= bytes[entryEnd(bytes, order[i]) - 1];
    this.touched = touched;
  }
}
