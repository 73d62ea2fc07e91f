import { NULL } from '../../common/cell-kinds';
import type { SpillStore, Stored } from '../../common/spill-store';
import { Cells, RowEncoder } from '../../kernel/cells';
import { heap } from '../../kernel/instance';
import { CELL_BYTES } from '../../kernel/layout';
import { Owners } from './owners';
import type { StateReader, StateWriter } from './saved';
import type { State } from './state';

const PIECE_ITEMS = 1 << 13;
const PIECE_BYTES = 1 << 18;
const encoder = new RowEncoder();
const listed = new Cells();
const slice = new Cells();

/** The cells as one run of encoded cells, valid until the next call. */
function encodeCells(cells: Cells, count: number): Buffer {
  const spans = encoder.encode([cells], count, false);
  return count === 0 ? heap.subarray(0, 0) : heap.subarray(spans.start(0), spans.end(count - 1));
}

/** Some items as runs of encoded cells, each small and valid until the next. `cellsOf` finds the items' cells. */
export function* encodeList(items: Int32Array, cellsOf: (items: Int32Array) => Cells): Iterable<Buffer> {
  for (let first = 0; first < items.length; first += PIECE_ITEMS) {
    const count = Math.min(PIECE_ITEMS, items.length - first);
    const cells = cellsOf(items.subarray(first, first + count));
    for (let from = 0, to = 0; from < count; from = to) {
      for (let bytes = 0; to < count && bytes < PIECE_BYTES; to++) bytes += cells.length(to);
      slice.borrow(cells, from);
      yield encodeCells(slice, to - from);
    }
  }
}

/** Every value of every group, as text, in input order. */
export class CellLog implements State {
  readonly isLog = true;
  readonly owners = new Owners();
  readonly cells = new Cells();
  /** The earlier values of a group too large for memory, as runs of encoded cells. */
  evicted: Stored[] = [];

  constructor(
    private readonly column?: Cells,
    private readonly keepsNulls = false,
  ) {}

  get bytes(): number {
    return this.owners.bytes + this.owners.length * CELL_BYTES + this.cells.arena.bytes;
  }

  grow(groups: number): void {
    this.owners.groups = groups;
  }

  clear(): void {
    this.owners.groups = 0;
    this.evicted = [];
    this.forget();
  }

  push(group: number, source: Cells, row: number): void {
    const { ids } = this.owners;
    ids.reserve(ids.length + 1)[ids.length] = group;
    this.cells
      .reserve(ids.length + 1, ids.length)
      .setCopy(ids.length++, source.kind(row), source.start(row), source.end(row));
  }

  add(ids: Int32Array): void {
    const column = this.column as Cells;
    if (this.keepsNulls || !column.holds(NULL, ids.length)) this.append(ids, column);
    else for (let row = 0; row < ids.length; row++) if (column.kind(row) !== NULL) this.push(ids[row], column, row);
  }

  /** Gives the items that it saved. */
  save(groups: Int32Array, out: StateWriter): Int32Array {
    const items = this.owners.save(groups, out);
    listed.gatherFrom(this.cells, items);
    out.cells(listed, items.length);
    return items;
  }

  merge(input: StateReader, ids: Int32Array): void {
    const owners = this.owners.load(input, ids);
    this.append(owners, input.cells(owners.length));
  }

  evict(spillStore: SpillStore): void {
    for (const piece of this.pieces(0)) this.evicted.push(spillStore.put(piece));
    this.forget();
  }

  /** The values of a group that are in memory, as runs of encoded cells, each valid until the next. */
  pieces(group: number): Iterable<Buffer> {
    return encodeList(this.owners.of(group), (items) => {
      listed.gatherFrom(this.cells, items);
      return listed;
    });
  }

  private append(owners: Int32Array, values: Cells): void {
    this.cells.appendCopies(this.owners.length, values, owners.length);
    this.owners.append(owners);
  }

  private forget(): void {
    this.owners.clear();
    this.cells.arena.clear();
  }
}
