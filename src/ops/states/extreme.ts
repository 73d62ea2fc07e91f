import { NULL, NUMBER } from '../../common/cell-kinds';
import { Cells } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import { Region, Vector } from '../../kernel/region';
import type { Numbers } from '../values/numbers/numbers';
import { compareOrdered } from '../values/order/compare';
import { describeOrdered, expectOrdered, formatOrdered } from './ordered-values';
import type { StateReader, StateWriter } from './saved';
import { Slots } from './slots';
import type { State } from './state';

/** 1 seeks the largest value, and -1 the smallest. */
export type Direction = 1 | -1;

/** Each group's largest or smallest value and, if asked, another column's value from the first row that has it. */
export class Extreme implements State {
  readonly texts = new Slots();
  readonly companions = new Slots();
  private readonly doubles = new Vector(Float64Array);
  private readonly candidate = new Cells().reserve(1);
  private readonly savedCompanions = new Cells();
  private readonly hopefuls = new Region();

  constructor(
    private readonly column: Numbers,
    private readonly direction: Direction,
    private readonly companion?: Cells,
    /** Whether a row whose companion is null may win. */
    private readonly takesNulls = false,
  ) {}

  get bytes(): number {
    return this.doubles.bytes + this.texts.bytes + this.companions.bytes;
  }

  grow(groups: number): void {
    this.doubles.resize(groups, Number.NaN);
    this.texts.grow(groups);
    if (this.companion) this.companions.grow(groups);
  }

  clear(): void {
    this.doubles.length = 0;
    this.texts.clear();
    this.companions.clear();
  }

  add(ids: Int32Array): void {
    const { column, direction, companion, candidate } = this;
    const [best, doubles, statuses] = [this.doubles.items, column.doubles.items, column.statuses.items];
    // Doubles alone go first, so that in a column that ascends no text is copied just to be replaced.
    const hopefuls = this.hopefuls.words(ids.length);
    const contenders = kernel.findContenders(
      best.byteOffset,
      direction,
      ids.byteOffset,
      doubles.byteOffset,
      statuses.byteOffset,
      ids.length,
      hopefuls.byteOffset,
    );
    let count = 0;
    for (let i = 0; i < contenders; i++) {
      const row = hopefuls[i];
      const lead = (doubles[row] - best[ids[row]]) * direction;
      if (lead < 0 || (companion?.kind(row) === NULL && !this.takesNulls)) continue;
      hopefuls[count++] = row;
      if (!(lead > 0)) continue;
      best[ids[row]] = doubles[row];
      this.texts.cells.setKind(ids[row], NULL);
    }
    for (let i = 0; i < count; i++) {
      const row = hopefuls[i];
      if (doubles[row] * direction < best[ids[row]] * direction) continue;
      describeOrdered(column, row, candidate, 0);
      if (this.isBeaten(ids[row], doubles[row], candidate, 0))
        this.set(ids[row], doubles[row], candidate, 0, companion, row);
    }
  }

  save(groups: Int32Array, out: StateWriter): void {
    out.gather(this.doubles.address, 8, groups);
    this.texts.save(groups, out);
    if (this.companion) this.companions.save(groups, out);
  }

  merge(input: StateReader, ids: Int32Array): void {
    const { doubles, texts, companions } = this.load(input, ids.length);
    for (let i = 0; i < ids.length; i++) {
      if (texts.kind(i) !== NULL && this.isBeaten(ids[i], doubles[i], texts, i))
        this.set(ids[i], doubles[i], texts, i, companions, i);
    }
  }

  /** Reads and checks what `save` wrote. It is valid until the next call of this or of `add`. */
  load(input: StateReader, count: number): { doubles: Float64Array; texts: Cells; companions?: Cells } {
    const { candidate: texts, savedCompanions } = this;
    const doubles = input.doubles(count);
    texts.copyFrom(input.cells(count), count);
    for (let i = 0; i < count; i++) expectOrdered(doubles[i], texts, i);
    if (this.companion) savedCompanions.copyFrom(input.cells(count), count);
    return { doubles, texts, companions: this.companion && savedCompanions };
  }

  format(group: number): string {
    return formatOrdered(this.doubles.items[group], this.texts.cells, group);
  }

  write(groups: Int32Array, out: Cells): void {
    const { cells } = this.texts;
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i];
      if (cells.kind(group) !== NUMBER) out.setFrom(i, cells, group);
      else if (cells.length(group) === 0) out.setNumber(i, this.doubles.items[group]);
      else out.setText(i, NUMBER, this.format(group));
    }
  }

  isBeaten(group: number, double: number, texts: Cells, row: number): boolean {
    if (this.texts.isEmpty(group)) return true;
    return compareOrdered(double, texts, row, this.doubles.items[group], this.texts.cells, group) * this.direction > 0;
  }

  set(
    group: number,
    double: number,
    texts: Cells,
    row: number,
    companions: Cells | undefined,
    companionRow: number,
  ): void {
    this.doubles.items[group] = double;
    this.texts.setFrom(group, texts, row);
    if (companions) this.companions.setFrom(group, companions, companionRow);
  }
}
