import { dataError } from '../common/errors';
import type { Cells } from './cells';
import { heap, kernel } from './instance';
import { KeyRecords } from './key-records';
import * as LAYOUT from './key-table-layout';
import { MAX_KEYS, SLACK_BYTES, SLOT_BYTES } from './layout';
import { Region, Vector } from './region';

/** A sparse table spares the few keys of a typical job almost every collision, each of which is a mispredicted branch. */
const MIN_SLOTS = 1 << 13;
/** The records of so many rows stay in the nearest cache. */
const SLICE_ROWS = 512;

/** Called for each slice of rows in turn, as soon as it has its ids and while its records are still in the cache. */
export type SliceListener = (ids: Int32Array, from: number, to: number) => void;

/** Gives byte strings dense ids in the order first seen, with no JavaScript object for any of them. */
export class KeyTable {
  size = 0;
  /** For each key that the last `intern` added, the row that brought it. */
  firstRows: Int32Array = new Int32Array(0);
  readonly hashes = new Vector(Int32Array);

  private readonly text = new Vector(Uint8Array);
  private readonly ends = new Vector(Int32Array);
  private readonly slots = new Region();
  private slotCount = 0;
  private readonly layout = new Region();
  private readonly ids = new Region();
  private readonly newRows = new Region();

  constructor(
    private seed: number,
    private readonly records = new KeyRecords(),
  ) {
    this.ends.resize(1);
  }

  get bytes(): number {
    return (
      this.text.bytes + this.ends.bytes + this.hashes.bytes + this.records.fields.bytes + this.size * 3 * SLOT_BYTES
    );
  }

  clear(seed = this.seed): void {
    // Whatever is entered next is likely to be about as large.
    const expected = this.size;
    this.seed = seed;
    this.size = this.slotCount = this.text.length = this.hashes.length = this.records.fields.length = 0;
    this.ends.length = 1;
    if (expected > 0) this.spread(expected);
  }

  /** Spares a table whose size is known the steps of growing. */
  reserve(keys: number): void {
    if (keys * 2 > this.slotCount) this.spread(keys);
  }

  /** Gives the id of each cell's bytes. The ids are valid until the next call. */
  intern(keys: Cells, rows: number, onSlice?: SliceListener): Int32Array {
    const { text, ends, hashes, size: known } = this;
    // A table is saved and emptied long before this, unless one record makes that many rows.
    if (known + rows >= MAX_KEYS)
      throw dataError(`more than ${MAX_KEYS} keys at once; split the record that holds them`);
    const ids = this.ids.words(rows);
    const total = kernel.hashCells(keys.address, rows, this.seed, ids.byteOffset);
    if ((known + rows) * 2 > this.slotCount) this.spread(known + rows);
    text.reserve(text.length + total + 1);
    ends.reserve(known + rows + 1);
    hashes.reserve(known + rows);
    const { fields, stride } = this.records;
    fields.reserve((known + rows) * stride);
    const newRows = this.newRows.words(rows);
    const table = this.writeLayout();
    const sliceRows = onSlice ? SLICE_ROWS : rows;
    for (let from = 0; from < rows; from += sliceRows) {
      const to = Math.min(rows, from + sliceRows);
      const firstRows = newRows.byteOffset + (this.size - known) * 4;
      this.size = kernel.internKeys(table, this.size, keys.address, from, to, ids.byteOffset, firstRows);
      fields.length = this.size * stride;
      onSlice?.(ids, from, to);
    }
    this.firstRows = newRows.subarray(0, this.size - known);
    hashes.length = this.size;
    ends.length = this.size + 1;
    text.length = ends.items[this.size];
    return ids;
  }

  /** Like `intern`, but it adds nothing. A key that the table lacks gets the id `size`. */
  find(keys: Cells, rows: number): Int32Array {
    const ids = this.ids.words(rows);
    if (this.size === 0) return ids.fill(0);
    kernel.hashCells(keys.address, rows, this.seed, ids.byteOffset);
    kernel.findKeys(this.writeLayout(), this.size, keys.address, rows, ids.byteOffset);
    return ids;
  }

  /** Gives the memory back. The table is of no use afterwards. */
  release(): void {
    for (const part of [
      this.hashes,
      this.text,
      this.ends,
      this.records.fields,
      this.slots,
      this.layout,
      this.ids,
      this.newRows,
    ])
      part.release();
  }

  /** Points `out` at the listed keys. */
  locate(ids: Int32Array, out: Cells): Cells {
    kernel.locateKeys(
      this.text.address,
      this.ends.address,
      ids.byteOffset,
      ids.length,
      out.reserve(ids.length).address,
    );
    return out;
  }

  /** Gives the address by which the kernel finds the parts of the table, until one of them grows. */
  private writeLayout(): number {
    const words = this.layout.words(LAYOUT.TABLE_WORDS);
    words[LAYOUT.SLOTS] = this.slots.address;
    words[LAYOUT.SLOT_MASK] = this.slotCount - 1;
    words[LAYOUT.KEY_BYTES] = this.text.address;
    words[LAYOUT.KEY_ENDS] = this.ends.address;
    words[LAYOUT.KEY_HASHES] = this.hashes.address;
    words[LAYOUT.RECORDS] = this.records.fields.address;
    words[LAYOUT.RECORD_STRIDE] = this.records.stride * 8;
    return words.byteOffset;
  }

  private spread(keys: number): void {
    let count = MIN_SLOTS;
    while (count < keys * 2) count *= 2;
    this.slotCount = count;
    const address = this.slots.reserve(count * SLOT_BYTES);
    // A look-up loads several slots at once, and must find those past the end empty.
    heap.fill(0, address, address + count * SLOT_BYTES + SLACK_BYTES);
    kernel.rehashKeys(address, count - 1, this.hashes.address, this.size);
  }
}
