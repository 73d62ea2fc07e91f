// Welford's updates, and Chan, Golub and LeVeque's merge. Both work on deviations, so a large mean cancels nothing.
//
// Doubles blur values that differ only in their last digits. So a group that starts with such values takes an exact
// origin, and its mean and values are measured from that. Once it has values further apart, doubles are good enough.

import { type Decimal, parseDecimal, toDouble } from '../../common/decimal';
import { kernel } from '../../kernel/instance';
import type { KeyRecords } from '../../kernel/key-records';
import {
  MOMENT_COUNT as COUNT,
  HELD,
  MOMENT_MEAN_X as MEAN_X,
  MOMENT_MEAN_Y as MEAN_Y,
  MOMENT_PRODUCTS as PRODUCTS,
} from '../../kernel/layout';
import type { Numbers } from '../values/numbers/numbers';
import { FixedState } from './fixed-state';
import { areClose, Origins } from './origins';
import { expectIntact, type StateReader, type StateWriter } from './saved';
import { loadDecimals, saveDecimals } from './saved-decimals';

/** Squares and products of numbers up to this size stay finite. */
export const LARGEST_MOMENT_INPUT = 1e140;

const FIELDS = 4;
const ORIGINS_VERSION = 2;

/** The sum of products of deviations of two columns, over the rows that have a value in every `required` one. */
export class Moments extends FixedState {
  readonly version = ORIGINS_VERSION;
  /** Those of x, and of y if that is another column. */
  private readonly origins: Origins[];

  constructor(
    records: KeyRecords,
    private readonly x: Numbers,
    private readonly y: Numbers,
    private readonly required: readonly [Numbers, Numbers] = [x, y],
  ) {
    super(records, FIELDS);
    this.origins = [...new Set([x, y])].map((column) => new Origins(column));
  }

  override get bytes(): number {
    return this.origins.reduce((bytes, origins) => bytes + origins.bytes, 0);
  }

  override clear(): void {
    for (const origins of this.origins) origins.clear();
  }

  count(group: number): number {
    return this.records.fields.items[this.indexOf(group) + COUNT];
  }

  products(group: number): number {
    return this.records.fields.items[this.indexOf(group) + PRODUCTS];
  }

  add(ids: Int32Array): void {
    const { address, x, y } = this;
    const stride = this.records.stride * 8;
    const [first, second] = this.required.map(({ statuses }) => statuses);
    const [xs, ys] = [x.doubles.address, y.doubles.address];
    const added = this.hasOrigins
      ? 0
      : kernel.addToMoments(address, stride, ids.byteOffset, xs, ys, first.address, second.address, ids.length);
    for (let row = added; row < ids.length; row++) {
      if (!first.items[row] || !second.items[row]) continue;
      const measured = this.measure(0, ids[row], row);
      kernel.addMoment(address + ids[row] * stride, measured, x === y ? measured : this.measure(1, ids[row], row));
    }
  }

  override save(groups: Int32Array, out: StateWriter): void {
    super.save(groups, out);
    for (const origins of this.origins) saveDecimals(origins, groups, out);
  }

  merge(input: StateReader, ids: Int32Array): void {
    const fields = this.records.fields.items;
    const saved = input.doubles(ids.length * FIELDS);
    for (let i = 0; i < saved.length; i++) expectIntact(Number.isFinite(saved[i]));
    const [xOrigins, yOrigins] = this.origins.map(() => loadOrigins(input, ids.length));
    for (let i = 0; i < ids.length; i++) {
      const at = this.indexOf(ids[i]);
      const from = i * FIELDS;
      if (saved[from + COUNT] === 0) continue;
      const isFlat = saved[from + PRODUCTS] === 0;
      const x = this.measureSaved(0, ids[i], saved[from + MEAN_X], xOrigins.get(i), isFlat);
      const y = yOrigins ? this.measureSaved(1, ids[i], saved[from + MEAN_Y], yOrigins.get(i), isFlat) : x;
      const before = fields[at + COUNT];
      fields[at + COUNT] += saved[from + COUNT];
      const share = saved[from + COUNT] / fields[at + COUNT];
      const dx = x - fields[at + MEAN_X];
      const dy = yOrigins ? y - fields[at + MEAN_Y] : dx;
      fields[at + MEAN_X] += dx * share;
      fields[at + MEAN_Y] = yOrigins ? fields[at + MEAN_Y] + dy * share : fields[at + MEAN_X];
      fields[at + PRODUCTS] += saved[from + PRODUCTS] + dx * dy * before * share;
    }
  }

  private get hasOrigins(): boolean {
    return this.origins[0].size + this.origins[this.origins.length - 1].size > 0;
  }

  /** A row's x or y, from its group's origin if that has one or must take one. */
  private measure(axis: number, group: number, row: number): number {
    const origins = this.origins[axis];
    if (origins.has(group)) return origins.differenceAt(group, row);
    const { column } = origins;
    const value = column.doubles.items[row];
    const isHeld = (column.statuses.items[row] & HELD) !== 0;
    if (this.count(group) === 0) {
      if (isHeld) return value;
      origins.set(group, column.decimalAt(row));
      return 0;
    }
    const mean = this.mean(axis, group);
    if (this.products(group) !== 0 || (isHeld && value === mean) || !areClose(value, mean)) return value;
    this.takeMeanAsOrigin(axis, group);
    return origins.differenceAt(group, row);
  }

  /** Like `measure`, for the mean of a saved group. */
  private measureSaved(
    axis: number,
    group: number,
    mean: number,
    origin: Decimal | undefined,
    isFlat: boolean,
  ): number {
    const origins = this.origins[axis];
    if (this.count(group) === 0) {
      if (origin) origins.set(group, origin);
      return mean;
    }
    if (!origins.has(group)) {
      const own = this.mean(axis, group);
      const isBlurred = isFlat && this.products(group) === 0 && mean !== own && areClose(mean, own);
      if (!origin && !isBlurred) return mean;
      this.takeMeanAsOrigin(axis, group);
    }
    return origin
      ? origins.differenceOf(group, origin) + mean
      : origins.differenceOf(group, parseDecimal(String(mean)));
  }

  private mean(axis: number, group: number): number {
    return this.records.fields.items[this.indexOf(group) + MEAN_X + axis];
  }

  /** The mean of a constant column is exactly its double's shortest decimal, or the group would have had an origin. */
  private takeMeanAsOrigin(axis: number, group: number): void {
    const mean = this.mean(axis, group);
    expectIntact(Number.isFinite(mean));
    this.origins[axis].set(group, parseDecimal(String(mean)));
    const [fields, at] = [this.records.fields.items, this.indexOf(group)];
    fields[at + MEAN_X + axis] = 0;
    if (this.x === this.y) fields[at + MEAN_Y] = 0;
  }
}

function loadOrigins(input: StateReader, groups: number): Map<number, Decimal> {
  const origins = input.version >= ORIGINS_VERSION ? loadDecimals(input, groups) : [];
  for (const [, origin] of origins) expectIntact(Math.abs(toDouble(origin)) <= 2 * LARGEST_MOMENT_INPUT);
  return new Map(origins);
}
