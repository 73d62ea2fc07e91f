import { type Decimal, powerOfTen, subtract, toDouble, unitsAt } from '../../common/decimal';
import { heap, kernel } from '../../kernel/instance';
import { CLOSE_SHARE, FIXED, FIXED_BYTES, FIXED_SCALE, HELD, SLOW } from '../../kernel/layout';
import { Vector } from '../../kernel/region';
import { type Numbers, readFixed } from '../values/numbers/numbers';
import type { SparseDecimals } from './saved-decimals';

const WIDE_ENTRY_BYTES = 120;

export const areClose = (a: number, b: number): boolean => Math.abs(a - b) <= CLOSE_SHARE * Math.abs(b);

/** For some groups, an exact number that their values in a column are measured from. */
export class Origins implements SparseDecimals {
  size = 0;
  /** For each group 0, SLOW if its origin is in `wide`, or FIXED, with HELD if it is a safe integer. */
  private readonly forms = new Vector(Uint8Array);
  private readonly fixed = new Vector(Uint8Array);
  private readonly doubles = new Vector(Float64Array);
  private wide = new Map<number, Decimal>();

  constructor(readonly column: Numbers) {}

  get bytes(): number {
    return this.forms.bytes + this.fixed.bytes + this.doubles.bytes + this.wide.size * WIDE_ENTRY_BYTES;
  }

  clear(): void {
    this.size = this.forms.length = this.fixed.length = this.doubles.length = 0;
    this.wide = new Map();
  }

  has(group: number): boolean {
    return group < this.forms.length && this.forms.items[group] !== 0;
  }

  get(group: number): Decimal {
    return this.wide.get(group) ?? readFixed(this.addressOf(group));
  }

  /** Gives a group that has none its origin. */
  set(group: number, origin: Decimal): void {
    const { forms, fixed } = this;
    const double = toDouble(origin);
    const isSafeInteger = Number.isSafeInteger(double) && origin.units % powerOfTen(origin.scale) === 0n;
    forms.resize(Math.max(forms.length, group + 1));
    fixed.resize(forms.length * FIXED_BYTES);
    this.doubles.resize(forms.length);
    this.doubles.items[group] = double;
    this.size++;
    forms.items[group] = writeFixed(this.addressOf(group), origin) ? FIXED | (isSafeInteger ? HELD : 0) : SLOW;
    if (forms.items[group] === SLOW) this.wide.set(group, origin);
  }

  /** How far a row's number is above its group's origin. */
  differenceAt(group: number, row: number): number {
    const { column } = this;
    const [form, status] = [this.forms.items[group], column.statuses.items[row]];
    const [origin, value] = [this.doubles.items[group], column.doubles.items[row]];
    if (form & status & HELD && Number.isSafeInteger(value)) return value - origin;
    if (form & FIXED) {
      const difference = kernel.differenceFrom(column.fixed.address + row * FIXED_BYTES, status, this.addressOf(group));
      if (!Number.isNaN(difference)) return difference;
    }
    return areClose(value, origin) ? this.differenceOf(group, column.decimalAt(row)) : value - origin;
  }

  differenceOf(group: number, value: Decimal): number {
    return toDouble(subtract(value, this.get(group)));
  }

  private addressOf(group: number): number {
    return this.fixed.address + group * FIXED_BYTES;
  }
}

/** Gives whether the number fits. */
function writeFixed(address: number, value: Decimal): boolean {
  if (value.scale > FIXED_SCALE) return false;
  const [units, one] = [unitsAt(value, FIXED_SCALE), powerOfTen(FIXED_SCALE)];
  const fraction = ((units % one) + one) % one;
  const whole = (units - fraction) / one;
  if (BigInt.asIntN(64, whole) !== whole) return false;
  heap.writeBigInt64LE(whole, address);
  heap.writeBigInt64LE(fraction, address + 8);
  return true;
}
