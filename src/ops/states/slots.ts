import { NULL } from '../../common/cell-kinds';
import { Cells } from '../../kernel/cells';
import { heap, heapView } from '../../kernel/instance';
import { CELL_BYTES } from '../../kernel/layout';
import { Vector } from '../../kernel/region';
import type { StateWriter } from './saved';

/** Up to this many bytes, a loop is quicker than a call into the runtime. */
const SHORT_COPY = 48;

/** One cell for each group, null at first, which can be overwritten any number of times in bounded memory. */
export class Slots {
  readonly cells = new Cells();
  readonly capacities = new Vector(Int32Array);
  private readonly listed = new Cells();

  get bytes(): number {
    return this.capacities.length * (CELL_BYTES + 4) + this.cells.arena.bytes;
  }

  grow(groups: number): void {
    const before = this.capacities.length;
    this.cells.reserve(groups, before);
    this.capacities.resize(groups);
    for (let group = before; group < groups; group++) this.cells.setNull(group);
  }

  clear(): void {
    this.capacities.length = 0;
    this.cells.arena.clear();
  }

  isEmpty(group: number): boolean {
    return this.cells.kind(group) === NULL;
  }

  set(group: number, kind: number, start: number, end: number): void {
    const { cells } = this;
    const capacities = this.capacities.items;
    let slot = cells.start(group);
    if (end - start > capacities[group]) {
      // Whole words are copied.
      capacities[group] = Math.max((end - start + 3) & ~3, capacities[group] * 2);
      slot = cells.arena.take(capacities[group]);
    }
    if (end - start > SHORT_COPY) heap.copyWithin(slot, start, end);
    else
      for (let at = 0; at < end - start; at += 4)
        heapView.setInt32(slot + at, heapView.getInt32(start + at, true), true);
    cells.set(group, kind, slot, slot + end - start);
  }

  setFrom(group: number, source: Cells, row: number): void {
    this.set(group, source.kind(row), source.start(row), source.end(row));
  }

  save(groups: Int32Array, out: StateWriter): void {
    this.listed.gatherFrom(this.cells, groups);
    out.cells(this.listed, groups.length);
  }
}
