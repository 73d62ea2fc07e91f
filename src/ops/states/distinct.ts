import { JSON_TEXT, LONG_HEAD_BYTES, LONG_LENGTH, NULL } from '../../common/cell-kinds';
import type { SpillStore, Stored } from '../../common/spill-store';
import { Cells } from '../../kernel/cells';
import { heap } from '../../kernel/instance';
import { Region, Vector } from '../../kernel/region';
import { PARTITIONS, Partitioner } from '../partitioner';
import { CanonicalTuples } from '../values/canonical';
import { OriginalTexts } from '../values/original-texts';
import { PresentRows } from './present-rows';
import { expectEncoded, expectIntact, StateReader, StateWriter } from './saved';
import type { State } from './state';
import { ValueSets } from './value-sets';

/** The distinct values of each group, in the order first seen, with how often each occurs and its first spelling. */
export class Distinct implements State {
  readonly counts = new Vector(Float64Array);
  /** Orders the items of a group that has been evicted, since ids then start again. */
  readonly ranks = new Vector(Float64Array);
  readonly sets: ValueSets;
  private readonly kinds = new Vector(Uint8Array);
  private readonly canonical: CanonicalTuples;
  private readonly originals = new OriginalTexts();
  private readonly present: PresentRows;
  private nextRank = 0;
  /** The values of a group too large for memory, divided by their hash. */
  private evicted: Stored[][] | undefined;
  private spillStore: SpillStore | undefined;
  private readonly partitioner = new Partitioner();
  private readonly writer = new StateWriter();
  private readonly reader = new StateReader();
  private readonly zeros = new Region();
  private readonly values = new Cells();

  constructor(
    private readonly columns: readonly Cells[],
    private readonly seed: number,
  ) {
    this.sets = new ValueSets(seed);
    this.canonical = new CanonicalTuples(columns.length, seed);
    this.present = new PresentRows(columns);
  }

  get bytes(): number {
    return this.sets.bytes + this.counts.bytes + this.ranks.bytes + this.kinds.bytes + this.originals.bytes;
  }

  grow(groups: number): void {
    this.sets.grow(groups);
  }

  clear(): void {
    this.forget(this.seed);
    this.sets.grow(0);
    this.evicted = undefined;
  }

  add(ids: Int32Array): void {
    const { owners, columns } = this.present.of(ids);
    const items = this.insert(owners, columns, (row) => columns[0].kind(row));
    const counts = this.counts.items;
    for (let row = 0; row < items.length; row++) counts[items[row]]++;
  }

  save(groups: Int32Array, out: StateWriter): void {
    this.saveItems(this.sets.owners.save(groups, out), out);
  }

  /** Divides the items by the hash of their values. */
  byHash(): [share: number, items: Int32Array][] {
    return this.partitioner.byHash(this.sets.table);
  }

  /** Saves the only group as if it had just these items. */
  saveSome(items: Int32Array, out: StateWriter): void {
    out.words(1)[0] = items.length;
    out.count(items.length);
    this.saveItems(items, out);
  }

  merge(input: StateReader, ids: Int32Array): void {
    this.mergeItems(input, this.sets.owners.load(input, ids));
  }

  evict(spillStore: SpillStore): void {
    this.spillStore = spillStore;
    this.evicted = this.putAside(this.evicted, this.seed);
  }

  /** A group's items. Those of an evicted group come in several shares, each in memory until the next is asked for. */
  *shares(group: number): Iterable<Int32Array> {
    if (!this.evicted) yield this.sets.owners.of(group);
    else {
      this.evicted = this.putAside(this.evicted, this.seed);
      for (const pieces of this.evicted) yield* this.mergeEvicted(pieces, this.seed + 1);
      this.forget(this.seed);
    }
  }

  get isEvicted(): boolean {
    return this.evicted !== undefined;
  }

