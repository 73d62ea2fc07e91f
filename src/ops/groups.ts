import { JSON_TEXT, KIND_SHIFT, LONG_LENGTH, NUMBER, TOTAL } from '../common/cell-kinds';
import { CellCursor } from '../common/records';
import { Cells, RowEncoder } from '../kernel/cells';
import { heap, kernel } from '../kernel/instance';
import type { KeyRecords } from '../kernel/key-records';
import { KeyTable, type SliceListener } from '../kernel/key-table';
import { Region, Vector } from '../kernel/region';
import { expectEncoded, expectIntact, type StateReader, type StateWriter } from './states/saved';
import { CanonicalTuples } from './values/canonical';
import { OriginalTexts } from './values/original-texts';

const TYPED_KINDS = (1 << NUMBER) | (1 << JSON_TEXT);

/** Reads what `Groups.save` wrote. */
export function readSavedKeys(input: StateReader): { ranks: Float64Array; keys: Cells; kinds: Uint8Array } {
  const ranks = input.doubles(input.count());
  return { ranks, keys: input.spans(ranks.length), kinds: input.bytes(input.count()) };
}

/** The groups of an aggregation: their keys, and the ranks that record the order in which they were first seen. */
export class Groups {
  readonly table: KeyTable;
  readonly ranks = new Vector(Float64Array);
  /** The rank of the next new group of the input. */
  nextRank = 0;
  /** Keys compare as text. This holds the kind that each part first had, once any was a JSON number or literal. */
  private readonly kinds = new Vector(Uint8Array);
  /** The table holds JSON objects and lists in their canonical form. They are saved and printed in their first. */
  private readonly originals = new OriginalTexts();
  private readonly canonical: CanonicalTuples;
  private readonly decoder: CanonicalTuples;
  private readonly encoder = new RowEncoder();
  private readonly located = new Cells();
  private readonly zeros = new Region();
  private readonly totalMarks = new Cells();

  constructor(
    readonly width: number,
    seed: number,
    records: KeyRecords,
  ) {
    this.table = new KeyTable(seed, records);
    this.canonical = new CanonicalTuples(width, seed);
    this.decoder = new CanonicalTuples(width, seed);
  }

  get size(): number {
    return this.table.size;
  }

  get bytes(): number {
    return this.table.bytes + this.ranks.bytes + this.kinds.bytes + this.originals.bytes;
  }

  clear(seed: number): void {
    this.table.clear(seed);
    this.originals.clear();
    this.ranks.length = this.kinds.length = 0;
  }

  /** Gives the group of each row. */
  assign(keys: readonly Cells[], rows: number, onSlice?: SliceListener): Int32Array {
    const { table, width } = this;
    const known = table.size;
    const distinctRows = width === 0 ? 1 : rows;
    const encoded = this.encoder.encode(keys, distinctRows, true);
    const kindsSeen = kernel.kindsSeen.value;
    const isTyped = (kindsSeen & TYPED_KINDS) !== 0;
    const ids =
      kindsSeen & (1 << JSON_TEXT)
        ? this.internByValue(keys, encoded, rows, onSlice)
        : table.intern(encoded, distinctRows, onSlice);
    const ranks = this.ranks.reserve(table.size);
    for (let id = known; id < table.size; id++) ranks[id] = this.nextRank++;
    this.ranks.length = table.size;
    this.noteKinds(known, isTyped ? (row, part) => keys[part].kind(row) : undefined);
    return width === 0 ? this.zeros.words(rows).fill(0) : ids;
  }

  /** The key columns of a total: those that are not `kept` stand for all their values. */
  totalKeys(keys: readonly Cells[], kept: readonly boolean[], rows: number): Cells[] {
    this.totalMarks.reserve(rows).fill(rows, TOTAL);
    return keys.map((cells, part) => (kept[part] ? cells : this.totalMarks));
  }

  /** The listed keys as columns, valid until the next call: as they were first seen, or else as they compare. */
  partsOf(ids: Int32Array, asFirstSeen: boolean): readonly Cells[] {
    if (!asFirstSeen) return this.decoder.decode(this.locate(ids), ids.length, () => 0);
    return this.decoder.decode(this.locateOriginal(ids), ids.length, (row, part) => this.kindOf(ids[row], part));
  }

  /** The listed keys as they compare, in ENCODED cells that are valid until the next call. */
  locate(ids: Int32Array): Cells {
    return this.table.locate(ids, this.located);
  }

