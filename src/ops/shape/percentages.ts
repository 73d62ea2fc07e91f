import { DIGIT_ZERO, MINUS, POINT } from '../../common/ascii';
import { LIST, LONG_LIST, NUMBER } from '../../common/cell-kinds';
import {
  add,
  classifyNumber,
  type Decimal,
  formatDouble,
  formatQuotient,
  multiply,
  parseDecimal,
  ZERO,
} from '../../common/decimal';
import type { CellCursor } from '../../common/records';
import type { ValueFormat } from '../query';
import { readNumber } from '../values/numbers/number-text';

const HUNDRED: Decimal = { units: 100n, scale: 0 };
/** Cells this short have units that a double holds, with space to add them up. */
const SHORT_BYTES = 15;
const LARGEST_PARTIAL_SUM = 2 ** 52;

/** Adds up a column exactly, and gives each cell's percentage of a total. Short numbers need no `BigInt`. */
export class Percentages {
  valueFormat: Pick<ValueFormat, 'numbers' | 'units'> = {};
  private sum = ZERO;
  private whole = ZERO;
  /** The total's units, or NaN where a double does not hold them. */
  private totalUnits = Number.NaN;
  /** Units not yet in the sum, by scale. */
  private readonly partialSums = new Float64Array(SHORT_BYTES);
  private units = 0;
  private scale = 0;

  get total(): Decimal {
    return this.whole;
  }

  set total(total: Decimal) {
    this.whole = total;
    this.totalUnits = Number.isSafeInteger(Number(total.units)) ? Number(total.units) : Number.NaN;
  }

  /** Gives false if the cell is not a number. */
  add(cell: CellCursor): boolean {
    if (this.readShort(cell)) {
      this.partialSums[this.scale] += this.units;
      if (Math.abs(this.partialSums[this.scale]) > LARGEST_PARTIAL_SUM) this.flushSums();
      return true;
    }
    if (cell.kind === LIST || cell.kind === LONG_LIST) return false;
    const text = this.plainText(cell);
    const form = classifyNumber(text);
    // The limit on digits is for input; a sum may be longer.
    if (form === 'text' || (form === 'too large' && /e/i.test(text))) return false;
    this.sum = add(this.sum, parseDecimal(text));
    return true;
  }

  /** Gives the sum, and starts another. */
  takeSum(): Decimal {
    this.flushSums();
    const { sum } = this;
    this.sum = ZERO;
    return sum;
  }

  private flushSums(): void {
    this.partialSums.forEach((units, scale) => {
      if (units !== 0) this.sum = add(this.sum, { units: BigInt(units), scale });
    });
    this.partialSums.fill(0);
  }

  private plainText(cell: CellCursor): string {
    return (cell.kind !== NUMBER && readNumber(cell.text(), this.valueFormat)) || cell.text();
  }

  format(cell: CellCursor): string {
    if (this.readShort(cell) && this.scale <= this.total.scale) {
      let top = this.units * 100;
      for (let scale = this.scale; scale < this.total.scale; scale++) top *= 10;
      // One division of exact doubles gives the nearest double.
      if (Number.isSafeInteger(top) && !Number.isNaN(this.totalUnits)) return formatDouble(top / this.totalUnits);
    }
    return formatQuotient(multiply(parseDecimal(this.plainText(cell)), HUNDRED), this.total);
  }

  private readShort({ kind, bytes, start, end }: CellCursor): boolean {
    if (kind !== NUMBER || end - start > SHORT_BYTES) return false;
    const negative = bytes[start] === MINUS;
    let units = 0;
    let scale = 0;
    for (let at = negative ? start + 1 : start; at < end; at++) {
      const digit = bytes[at] - DIGIT_ZERO;
      if (digit >>> 0 <= 9) units = units * 10 + digit;
      else if (bytes[at] === POINT) scale = end - at - 1;
      else return false;
    }
    this.units = negative ? -units : units;
    this.scale = scale;
    return true;
  }
}