  /** The values of these items of a one-column state, each with its first kind. Valid until the next call. */
  cellsOf(items: Int32Array): Cells {
    const encoded = this.locateOriginal(items);
    const values = this.values.reserve(items.length);
    for (let i = 0; i < items.length; i++) {
      const head = (heap[encoded.start(i)] & LONG_LENGTH) === LONG_LENGTH ? LONG_HEAD_BYTES : 1;
      values.set(i, this.kinds.items[items[i]], encoded.start(i) + head, encoded.end(i));
    }
    return values;
  }

  private locateOriginal(items: Int32Array): Cells {
    return this.originals.restore(items, this.sets.valuesOf(items));
  }

  private insert(
    owners: Int32Array,
    columns: readonly Cells[],
    kindOf: (row: number) => number,
    ranks?: Float64Array,
  ): Int32Array {
    const canonical = this.canonical.of(columns, owners.length);
    const items = this.sets.insert(owners, canonical);
    // Longer tuples are never printed, and are saved as they compare, since only their first part's kind is saved.
    if (this.columns.length === 1) this.originals.addNew(this.sets.table, columns, canonical, owners.length);
    const { size, firstRows } = this.sets.table;
    this.counts.resize(size);
    this.ranks.resize(size);
    this.kinds.resize(size);
    for (let i = 0; i < firstRows.length; i++) {
      const row = firstRows[i];
      this.kinds.items[items[row]] = kindOf(row);
      this.ranks.items[items[row]] = ranks ? ranks[row] : this.nextRank++;
    }
    return items;
  }

  private saveItems(items: Int32Array, out: StateWriter): void {
    out.spans(this.locateOriginal(items), items.length);
    out.gather(this.counts.address, 8, items);
    const kinds = out.bytes(items.length);
    for (let i = 0; i < items.length; i++) kinds[i] = this.kinds.items[items[i]];
  }

  private mergeItems(input: StateReader, owners: Int32Array, ranks?: Float64Array): void {
    const values = input.spans(owners.length);
    const [saved, kinds] = [input.doubles(owners.length), input.bytes(owners.length)];
    expectEncoded(values, owners.length, this.columns.length);
    expectIntact(kinds.every((kind) => kind > NULL && kind <= JSON_TEXT));
    const columns = kinds.includes(JSON_TEXT)
      ? this.canonical.decode(values, owners.length, (row, part) => (part === 0 ? kinds[row] : 0))
      : [values];
    const items = this.insert(owners, columns, (row) => kinds[row], ranks);
    const counts = this.counts.items;
    for (let row = 0; row < items.length; row++) counts[items[row]] += saved[row];
  }

  private forget(seed: number): void {
    const { groups } = this.sets.owners;
    this.sets.clear(seed);
    this.originals.clear();
    this.sets.grow(groups);
    this.counts.length = this.ranks.length = this.kinds.length = 0;
  }

  private putAside(earlier: Stored[][] | undefined, nextSeed: number): Stored[][] {
    const partitions = earlier ?? Array.from({ length: PARTITIONS }, (): Stored[] => []);
    const { writer } = this;
    for (const [partition, items] of this.byHash()) {
      writer.count(items.length);
      writer.gather(this.ranks.address, 8, items);
      this.saveItems(items, writer);
      partitions[partition].push((this.spillStore as SpillStore).put(writer.finish()));
    }
    this.forget(nextSeed);
    return partitions;
  }

  /** Loads one partition, dividing it again by another hash if it is still too large. */
  private *mergeEvicted(pieces: Stored[], seed: number): Iterable<Int32Array> {
    const spillStore = this.spillStore as SpillStore;
    let divided: Stored[][] | undefined;
    this.forget(seed);
    for (const piece of pieces) {
      if (this.bytes > spillStore.workingBytes && this.sets.table.size > PARTITIONS)
        divided = this.putAside(divided, seed);
      const input = this.reader.open(spillStore.fetch(piece, this.reader.bufferFor(piece.length)));
      const ranks = input.doubles(input.count());
      this.mergeItems(input, this.zeros.words(ranks.length).fill(0), ranks);
    }
    if (!divided) yield this.sets.owners.of(0);
    else for (const share of this.putAside(divided, seed)) yield* this.mergeEvicted(share, seed + 1);
  }
}
