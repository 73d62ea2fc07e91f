import { NULL } from '../../common/cell-kinds';
import type { Cells } from '../../kernel/cells';
import type { StateReader } from './saved';
import { Slots } from './slots';
import type { State } from './state';

/** The first or the last value of each group. */
export class Pick extends Slots implements State {
  constructor(
    private readonly column: Cells,
    private readonly which: 'first' | 'last',
  ) {
    super();
  }

  add(ids: Int32Array): void {
    this.take(this.column, ids);
  }

  merge(input: StateReader, ids: Int32Array): void {
    this.take(input.cells(ids.length), ids);
  }

  private take(values: Cells, ids: Int32Array): void {
    const overwrites = this.which === 'last';
    for (let row = 0; row < ids.length; row++) {
      if ((overwrites || this.isEmpty(ids[row])) && values.kind(row) !== NULL) this.setFrom(ids[row], values, row);
    }
  }
}
