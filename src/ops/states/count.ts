import type { Cells } from '../../kernel/cells';
import { FixedState } from './fixed-state';
import { isPresent } from './present-rows';
import { expectIntact, type StateReader } from './saved';

/** Counts the rows in which none of the columns is null. */
export class Count extends FixedState {
  constructor(private readonly columns: readonly Cells[]) {
    super(1);
  }

  add(ids: Int32Array): void {
    const { columns } = this;
    const counts = this.fields.items;
    if (columns.length === 0) for (let row = 0; row < ids.length; row++) counts[ids[row]]++;
    else for (let row = 0; row < ids.length; row++) if (isPresent(columns, row)) counts[ids[row]]++;
  }

  merge(input: StateReader, ids: Int32Array): void {
    const counts = this.fields.items;
    const saved = input.doubles(ids.length);
    for (let i = 0; i < ids.length; i++) {
      expectIntact(saved[i] >= 0 && saved[i] <= Number.MAX_SAFE_INTEGER);
      counts[ids[i]] += saved[i];
    }
  }

  write(groups: Int32Array, out: Cells): void {
    const counts = this.fields.items;
    for (let i = 0; i < groups.length; i++) out.setNumber(i, counts[groups[i]]);
  }
}
