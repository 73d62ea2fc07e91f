import { NULL, STRING } from '../../common/cell-kinds';
import { Cells } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import { SHAPE, TIME_FIELDS } from '../../kernel/time-layout';
import { compareTexts } from '../values/order/compare';
import type { Ordered } from '../values/ordered';
import { type Direction, Extreme } from './extreme';
import { compareInstants, Instants, readMark, writeMark } from './instants';
import { describeInColumn } from './ordered-values';
import { expectIntact, type StateReader, type StateWriter } from './saved';
import { Slots } from './slots';
import type { State } from './state';

/** A text's slot is a whole number of words, and the kernel copies whole vectors. */
const MAX_PADDING = 16;

/**
 * Each group's extreme in a column that may hold times. Whether it holds nothing else is known only at the end, so a
 * group of times has two winners: one by value, which for a time is its text, and one by time.
 */
export class ColumnExtreme implements State {
  private readonly byValue: Extreme;
  /** Those of the winners by time. A group that has held any other value has none. */
  private readonly instants = new Instants();
  /** The winners by time, and their companions. They are null where the winner by value is the same, as is usual. */
  private readonly rivals = new Slots();
  private readonly rivalCompanions = new Slots();
  private groups = 0;
  private hasRivals = false;
  private readonly candidate = new Cells().reserve(1);
  private readonly left = new Region();
  private readonly saved = { instants: new Instants(), rivals: new Cells(), rivalCompanions: new Cells() };

  constructor(
    private readonly column: Ordered,
    private readonly direction: Direction,
    private readonly companion?: Cells,
    private readonly takesNulls = false,
  ) {
    this.byValue = new Extreme(column.numbers, direction, companion, takesNulls);
  }

  get bytes(): number {
    return this.byValue.bytes + this.instants.fields.bytes + this.rivals.bytes + this.rivalCompanions.bytes;
  }

  grow(groups: number): void {
    this.groups = groups;
    this.byValue.grow(groups);
    if (!this.hasRivals) return;
    this.rivals.grow(groups);
    if (this.companion) this.rivalCompanions.grow(groups);
  }

  clear(): void {
    this.groups = 0;
    this.hasRivals = false;
    for (const part of [this.byValue, this.instants, this.rivals, this.rivalCompanions]) part.clear();
  }

  add(ids: Int32Array): void {
    const { column, direction, companion, byValue, instants } = this;
    if (!column.hasTimes) {
      if (!instants.isEmpty) for (const row of ids.keys()) if (this.takes(row)) instants.forget(ids[row]);
      byValue.add(ids);
      return;
    }
    const times = column.times.fields.items;
    const best = instants.grow(this.groups);
    const left = companion ? undefined : this.offerPlainTimes(ids, column.source, column.times.fields.address, false);
    for (let i = 0; i < (left ?? ids).length; i++) {
      const row = left ? left[i] : i;
      const group = ids[row];
      const shape = times[row * TIME_FIELDS + SHAPE];
      if (shape === 0 || shape !== best[group * TIME_FIELDS + SHAPE]) this.addRow(group, row);
      else if (compareInstants(times, row, best, group) * direction > 0 && this.takes(row)) {
        instants.setFrom(group, times, row, shape);
        byValue.texts.set(group, STRING, column.source.start(row), column.source.end(row));
        if (companion) byValue.companions.setFrom(group, companion, row);
      }
    }
  }

  save(groups: Int32Array, out: StateWriter): void {
    const hasInstants = groups.some((group) => this.instants.has(group));
    if (hasInstants) writeMark(out);
    this.byValue.save(groups, out);
    if (!hasInstants) return;
    this.instants.save(groups, out);
    out.count(Number(this.hasRivals));
    if (this.hasRivals) this.rivals.save(groups, out);
    if (this.hasRivals && this.companion) this.rivalCompanions.save(groups, out);
  }

  merge(input: StateReader, ids: Int32Array): void {
    const { instants, rivals, rivalCompanions } = this.saved;
    const count = ids.length;
    const hasInstants = count > 0 && readMark(input);
    const { doubles, texts, companions } = this.byValue.load(input, count);
    instants.clear();
    if (hasInstants) instants.load(input, 0, count);
    else instants.reread(this.column, texts, 0, count);
    const rivalLists = hasInstants ? input.words(1)[0] : 0;
    expectIntact(rivalLists === 0 || rivalLists === 1);
    if (rivalLists) rivals.copyFrom(input.cells(count), count);
    if (rivalLists && companions) rivalCompanions.copyFrom(input.cells(count), count);

    const isPlain = hasInstants && !rivalLists && !companions;
    const left = isPlain ? this.offerPlainTimes(ids, texts, instants.fields.address, true) : undefined;
    for (let next = 0; next < (left ?? ids).length; next++) {
      const i = left ? left[next] : next;
      if (texts.kind(i) === NULL) continue;
      const isRival = rivalLists > 0 && rivals.kind(i) !== NULL;
      const winsByValue = this.byValue.isBeaten(ids[i], doubles[i], texts, i);
      const times = instants.has(i) ? instants.fields.items : undefined;
      if (this.offerTime(ids[i], times, isRival ? rivals : texts, i, winsByValue) && (isRival || !winsByValue))
        this.setRival(ids[i], isRival ? rivals : texts, isRival ? rivalCompanions : companions, i);
      if (winsByValue) this.byValue.set(ids[i], doubles[i], texts, i, companions, i);
    }
  }

