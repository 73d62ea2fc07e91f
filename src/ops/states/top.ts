import { NULL, STRING } from '../../common/cell-kinds';
import { ByteBuilder } from '../../common/records';
import { Cells } from '../../kernel/cells';
import { Vector } from '../../kernel/region';
import { LONGEST_INLINE } from '../long-lists';
import { compareOrdered, compareTexts } from '../values/order/compare';
import type { Ordered } from '../values/ordered';
import { CellLog } from './cell-log';
import type { Direction } from './extreme';
import { compareInstants, Instants, readMark, writeMark } from './instants';
import { ItemSorter } from './item-sorter';
import { describeInColumn, describeOrdered, expectOrdered, formatOrdered } from './ordered-values';
import type { StateReader, StateWriter } from './saved';
import type { State } from './state';

const MIN_TO_PRUNE = 1 << 14;
const NO_ITEM = -1;
const NO_ITEMS = new Int32Array(0);

const createCandidates = () => ({ texts: new CellLog(), doubles: new Vector(Float64Array), instants: new Instants() });

/**
 * Each group's N largest or smallest values. Candidates pile up and are pruned now and then, so no group needs a heap.
 * Whether a column holds nothing but times is known only at the end, so the best by value and by time are both kept.
 */
export class Top implements State {
  private kept = createCandidates();
  private spare = createCandidates();
  /** The last of each group's N values when it was pruned, which later values have to beat: its double, and its item. */
  private readonly bars = new Vector(Float64Array);
  private readonly barItems = new Vector(Int32Array);
  /** The same by time. */
  private readonly timeBars = new Instants();
  private prunedLength = 0;
  private readonly candidate = new Cells().reserve(1);
  private readonly valueSorter = new ItemSorter();
  private readonly timeSorter = new ItemSorter();
  private readonly list = new ByteBuilder();

  constructor(
    private readonly column: Ordered,
    private readonly direction: Direction,
    private readonly size: number,
  ) {}

  get bytes(): number {
    const { texts, doubles, instants } = this.kept;
    const barBytes = this.bars.bytes + this.barItems.bytes + this.timeBars.fields.bytes;
    return 2 * (texts.bytes + doubles.bytes + instants.fields.bytes) + barBytes;
  }

  grow(groups: number): void {
    this.bars.resize(groups, Number.NaN);
    this.barItems.resize(groups, NO_ITEM);
    this.kept.texts.grow(groups);
  }

  clear(): void {
    for (const part of [this.kept.texts, this.kept.instants, this.timeBars]) part.clear();
    this.kept.doubles.length = this.bars.length = this.barItems.length = this.prunedLength = 0;
  }

  add(ids: Int32Array): void {
    if (this.column.hasTimes) this.addWithTimes(ids);
    else this.addValues(ids);
    this.pruneIfDue();
  }

  save(groups: Int32Array, out: StateWriter): void {
    this.prune();
    const { texts, doubles, instants } = this.kept;
    const hasInstants = groups.length > 0 && !instants.isEmpty;
    if (hasInstants) writeMark(out);
    const items = texts.save(groups, out);
    out.gather(doubles.address, 8, items);
    if (hasInstants) instants.save(items, out);
  }

  merge(input: StateReader, ids: Int32Array): void {
    const { texts, doubles, instants } = this.kept;
    const first = doubles.length;
    const hasInstants = ids.length > 0 && readMark(input);
    texts.merge(input, ids);
    const saved = input.doubles(texts.owners.length - first);
    for (let i = 0; i < saved.length; i++) expectOrdered(saved[i], texts.cells, first + i);
    doubles.reserve(texts.owners.length).set(saved, first);
    doubles.length = texts.owners.length;
    if (hasInstants) instants.load(input, first, saved.length);
    else instants.reread(this.column, texts.cells, first, saved.length);
    this.pruneIfDue();
  }

  /** The best values must stay in memory, so only the others can go. */
  evict(): void {
    this.prune();
  }

