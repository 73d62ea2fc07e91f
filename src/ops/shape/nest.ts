import { TOTAL } from '../../common/cell-kinds';
import type { RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultTable } from '../../common/table';
import { countKeys } from './find-column';
import type { SetMember } from './row-sets';
import { placeMembers } from './row-sets';

/**
 * Moves each row up to the first that has the same leading keys, so that it can be printed inside them. A row of
 * subtotals must be the first of its set, and goes behind the others.
 */
export function nestRows({ columns, batches }: ResultTable, spillStore: SpillStore): AsyncIterable<RecordBatch> {
  let nested = batches;
  for (let depth = countKeys(columns) - 1; depth > 0; depth--) {
    const leading = { columns: [...Array(depth).keys()] };
    const placeOf = ({ row, firstOrdinal, index }: SetMember): number =>
      2 * firstOrdinal + Number(index === 0 && row.cell(depth).kind === TOTAL);
    nested = placeMembers({ columns, batches: nested }, leading, spillStore, placeOf);
  }
  return nested;
}
