import { NULL, TOTAL } from '../../common/cell-kinds';
import { dataError } from '../../common/errors';
import { isPauseDueAfterRow, paced, pause } from '../../common/pacing';
import { ByteBuilder, type RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultTable } from '../../common/table';
import { countKeys } from './find-column';
import { PivotColumns } from './pivot-columns';
import { ORDINAL_BYTES, setGroupKey } from './row-sets';
import { BatchBuilder, forEachRow, RowCursor } from './rows';
import type { ShapingTools } from './shaping';
import { compareKeys, type EntryCursor, entryEnd, keyEnd, keyStart } from './sort/entries';
import { Sorter } from './sort/sorter';

// Two sorts keep memory bounded however many rows there are. The first brings the groups of each output row together,
// and the second puts the output rows back in the order first seen. Both carry a group as its ordinal in the input, the
// index of its first column in the output, and its cells.

const PLACE_BYTES = 3;
const GROUP_HEAD_BYTES = ORDINAL_BYTES + PLACE_BYTES;

interface Layout {
  /** How many key columns stay. The pivot column follows them. */
  keys: number;
  inputWidth: number;
  outputWidth: number;
  /** The cells that stand where there is no group. */
  gap: Buffer;
}

/** Turns the values of the last key column into columns. Reads all the rows, since the columns depend on them. */
export async function pivotTable(
  table: ResultTable,
  { spillStore, emptyAggregates }: ShapingTools,
): Promise<ResultTable> {
  const keys = countKeys(table.columns) - 1;
  const rowKeys = { columns: [...Array(keys).keys()] };
  const inputWidth = table.columns.length;
  const pivotColumns = new PivotColumns(table.columns, keys, spillStore);
  const byKey = new Sorter(spillStore);
  const key = new ByteBuilder();
  const group = new ByteBuilder();
  let ordinal = 0;

  function addGroup(row: RowCursor): void {
    setGroupKey(key, row, rowKeys);
    group.bytes.writeUIntBE(ordinal++, 0, ORDINAL_BYTES);
    group.length = group.bytes.writeUIntBE(pivotColumns.placeOf(row.cell(keys)), ORDINAL_BYTES, PLACE_BYTES);
    row.copyTo(group);
    byKey.add(key, group.bytes, 0, group.length);
  }

  // Totals wait, so that where they stand in the input has no say in the order of the columns.
  const totals = new ByteBuilder();
  await forEachRow(table, (row) => (row.cell(0).kind === TOTAL ? row.copyTo(totals) : addGroup(row)));
  for (const row = new RowCursor(inputWidth).open(totals.bytes); row.end < totals.length; ) addGroup(row.next());

  const { columns } = pivotColumns;
  const groups = await inOrderFirstSeen(await byKey.finish(), spillStore);
  const gap = emptyAggregates ?? nullCells(inputWidth - keys - 1);
  return { columns, batches: paced(spreadGroups(groups, { keys, inputWidth, outputWidth: columns.length, gap })) };
}

function nullCells(count: number): Buffer {
  const cells = new ByteBuilder();
  for (let i = 0; i < count; i++) cells.cellHead(NULL, 0);
  return cells.take();
}

/** Sorts groups by the ordinal of the first with the same key, and then by their place in the output row. */
async function inOrderFirstSeen(byKey: EntryCursor, spillStore: SpillStore): Promise<EntryCursor> {
  const sorter = new Sorter(spillStore);
  const rowKey = new ByteBuilder();
  const order = new ByteBuilder();
  while (byKey.next()) {
    const { bytes, entry } = byKey;
    const group = keyEnd(bytes, entry);
    if (order.length === 0 || compareKeys(bytes, keyStart(entry), group, rowKey.bytes, 0) !== 0) {
      rowKey.length = 0;
      rowKey.append(bytes, keyStart(entry), group);
      order.length = 0;
      order.append(bytes, group, group + ORDINAL_BYTES);
    }
    order.length = ORDINAL_BYTES;
    order.append(bytes, group + ORDINAL_BYTES, group + GROUP_HEAD_BYTES);
    sorter.add(order, bytes, group, entryEnd(bytes, entry));
    if (isPauseDueAfterRow()) await pause();
  }
  return sorter.finish();
}

async function* spreadGroups(groups: EntryCursor, layout: Layout): AsyncGenerator<RecordBatch> {
  const { keys, inputWidth, outputWidth, gap } = layout;
  const aggregates = inputWidth - keys - 1;
  const row = new RowCursor(inputWidth);
  const output = new BatchBuilder();
  const keyCells = new ByteBuilder();
  const aggregateCells = new ByteBuilder();
  const rowOrdinal = (): number => groups.bytes.readUIntBE(keyStart(groups.entry), ORDINAL_BYTES);

  for (let more = groups.next(); more; ) {
    let filled = keys;
    const first = rowOrdinal();
    for (; more && rowOrdinal() === first; more = groups.next()) {
      const { bytes } = groups;
      const group = keyEnd(bytes, groups.entry);
      const place = bytes.readUIntBE(group + ORDINAL_BYTES, PLACE_BYTES);
      if (place < filled) throw dataError('--pivot found two groups whose keys are spelt alike, for one cell');
      row.open(bytes, group + GROUP_HEAD_BYTES).next();
      if (bytes.readUIntBE(group, ORDINAL_BYTES) === first) row.copyTo(keyCells, 0, keys);
      for (; filled < place; filled += aggregates) aggregateCells.append(gap);
      row.copyTo(aggregateCells, keys + 1);
      filled += aggregates;
    }
    for (; filled < outputWidth; filled += aggregates) aggregateCells.append(gap);
    output.append(keyCells.take());
    output.append(aggregateCells.take());
    if (output.endRow()) yield output.takeBatch();
  }
  if (output.rows > 0) yield output.takeBatch();
}
