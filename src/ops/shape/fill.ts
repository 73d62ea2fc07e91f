// A series is the rows that agree in the keys that are not buckets. Each series gets an empty row for every bucket, and
// these are sorted in behind the real rows. An empty row is dropped where another has its place; a real one never is.

import { TOTAL } from '../../common/cell-kinds';
import { dataError } from '../../common/errors';
import { isPauseDueAfterRow, pause } from '../../common/pacing';
import { ByteBuilder, type RecordBatch } from '../../common/records';
import type { ResultTable } from '../../common/table';
import { type Bucket, FillAxis, writeBucketKey } from './fill-axis';
import { countKeys } from './find-column';
import { MAX_PIVOT_COLUMNS } from './pivot-columns';
import { forEachMember, ORDINAL_BYTES, rowsOf, writeOrdinal } from './row-sets';
import { BatchBuilder, RowCursor, rewriteRows } from './rows';
import type { ShapingTools } from './shaping';
import { compareKeys, type EntryCursor, keyEnd, keyStart } from './sort/entries';
import { Sorter } from './sort/sorter';

const MAX_ADDED_ROWS = 5_000_000;
/** The last byte of a sort key. */
const [REAL, EMPTY] = [0, 1];

/** Puts the buckets in order, and adds those between the first and the last that a series lacks. */
export async function* fillRows(
  table: ResultTable,
  isPivot: boolean,
  tools: ShapingTools,
): AsyncGenerator<RecordBatch> {
  const { columns } = table;
  const totals = new BatchBuilder();
  const groups = rewriteRows(table, (row, output) => {
    const isTotal = columns.some(({ bucket }, i) => (i === 0 || bucket) && row.cell(i).kind === TOTAL);
    row.copyTo(isTotal ? totals : output);
    if (isTotal) totals.endRow();
    return !isTotal;
  });
  const grid = new Grid(table, tools);
  await grid.addGroups({ columns, batches: groups });
  grid.checkSize(isPivot);
  yield* await grid.filled();
  if (totals.rows > 0) yield totals.takeBatch();
}

class Grid {
  private readonly axes: FillAxis[];
  private readonly keys: number;
  private readonly width: number;
  private readonly seriesKeys: number[];
  private readonly rows: Sorter;
  /** The first row of each series, by its ordinal. */
  private readonly series: Sorter;
  private readonly key = new ByteBuilder();
  private rowCount = 0;
  private seriesCount = 0;

  constructor(
    { columns }: ResultTable,
    private readonly tools: ShapingTools,
  ) {
    this.keys = countKeys(columns);
    this.width = columns.length;
    this.axes = columns.flatMap(({ name, bucket }, i) => (bucket ? new FillAxis(i, name, bucket, tools.timeZone) : []));
    this.seriesKeys = [...Array(this.keys).keys()].filter((i) => !columns[i].bucket);
    this.rows = new Sorter(tools.spillStore);
    this.series = new Sorter(tools.spillStore);
  }

  addGroups(table: ResultTable): Promise<void> {
    const { key } = this;
    return forEachMember(table, { columns: this.seriesKeys }, this.tools.spillStore, ({ row, firstOrdinal, index }) => {
      const buckets = this.axes.map((axis) => axis.include(row.cell(axis.column)));
      this.rows.add(this.keyOf(buckets, firstOrdinal, REAL), row.bytes, row.start, row.end);
      this.rowCount++;
      if (index > 0) return;
      key.length = 0;
      writeOrdinal(key, firstOrdinal);
      this.series.add(key, row.bytes, row.start, row.end);
      this.seriesCount++;
    });
  }

  checkSize(isPivot: boolean): void {
    const counts = this.axes.map((axis) => axis.count());
    const refuse = (size: number, things: string, axis: FillAxis): Error =>
      dataError(
        `--fill would make ${size.toLocaleString('en-US')} ${things}, as ${axis.describe()}; use wider buckets, or leave stray values out with --where`,
      );
    const last = this.axes.length - 1;
    if (isPivot && this.axes[last].column === this.keys - 1 && counts[last] > MAX_PIVOT_COLUMNS)
      throw refuse(counts[last], 'columns', this.axes[last]);
    const size = counts.reduce((product, count) => product * count, this.seriesCount);
    if (size - this.rowCount > MAX_ADDED_ROWS)
      throw refuse(size, 'groups', this.axes[counts.indexOf(Math.max(...counts))]);
  }

  async filled(): Promise<Iterable<RecordBatch>> {
    const model = new RowCursor(this.width);
    const row = new ByteBuilder();
    for (const series = await this.series.finish(); series.next(); ) {
      const { bytes, entry } = series;
      const ordinal = bytes.readUIntBE(keyStart(entry), ORDINAL_BYTES);
      model.open(bytes, keyEnd(bytes, entry)).next();
      for (const buckets of this.combinations([])) {
        row.length = 0;
        for (let column = 0, next = 0; column < this.keys; column++) {
          if (this.axes[next]?.column === column) this.axes[next].writeCell(row, buckets[next++]);
          else model.copyTo(row, column, column + 1);
        }
        row.append(this.tools.emptyAggregates as Buffer);
        this.rows.add(this.keyOf(buckets, ordinal, EMPTY), row.bytes, 0, row.length);
        if (isPauseDueAfterRow()) await pause();
      }
    }
    const sorted = await this.rows.finish();
    return rowsOf(sorted, firstOfEachPlace(sorted));
  }

  private *combinations(chosen: Bucket[]): Iterable<Bucket[]> {
    const isLast = chosen.length === this.axes.length - 1;
    if (chosen.length === this.axes.length) return yield chosen;
    for (const bucket of this.axes[chosen.length].buckets()) {
      if (isLast) yield [...chosen, bucket];
      else yield* this.combinations([...chosen, bucket]);
    }
  }

  /** The series take their turn where their first key stands, in the order first seen. */
  private keyOf(buckets: (Bucket | undefined)[], series: number, mark: number): ByteBuilder {
    const { key } = this;
    key.length = 0;
    for (let i = 0; i <= buckets.length; i++) {
      if (i === this.seriesKeys[0]) writeOrdinal(key, series);
      if (i < buckets.length) writeBucketKey(key, buckets[i]);
    }
    key.byte(mark);
    return key;
  }
}

/** Makes a test of whether the current entry is real, or else the first at its place. */
function firstOfEachPlace(entries: EntryCursor): () => boolean {
  const previous = new ByteBuilder();
  return () => {
    const { bytes, entry } = entries;
    const mark = keyEnd(bytes, entry) - 1;
    const isNew = previous.length === 0 || compareKeys(bytes, keyStart(entry), mark, previous.bytes, 0) !== 0;
    previous.length = 0;
    previous.append(bytes, keyStart(entry), mark);
    return isNew || bytes[mark] === REAL;
  };
}
