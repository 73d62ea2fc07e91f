// The byte form of states: a run of little-endian arrays, each padded to eight bytes.
import { JSON_TEXT } from '../../common/cell-kinds';
import { LATEST_STATE_VERSION } from '../../common/state-version';
import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { Region } from '../../kernel/region';

const padded = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** Saved state whose parts do not fit together. */
export class DamagedState extends Error {}

export function expectIntact(holds: unknown): asserts holds {
  if (!holds) throw new DamagedState('the saved state is damaged');
}

/** Expects each of the spans to hold so many encoded cells of a key. */
export function expectEncoded(spans: Cells, count: number, width: number): void {
  expectIntact(kernel.areKeys(spans.address, count, width));
}

/** Each view that it hands out must be filled before the next call. */
export class StateWriter {
  private readonly region = new Region();
  private length = 0;

  private take(bytes: number): number {
    const address = this.region.reserve(this.length + padded(bytes), this.length) + this.length;
    this.length += padded(bytes);
    return address;
  }

  private seal(end: number): void {
    for (let at = end; at % 8 !== 0; at++) heap[at] = 0;
  }

  bytes(count: number): Uint8Array {
    const address = this.take(count);
    this.seal(address + count);
    return new Uint8Array(heap.buffer, address, count);
  }

  words(count: number): Int32Array {
    return new Int32Array(heap.buffer, this.bytes(count * 4).byteOffset, count);
  }

  doubles(count: number): Float64Array {
    return new Float64Array(heap.buffer, this.take(count * 8), count);
  }

  count(value: number): void {
    this.words(1)[0] = value;
  }

  /** The length of a value's JSON text, and that text. */
  json(value: unknown): void {
    const text = Buffer.from(JSON.stringify(value));
    this.count(text.length);
    this.bytes(text.length).set(text);
  }

  /** Writes where in the list the groups that `sparse` has an entry for stand, and gives those places. */
  placesOf(groups: Int32Array, sparse: Pick<ReadonlySet<number>, 'size' | 'has'>): number[] {
    const places: number[] = [];
    for (let i = 0; sparse.size > 0 && i < groups.length; i++) if (sparse.has(groups[i])) places.push(i);
    this.count(places.length);
    this.words(places.length).set(places);
    return places;
  }

  /** The listed items of an array in kernel memory, each a multiple of eight bytes long. */
  gather(address: number, size: number, indexes: Int32Array, stride = size): void {
    kernel.gatherItems(address, stride, size, indexes.byteOffset, indexes.length, this.take(size * indexes.length));
  }

  /** The cells' total length, their lengths and their bytes. */
  spans(cells: Cells, count: number): void {
    const total = kernel.totalLength(cells.address, count);
    this.count(total);
    const lengths = this.take(padded(count * 4) + total);
    this.seal(lengths + count * 4);
    kernel.packCells(cells.address, count, lengths, lengths + padded(count * 4));
    this.seal(lengths + padded(count * 4) + total);
  }

  /** Like `spans`, followed by the cells' kinds. */
  cells(cells: Cells, count: number): void {
    this.spans(cells, count);
    const kinds = this.bytes(count);
    for (let i = 0; i < count; i++) kinds[i] = cells.kind(i);
  }

  /** Empties the writer and gives what it held, which is valid until the next write. */
  finish(): Buffer {
    const bytes = heap.subarray(this.region.address, this.region.address + this.length);
    this.length = 0;
    return bytes;
  }
}

/** Reads what a StateWriter wrote. No length is trusted before it is checked against the bytes that are there. */
export class StateReader {
  position = 0;
  version = LATEST_STATE_VERSION;
  private end = 0;
  private readonly region = new Region();
  private readonly unpacked = new Cells();

  /** A buffer to put saved bytes in, which `open` can then use without a copy. */
  bufferFor(length: number): Buffer {
    const address = this.region.reserve(length);
    return heap.subarray(address, address + length);
  }

  open(saved: Uint8Array, version = LATEST_STATE_VERSION): this {
    this.version = version;
    this.position =
      saved.buffer === heap.buffer && saved.byteOffset === this.region.address
        ? saved.byteOffset
        : this.region.copy(saved);
    this.end = this.position + saved.length;
    return this;
  }

  get done(): boolean {
    return this.position === this.end;
  }

  take(bytes: number): number {
    expectIntact(bytes >= 0 && padded(bytes) <= this.end - this.position);
    this.position += padded(bytes);
    return this.position - padded(bytes);
  }

  bytes(count: number): Uint8Array {
    return new Uint8Array(heap.buffer, this.take(count), count);
  }

  words(count: number): Int32Array {
    return new Int32Array(heap.buffer, this.take(count * 4), count);
  }

  doubles(count: number): Float64Array {
    return new Float64Array(heap.buffer, this.take(count * 8), count);
  }

  /** A count of things that are yet to come, and so cannot exceed the bytes that are left. */
  count(): number {
    const [count] = this.words(1);
    expectIntact(count >= 0 && count <= this.end - this.position);
    return count;
  }

  /** Its shape is the caller's to check. */
  json(): unknown {
    const length = this.count();
    const start = this.take(length);
    return JSON.parse(heap.toString('utf8', start, start + length));
  }

  /** Ids below `limit`. */
  indexes(count: number, limit: number): Int32Array {
    const indexes = this.words(count);
    for (let i = 0; i < count; i++) expectIntact(indexes[i] >= 0 && indexes[i] < limit);
    return indexes;
  }

  /** The cells are valid until the next call of this or of `cells`. */
  spans(count: number): Cells {
    const total = this.count();
    const lengths = this.take(count * 4);
    const start = this.take(total);
    expectIntact(kernel.unpackCells(lengths, count, start, start + total, this.unpacked.reserve(count).address));
    return this.unpacked;
  }

  cells(count: number): Cells {
    const cells = this.spans(count);
    const kinds = this.bytes(count);
    for (let i = 0; i < count; i++) {
      expectIntact(kinds[i] <= JSON_TEXT);
      cells.setKind(i, kinds[i]);
    }
    return cells;
  }
}