  write(groups: Int32Array, out: Cells): void {
    this.byValue.write(groups, out);
    this.correct(groups, out, this.rivals);
  }

  writeCompanions(groups: Int32Array, out: Cells): void {
    out.gatherFrom(this.byValue.companions.cells, groups);
    this.correct(groups, out, this.rivalCompanions);
  }

  /** Puts the winners by time in the place of those by value, if the column is ordered so. */
  private correct(groups: Int32Array, out: Cells, from: Slots): void {
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      if (!this.instants.has(group)) this.column.noteWinner(this.byValue.texts.cells, group);
      else if (this.column.ordersByTime && this.hasRival(group)) out.setFrom(i, from.cells, group);
    }
  }

  /** Has the kernel take what it can, and gives the other rows. Without a companion their order does not matter. */
  private offerPlainTimes(ids: Int32Array, texts: Cells, times: number, areSaved: boolean): Int32Array {
    const { cells, capacities } = this.byValue.texts;
    const left = this.left.words(ids.length);
    const winnerTimes = this.instants.grow(this.groups).byteOffset;
    cells.arena.lend(texts.totalLength(ids.length) + ids.length * MAX_PADDING, (buffer) =>
      kernel.keepExtremeTimes(
        ids.byteOffset,
        ids.length,
        texts.address,
        times,
        areSaved,
        this.direction,
        cells.address,
        winnerTimes,
        capacities.address,
        buffer,
        left.byteOffset,
      ),
    );
    return left.subarray(0, kernel.timesLeft.value);
  }

  private takes(row: number): boolean {
    return this.column.source.kind(row) !== NULL && (this.takesNulls || this.companion?.kind(row) !== NULL);
  }

  private hasRival(group: number): boolean {
    return this.hasRivals && !this.rivals.isEmpty(group);
  }

  private addRow(group: number, row: number): void {
    if (!this.takes(row)) return;
    const { column, byValue, candidate, companion } = this;
    const double = describeInColumn(column, row, candidate);
    const winsByValue = byValue.isBeaten(group, double, candidate, 0);
    const times = column.times.has(row) ? column.times.fields.items : undefined;
    if (times && this.offerTime(group, times, column.source, row, winsByValue)) {
      // A time that is spelt as a number keeps its text only as a rival.
      if (!winsByValue || !Number.isNaN(double)) this.setRival(group, column.source, companion, row);
      else this.instants.setFrom(group, times, row, times[row * TIME_FIELDS + SHAPE]);
    } else if (!times) this.instants.forget(group);
    if (winsByValue) byValue.set(group, double, candidate, 0, companion, row);
  }

  /**
   * Gives whether a time wins. If so, the group has its instant and no rival. If not, and the winner by value is about
   * to be replaced, that is kept as the rival.
   */
  private offerTime(
    group: number,
    times: Float64Array | undefined,
    texts: Cells,
    row: number,
    winsByValue: boolean,
  ): boolean {
    const { instants, byValue } = this;
    if (!times) instants.forget(group);
    if (!times || (!instants.has(group) && !byValue.texts.isEmpty(group))) return false;
    if (!instants.has(group) || this.compareWithWinner(group, times, texts, row) * this.direction > 0) {
      instants.setFrom(group, times, row);
      if (this.hasRivals) this.rivals.cells.setKind(group, NULL);
      return true;
    }
    if (winsByValue && !this.hasRival(group)) {
      instants.setFrom(group, instants.fields.items, group);
      this.setRival(group, byValue.texts.cells, byValue.companions.cells, group);
    }
    return false;
  }

  /** Of equal instants, the first row gives the companion. Without one the text decides, so that totals can merge in any order. */
  private compareWithWinner(group: number, times: Float64Array, texts: Cells, row: number): number {
    const order = compareInstants(times, row, this.instants.fields.items, group);
    if (order !== 0 || this.companion) return order;
    return compareTexts(texts, row, (this.hasRival(group) ? this.rivals : this.byValue.texts).cells, group);
  }

  private setRival(group: number, texts: Cells, companions: Cells | undefined, row: number): void {
    if (!this.hasRivals) {
      this.hasRivals = true;
      this.grow(this.groups);
    }
    this.rivals.set(group, STRING, texts.start(row), texts.end(row));
    if (this.companion && companions) this.rivalCompanions.setFrom(group, companions, row);
  }
}
