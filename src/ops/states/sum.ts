import { NUMBER } from '../../common/cell-kinds';
import { add, type Decimal, formatDecimal, formatQuotient } from '../../common/decimal';
import type { Cells } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import type { KeyRecords } from '../../kernel/key-records';
import type { SliceListener } from '../../kernel/key-table';
import { LONGEST_FIXED_TEXT, SUM_BYTES } from '../../kernel/layout';
import { readFixed } from '../values/numbers/numbers';
import type { AddendSource, Addends } from '../values/numbers/products';
import { FixedState } from './fixed-state';
import { expectIntact, type StateReader, type StateWriter } from './saved';
import { loadDecimals, saveDecimals } from './saved-decimals';
import { WideSums } from './wide-sums';

const FIELDS = SUM_BYTES / 8;
const COUNT = 2;

/** Exact sums and their counts. The kernel adds in fixed point; what does not fit there is kept beside it. */
export class Sum extends FixedState {
  private readonly wide = new WideSums();

  constructor(
    records: KeyRecords,
    private readonly addendsOf: AddendSource,
  ) {
    super(records, FIELDS);
  }

  override get bytes(): number {
    return this.wide.bytes;
  }

  override clear(): void {
    this.wide.clear();
  }

  add(ids: Int32Array): void {
    this.sliceAdder(ids.length)(ids, 0, ids.length);
  }

  sliceAdder(rows: number): SliceListener {
    const addends = this.addendsOf(rows);
    const [fixed, statuses, stride] = [addends.fixed.address, addends.statuses.address, this.records.stride * 8];
    return (ids, from, to) => {
      for (let row = from; row < to; row++) {
        row = kernel.addToSums(this.address, stride, ids.byteOffset, fixed, statuses, row, to);
        if (row < to) this.widen(ids[row]);
      }
      if (to === rows) this.addWide(addends, ids);
    };
  }

  override save(groups: Int32Array, out: StateWriter): void {
    super.save(groups, out);
    saveDecimals(this.wide, groups, out);
  }

  merge(input: StateReader, ids: Int32Array): void {
    const saved = input.take(ids.length * SUM_BYTES);
    expectIntact(kernel.areSums(saved, ids.length));
    for (let row = 0; row < ids.length; row++) {
      row = kernel.mergeSums(this.address, this.records.stride * 8, ids.byteOffset, saved, row, ids.length);
      if (row < ids.length) this.widen(ids[row]);
    }
    for (const [i, value] of loadDecimals(input, ids.length)) this.wide.add(ids[i], value);
  }

  total(group: number): Decimal {
    return add(this.fixedPart(group), this.wide.get(group));
  }

  writeSums(groups: Int32Array, out: Cells): void {
    kernel.formatSums(
      this.address,
      this.records.stride * 8,
      groups.byteOffset,
      groups.length,
      out.address,
      out.arena.take(groups.length * LONGEST_FIXED_TEXT),
    );
    for (let i = 0; this.wide.size > 0 && i < groups.length; i++) {
      if (this.wide.has(groups[i])) out.setText(i, NUMBER, formatDecimal(this.total(groups[i])));
    }
  }

  writeMeans(groups: Int32Array, out: Cells): void {
    const { fields } = this.records;
    const means: number[] = [];
    for (let i = 0; i < groups.length; i++) means.push(kernel.quickMean(fields.address + this.indexOf(groups[i]) * 8));
    out.setNumbers(means);
    for (let i = 0; i < groups.length; i++) {
      if (!Number.isNaN(means[i]) && !(this.wide.size > 0 && this.wide.has(groups[i]))) continue;
      const count = { units: BigInt(fields.items[this.indexOf(groups[i]) + COUNT]), scale: 0 };
      if (count.units > 0n) out.setText(i, NUMBER, formatQuotient(this.total(groups[i]), count));
    }
  }

  /** Adds the rows that do not fit in fixed point. */
  private addWide(addends: Addends, ids: Int32Array): void {
    const { records, wide } = this;
    wide.addScaled(addends, ids, records.count, this.address + COUNT * 8, records.stride * 8);
    for (const row of addends.wideRows) {
      wide.add(ids[row], addends.decimalAt(row));
      records.fields.items[this.indexOf(ids[row]) + COUNT]++;
    }
  }

  /** Moves a sum out of fixed point. The kernel stops at each row that brings one near overflow. */
  private widen(group: number): void {
    this.wide.add(group, this.fixedPart(group));
    this.records.fields.items.fill(0, this.indexOf(group), this.indexOf(group) + COUNT);
  }

  private fixedPart(group: number): Decimal {
    return readFixed(this.records.fields.address + this.indexOf(group) * 8);
  }
}