  /** Gives the keys at the start of these rows of a ranked run back their first kinds. */
  restoreKinds(ids: Int32Array, rows: Cells): void {
    const cursor = new CellCursor(heap);
    for (let i = 0; this.kinds.length > 0 && i < ids.length; i++) {
      cursor.end = rows.start(i);
      for (let part = 0; part < this.width; part++) {
        const { head } = cursor.next();
        const kind = this.kindOf(ids[i], part);
        if (kind) heap[head] = (kind << KIND_SHIFT) | (heap[head] & LONG_LENGTH);
      }
    }
  }

  /** With `keys`, the groups are saved under those in the place of their own. */
  save(ids: Int32Array, out: StateWriter, keys?: readonly Cells[]): void {
    const { width } = this;
    out.count(ids.length);
    out.gather(this.ranks.address, 8, ids);
    out.spans(keys ? this.encoder.encode(keys, ids.length, true) : this.locateOriginal(ids), ids.length);
    const kindCount = this.kinds.length > 0 ? ids.length * width : 0;
    out.count(kindCount);
    const kinds = out.bytes(kindCount);
    for (let i = 0; i < kindCount; i++) kinds[i] = this.kindOf(ids[Math.floor(i / width)], i % width);
  }

  /** Reads what `save` wrote, with `base` added to its ranks, and gives the group of each saved one. */
  merge(input: StateReader, base: number, isTrusted: boolean): Int32Array {
    const { table, width } = this;
    const known = table.size;
    const { ranks: saved, keys, kinds } = readSavedKeys(input);
    if (!isTrusted) {
      expectEncoded(keys, saved.length, width);
      expectIntact(saved.every((rank) => rank >= 0 && Number.isSafeInteger(rank + base)));
      expectIntact(
        kinds.length === 0 ||
          (kinds.length === saved.length * width && kinds.every((kind) => kind === 0 || (1 << kind) & TYPED_KINDS)),
      );
    }
    const kindAt = (row: number, part: number): number => kinds[row * width + part];
    const hasJson = kinds.includes(JSON_TEXT);
    const ids = hasJson
      ? this.internByValue(this.canonical.decode(keys, saved.length, kindAt), keys, saved.length)
      : table.intern(keys, saved.length);
    const { firstRows } = table;
    const ranks = this.ranks.reserve(table.size);
    for (let i = 0; i < firstRows.length; i++) ranks[known + i] = saved[firstRows[i]] + base;
    this.ranks.length = table.size;
    this.noteKinds(known, kinds.length > 0 ? kindAt : undefined);
    // Version 1 state has a group for each spelling of a value, and need not list the earliest first.
    for (let row = 0; hasJson && row < ids.length; row++) {
      if (saved[row] + base >= ranks[ids[row]]) continue;
      ranks[ids[row]] = saved[row] + base;
      this.originals.set(ids[row], keys, row);
      this.kinds.items.set(kinds.subarray(row * width, (row + 1) * width), ids[row] * width);
    }
    return ids;
  }

  /** `encoded` holds the same keys as `parts`. */
  private internByValue(parts: readonly Cells[], encoded: Cells, rows: number, onSlice?: SliceListener): Int32Array {
    const canonical = this.canonical.of(parts, rows);
    const ids = this.table.intern(
      canonical === parts ? encoded : this.encoder.encode(canonical, rows, true),
      rows,
      onSlice,
    );
    this.originals.addNew(this.table, parts, canonical, rows);
    return ids;
  }

  /** Like `locate`, with each key as it was first spelt. */
  locateOriginal(ids: Int32Array): Cells {
    return this.originals.restore(ids, this.locate(ids));
  }

  private kindOf(id: number, part: number): number {
    return id * this.width + part < this.kinds.length ? this.kinds.items[id * this.width + part] : 0;
  }

  private noteKinds(known: number, kindAt: ((row: number, part: number) => number) | undefined): void {
    if (!kindAt) return;
    const { width } = this;
    const { firstRows, size } = this.table;
    this.kinds.resize(size * width);
    for (let i = 0; i < firstRows.length; i++) {
      for (let part = 0; part < width; part++) {
        const kind = kindAt(firstRows[i], part);
        if ((1 << kind) & TYPED_KINDS) this.kinds.items[(known + i) * width + part] = kind;
      }
    }
  }
}
