import { NULL } from '../../common/cell-kinds';
import { Cells } from '../../kernel/cells';
import { Region } from '../../kernel/region';

export function isPresent(columns: readonly Cells[], row: number): boolean {
  for (let i = 0; i < columns.length; i++) if (columns[i].kind(row) === NULL) return false;
  return true;
}

/** Narrows a batch to the rows in which none of some columns is null. */
export class PresentRows {
  private readonly rows = new Region();
  private readonly owners = new Region();
  private readonly narrowed: Cells[];

  constructor(private readonly columns: readonly Cells[]) {
    this.narrowed = columns.map(() => new Cells());
  }

  of(ids: Int32Array): { owners: Int32Array; columns: readonly Cells[] } {
    const { columns } = this;
    if (!columns.some((cells) => cells.holds(NULL, ids.length))) return { owners: ids, columns };
    const [rows, owners] = [this.rows.words(ids.length), this.owners.words(ids.length)];
    let count = 0;
    for (let row = 0; row < ids.length; row++) {
      if (!isPresent(columns, row)) continue;
      rows[count] = row;
      owners[count++] = ids[row];
    }
    for (const [i, cells] of columns.entries()) this.narrowed[i].gatherFrom(cells, rows.subarray(0, count));
    return { owners: owners.subarray(0, count), columns: this.narrowed };
  }
}