  /** A group's values as runs of encoded cells, each valid until the next. */
  *listOf(group: number): Iterable<Buffer> {
    const { texts, doubles } = this.kept;
    const { cells } = texts;
    const byTime = this.column.ordersByTime ? this.bestByTime(group) : [];
    for (const item of byTime) {
      this.list.cell(STRING, cells.bytes(item));
      if (this.list.length > LONGEST_INLINE) yield this.list.take();
    }
    for (const item of byTime.length > 0 ? [] : this.bestByValue(group)) {
      this.column.noteWinner(cells, item);
      this.list.textCell(cells.kind(item), formatOrdered(doubles.items[item], cells, item));
      if (this.list.length > LONGEST_INLINE) yield this.list.take();
    }
    yield this.list.take();
  }

  private addValues(ids: Int32Array): void {
    const { direction, candidate } = this;
    const { numbers } = this.column;
    const [bars, doubles, statuses] = [this.bars.items, numbers.doubles.items, numbers.statuses.items];
    for (let row = 0; row < ids.length; row++) {
      if (!statuses[row] || doubles[row] * direction < bars[ids[row]] * direction) continue;
      describeOrdered(numbers, row, candidate, 0);
      if (this.clearsBar(ids[row], doubles[row])) this.push(ids[row], doubles[row], candidate, 0);
    }
  }

  private addWithTimes(ids: Int32Array): void {
    const { column, direction, candidate, timeBars } = this;
    const { times, source } = column;
    for (let row = 0; row < ids.length; row++) {
      if (source.kind(row) === NULL) continue;
      const group = ids[row];
      const double = describeInColumn(column, row, candidate);
      const isTime = times.has(row);
      const mayWinByTime =
        isTime &&
        (!timeBars.has(group) ||
          compareInstants(times.fields.items, row, timeBars.fields.items, group) * direction >= 0);
      if (!mayWinByTime && !this.clearsBar(group, double)) continue;
      if (isTime) this.kept.instants.setFrom(this.kept.doubles.length, times.fields.items, row);
      this.push(group, double, candidate, 0);
    }
  }

  private clearsBar(group: number, double: number): boolean {
    const item = this.barItems.items[group];
    if (item === NO_ITEM) return true;
    const order = compareOrdered(double, this.candidate, 0, this.bars.items[group], this.kept.texts.cells, item);
    return order * this.direction > 0;
  }

  private push(group: number, double: number, texts: Cells, row: number): void {
    const { doubles } = this.kept;
    doubles.reserve(doubles.length + 1)[doubles.length++] = double;
    this.kept.texts.push(group, texts, row);
  }

  private bestByValue(group: number, { texts, doubles: { items: doubles } } = this.kept): Int32Array {
    const { cells } = texts;
    return this.valueSorter.first(
      this.size,
      texts.owners.of(group),
      (a, b) => this.direction * compareOrdered(doubles[b], cells, b, doubles[a], cells, a),
    );
  }

  /** Gives none unless all the group's candidates are times. */
  private bestByTime(group: number, { texts: { owners, cells }, instants } = this.kept): Int32Array {
    if (instants.isEmpty || !owners.of(group).every((item) => instants.has(item))) return NO_ITEMS;
    const times = instants.fields.items;
    return this.timeSorter.first(
      this.size,
      owners.of(group),
      (a, b) => this.direction * (compareInstants(times, b, times, a) || compareTexts(cells, b, cells, a)),
    );
  }

  private pruneIfDue(): void {
    if (this.kept.doubles.length > 2 * this.prunedLength + MIN_TO_PRUNE) this.prune();
  }

  private prune(): void {
    const old = this.kept;
    if (old.doubles.length === this.prunedLength) return;
    [this.kept, this.spare] = [this.spare, old];
    const { texts, doubles, instants } = this.kept;
    texts.clear();
    texts.grow(this.bars.length);
    instants.clear();
    doubles.length = 0;
    for (let group = 0; group < this.bars.length; group++) {
      const byValue = this.bestByValue(group, old);
      const byTime = this.bestByTime(group, old);
      if (byValue.length === this.size) {
        this.bars.items[group] = old.doubles.items[byValue[this.size - 1]];
        this.barItems.items[group] = doubles.length + this.size - 1;
      }
      if (byTime.length === this.size) this.timeBars.setFrom(group, old.instants.fields.items, byTime[this.size - 1]);
      for (const item of byTime.length > 0 ? new Set([...byValue, ...byTime]) : byValue) {
        if (old.instants.has(item)) instants.setFrom(doubles.length, old.instants.fields.items, item);
        this.push(group, old.doubles.items[item], old.texts.cells, item);
      }
    }
    this.prunedLength = doubles.length;
  }
}
