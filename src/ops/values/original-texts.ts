import { NULL } from '../../common/cell-kinds';
import { Cells, RowEncoder } from '../../kernel/cells';
import type { KeyTable } from '../../kernel/key-table';
import { CELL_BYTES, ENCODED } from '../../kernel/layout';

const encoder = new RowEncoder();

/** How the keys of a table were first spelt, for those that it holds in another, canonical form. */
export class OriginalTexts {
  /** By id, each an encoded tuple or null. Ids from `size` on have none. */
  private readonly tuples = new Cells();
  private size = 0;

  get bytes(): number {
    return this.size * CELL_BYTES + this.tuples.arena.bytes;
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  clear(): void {
    this.size = 0;
    this.tuples.arena.clear();
  }

  /** Notes the keys that `table` has just added from `canonical`, where `originals` has them in another way. */
  addNew({ size, firstRows }: KeyTable, originals: readonly Cells[], canonical: readonly Cells[], rows: number): void {
    if (originals === canonical || firstRows.length === 0) return;
    const encoded = encoder.encode(originals, rows, true);
    for (let i = 0; i < firstRows.length; i++) {
      const row = firstRows[i];
      if (originals.some((cells, part) => cells.start(row) !== canonical[part].start(row)))
        this.set(size - firstRows.length + i, encoded, row);
    }
  }

  set(id: number, encoded: Cells, row: number): void {
    if (id >= this.size) this.tuples.reserve(id + 1, this.size);
    while (this.size <= id) this.tuples.setNull(this.size++);
    this.tuples.setCopy(id, ENCODED, encoded.start(row), encoded.end(row));
  }

  /** Points the encoded tuples of these ids at their original texts. */
  restore(ids: Int32Array, encoded: Cells): Cells {
    const { tuples, size } = this;
    for (let i = 0; size > 0 && i < ids.length; i++)
      if (ids[i] < size && tuples.kind(ids[i]) !== NULL) encoded.setFrom(i, tuples, ids[i]);
    return encoded;
  }
}
