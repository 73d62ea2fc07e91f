import { KEY_HEAD_BYTES } from './layout';
import { Vector } from './region';

const CACHE_LINE_BYTES = 64;

/**
 * A record for each key of a table: the key if it is short or else its place, and then eight-byte fields that start at zero.
 * With many groups a row costs what its cache misses do, and this way finding a group also fetches its sums and counts.
 */
export class KeyRecords {
  readonly fields = new Vector(Float64Array);
  /** Fields from one record to the next. */
  stride = KEY_HEAD_BYTES / 8;
  private claimed = this.stride;

  get count(): number {
    return this.fields.length / this.stride;
  }

  /** Adds fields to every record and gives the index of the first. All claims must come before the first key. */
  claim(width: number): number {
    this.claimed += width;
    // A small record is padded so that it never straddles two cache lines.
    const bytes = this.claimed * 8;
    this.stride =
      (bytes <= CACHE_LINE_BYTES
        ? 2 ** Math.ceil(Math.log2(bytes))
        : Math.ceil(bytes / KEY_HEAD_BYTES) * KEY_HEAD_BYTES) / 8;
    return this.claimed - width;
  }
}
