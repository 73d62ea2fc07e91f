import { ByteBuilder, type RecordBatch } from '../../../common/records';
import type { SpillStore } from '../../../common/spill-store';
import type { ResultColumn, ResultTable } from '../../../common/table';
import { findColumn, rolledUpKeysOf } from '../find-column';
import { BatchBuilder, forEachRow, HeldRows, RowCursor } from '../rows';
import type { Shaping, ShapingTools } from '../shaping';
import { ColumnKeys } from './column-keys';
import { entryEnd, keyEnd } from './entries';
import { Sorter } from './sorter';

export type SortOrder = { index: number; descending: boolean }[];

/** A dash before a name means descending, unless it is part of a column's name. */
export function planSort(columns: ResultColumn[], sort: Shaping['sort']): SortOrder {
  const dashed = columns.map(({ name }) => name).filter((name) => name.startsWith('-'));
  return sort.map(({ column, descending }) => {
    if (!/^-./s.test(column)) return { index: findColumn(columns, column, '--sort'), descending };
    const named =
      dashed.find((name) => name === column) ?? dashed.find((name) => name.toLowerCase() === column.toLowerCase());
    return { index: findColumn(columns, named ?? column.slice(1), '--sort'), descending: descending || !named };
  });
}

/** A column sorts by time only if all its values are times, so rows are held back for as long as one may. */
async function* afterInspecting(
  table: ResultTable,
  parts: { index: number; keys: ColumnKeys }[],
  spillStore: SpillStore,
): AsyncGenerator<RecordBatch> {
  const held = new HeldRows(spillStore);
  const row = new RowCursor(table.columns.length);
  const isOpen = (): boolean => parts.some(({ keys }) => keys.isTimes);
  for await (const batch of table.batches) {
    row.open(batch.bytes);
    for (let i = 0; i < batch.rows && isOpen(); i++) {
      row.next();
      for (const { index, keys } of parts) keys.inspect(row.cell(index));
    }
    if (!isOpen()) {
      yield* held.release();
      yield batch;
    } else held.hold(batch);
  }
  yield* held.release();
}

/** Sorts the rows, behind those of totals if there are any. Those beyond the first `wanted` may be missing. */
export async function* sortRows(
  table: ResultTable,
  order: SortOrder,
  wanted: number | undefined,
  tools: ShapingTools,
): AsyncGenerator<RecordBatch> {
  const { columns } = table;
  const parts = order.map(({ index, descending }) => ({
    index,
    keys: new ColumnKeys(columns[index], descending, tools),
  }));
  const sorter = new Sorter(tools.spillStore, wanted);
  const key = new ByteBuilder();
  const rolledUp = rolledUpKeysOf(columns);
  await forEachRow({ columns, batches: afterInspecting(table, parts, tools.spillStore) }, (row) => {
    key.length = 0;
    key.byte(0xff - Math.min(0xff, rolledUp(row)));
    let isWanted = true;
    for (const { index, keys } of parts) {
      isWanted &&= !sorter.rulesOut(key);
      if (isWanted) keys.write(key, row.cell(index));
      else keys.skip(row.cell(index));
    }
    if (isWanted) sorter.add(key, row.bytes, row.start, row.end);
  });

  const output = new BatchBuilder();
  const sorted = await sorter.finish();
  for (let isFirst = true; sorted.next(); isFirst = false) {
    const { bytes, entry } = sorted;
    if (isFirst) {
      const first = new RowCursor(columns.length).open(bytes, keyEnd(bytes, entry)).next();
      for (const { index, keys } of parts) keys.noteWinner(first.cell(index));
    }
    output.append(bytes, keyEnd(bytes, entry), entryEnd(bytes, entry));
    if (output.endRow()) yield output.takeBatch();
  }
  if (output.rows > 0) yield output.takeBatch();
}
