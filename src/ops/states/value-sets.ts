import { Cells, RowEncoder } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import { KeyTable } from '../../kernel/key-table';
import { ENCODED } from '../../kernel/layout';
import { Region, Vector } from '../../kernel/region';
import { Owners } from './owners';

const OWNER_BYTES = 4;
const HASHED_AT_ONCE = 4096;
const hashBuffer = new Region();
const encoder = new RowEncoder();

/** The distinct values of every group, in one table whose keys are a group's id followed by a value. */
export class ValueSets {
  readonly table: KeyTable;
  readonly owners = new Owners();
  /** How many values each group has. */
  readonly sizes = new Vector(Int32Array);
  private readonly located = new Cells();

  constructor(seed: number) {
    this.table = new KeyTable(seed);
  }

  get bytes(): number {
    return this.table.bytes + this.owners.bytes + this.sizes.bytes;
  }

  grow(groups: number): void {
    this.owners.groups = groups;
    this.sizes.resize(groups);
  }

  clear(seed?: number): void {
    this.table.clear(seed);
    this.owners.clear();
    this.owners.groups = this.sizes.length = 0;
  }

  /** Gives the item of each row, whose value is the tuple in `columns`. `table.firstRows` then lists the new ones. */
  insert(owners: Int32Array, columns: readonly Cells[]): Int32Array {
    const { length, byteOffset } = owners;
    const keys = encoder.encode(columns, length, true, OWNER_BYTES);
    kernel.prefixOwners(keys.address, length, byteOffset);
    const items = this.table.intern(keys, length);
    const { firstRows } = this.table;
    const { ids } = this.owners;
    const [newOwners, sizes] = [ids.reserve(this.table.size), this.sizes.items];
    for (let i = 0; i < firstRows.length; i++) {
      newOwners[ids.length++] = owners[firstRows[i]];
      sizes[owners[firstRows[i]]]++;
    }
    return items;
  }

  /** A hash of each item's value and its group's key, a few at a time. The table's own depend on the groups' ids. */
  *hashes(groupHashes: Int32Array): Iterable<Int32Array> {
    const owners = this.owners.ids.items;
    for (let first = 0; first < this.table.size; first += HASHED_AT_ONCE) {
      const words = hashBuffer.words(Math.min(HASHED_AT_ONCE, this.table.size - first));
      for (let i = 0; i < words.length; i++) words[i] = first + i;
      kernel.hashCells(this.valuesOf(words).address, words.length, 0, words.byteOffset);
      for (let i = 0; i < words.length; i++) words[i] ^= groupHashes[owners[first + i]];
      yield words;
    }
  }

  /** The values of these items, as encoded cells. Valid until the next call. */
  valuesOf(items: Int32Array): Cells {
    const cells = this.table.locate(items, this.located);
    for (let i = 0; i < items.length; i++) cells.set(i, ENCODED, cells.start(i) + OWNER_BYTES, cells.end(i));
    return cells;
  }
}
