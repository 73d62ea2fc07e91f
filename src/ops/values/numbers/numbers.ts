import { NULL, NUMBER } from '../../../common/cell-kinds';
import {
  classifyNumber,
  compare,
  type Decimal,
  formatDouble,
  parseDecimal,
  powerOfTen,
  timesPowerOfTen,
} from '../../../common/decimal';
import { quoted } from '../../../common/text';
import type { Batch, RowValues } from '../../../kernel/batch';
import { Cells } from '../../../kernel/cells';
import { heap, kernel } from '../../../kernel/instance';
import { FIXED, FIXED_BYTES, FIXED_SCALE, HELD, PRESENT, SCALED, SLOW } from '../../../kernel/layout';
import { Region, Vector } from '../../../kernel/region';
import type { ValueFormat } from '../../query';
import { describeNonNumber } from './number-text';
import { toPlain } from './to-plain';

export const ANY_NUMBER = FIXED | SCALED | HELD | SLOW;
const FIXED_ONE = powerOfTen(FIXED_SCALE);

/** The fixed-point number at an address. */
export const readFixed = (address: number): Decimal => ({
  units: heap.readBigInt64LE(address) * FIXED_ONE + heap.readBigInt64LE(address + 8),
  scale: FIXED_SCALE,
});

function readScaled(address: number): Decimal {
  const digits = heap.readBigUInt64LE(address);
  return timesPowerOfTen(heap.readInt32LE(address + 12) ? -digits : digits, heap.readInt32LE(address + 8));
}

function isHeld(text: string, double: number): boolean {
  if (!Number.isFinite(double)) return false;
  return String(double) === text || compare(parseDecimal(String(double)), parseDecimal(text)) === 0;
}

/** A column read as numbers. Nearly every number is exact in `fixed`; the rest have only their text and a double. */
export class Numbers implements RowValues {
  /** The cells, with numbers spelt plainly. A number that was loaded, and is HELD, may have no text. */
  readonly plain: Cells;
  /** Each number that is FIXED or SCALED, in that form. */
  readonly fixed = new Region();
  /** NaN for text. A number's nearest double is there if it is HELD, or if HELD is wanted. */
  readonly doubles = new Vector(Float64Array);
  /** A set of the status bits in kernel/layout.ts for each row. */
  readonly statuses = new Vector(Uint8Array);
  /** The rows that hold a number which is neither FIXED nor SCALED. */
  wideRows: number[] = [];
  /** The rows that hold something other than a number. */
  textRows: number[] = [];
  /** FIXED, HELD or both: whether users of the column need exact numbers, or doubles. */
  wanted = 0;
  /** Numbers beyond this size are refused, for aggregates whose doubles would overflow. */
  largest = Infinity;
  private readonly undecided = new Region();

  constructor(
    readonly name: string,
    readonly source: Cells,
    protected readonly valueFormat: ValueFormat,
  ) {
    this.plain = valueFormat.numbers || valueFormat.units ? new Cells() : source;
  }

  /** Reads the batch's rows, unless they have been read. */
  parse(batch: Batch): void {
    if (!batch.carry(this)) return;
    const { rows } = batch;
    const { plain, fixed, doubles, statuses, undecided } = this;
    this.reserve(rows);
    this.toPlain(batch);
    this.parseSlowRows(
      batch,
      kernel.parseNumbers(
        plain.address,
        rows,
        fixed.address,
        doubles.address,
        statuses.address,
        this.wanted,
        undecided.address,
      ),
    );
  }

  /**
   * In the place of `parse`, takes each row's number from the shortest decimal of a double in kernel memory. Where that
   * is NaN, the row's cell is read.
   */
  load(batch: Batch, values: Float64Array): void {
    batch.carry(this);
    const { rows } = batch;
    const { source, plain, fixed, doubles, statuses, undecided } = this;
    this.reserve(rows);
    const listed = kernel.numbersFromDoubles(
      values.byteOffset,
      source.address,
      rows,
      fixed.address,
      doubles.address,
      statuses.address,
      undecided.address,
    );
    for (const row of undecided.words(listed))
      if (!Number.isNaN(values[row]) && source.kind(row) === NULL) source.setText(row, NUMBER, String(values[row]));
    this.toPlain(batch);
    this.parseSlowRows(
      batch,
      kernel.parseListedNumbers(
        plain.address,
        listed,
        fixed.address,
        doubles.address,
        statuses.address,
        this.wanted,
        undecided.address,
      ),
    );
  }

  keep(rows: Int32Array): void {
    const { plain, fixed, doubles, statuses } = this;
    kernel.keepNumbers(rows.byteOffset, rows.length, fixed.address, doubles.address, statuses.address);
    if (plain !== this.source) kernel.gatherCells(plain.address, rows.byteOffset, rows.length, plain.address);
    if (this.textRows.length + this.wideRows.length === 0) return;
    this.textRows = [];
    this.wideRows = [];
    for (let row = 0; row < rows.length; row++) this.listIfOdd(row);
  }

  /** Parses, and rejects the rows that hold anything but a number or a null. */
  require(batch: Batch): void {
    this.parse(batch);
    for (const row of this.textRows) {
      const text = this.source.text(row);
      batch.reject(row, () => `column ${quoted(this.name)}: ${describeNonNumber(text, this.valueFormat)}`);
    }
    if (this.largest === Infinity) return;
    if (this.wideRows.length === 0 && !kernel.holdsScaled(this.statuses.address, batch.rows)) return;
    const [doubles, statuses] = [this.doubles.items, this.statuses.items];
    for (let row = 0; row < batch.rows; row++) {
      if (!statuses[row] || !(Math.abs(doubles[row]) > this.largest)) continue;
      const text = this.source.text(row) || formatDouble(doubles[row]);
      this.refuse(batch, row, `${quoted(text)} is too large for this aggregate`);
    }
  }

  refuse(batch: Batch, row: number, reason: string): void {
    batch.reject(row, `column ${quoted(this.name)}: ${reason}`);
  }

  /** The exact value of a row that holds a number. It may have trailing zeros. */
  decimalAt(row: number): Decimal {
    const status = this.statuses.items[row];
    const address = this.fixed.address + row * FIXED_BYTES;
    if (status & FIXED) return readFixed(address);
    return status & SCALED ? readScaled(address) : parseDecimal(this.plain.text(row));
  }

  private reserve(rows: number): void {
    this.fixed.reserve(rows * FIXED_BYTES);
    this.doubles.reserve(rows);
    this.statuses.reserve(rows);
    this.undecided.words(rows);
  }

  /** Finishes the rows that the kernel listed. */
  private parseSlowRows(batch: Batch, count: number): void {
    const [doubles, statuses, rows] = [this.doubles.items, this.statuses.items, this.undecided.words(count)];
    this.wideRows = [];
    this.textRows = [];
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      if (statuses[row] & SLOW) {
        const text = batch.text(this.plain, row);
        if (classifyNumber(text) !== 'number') {
          statuses[row] = PRESENT;
          doubles[row] = Number.NaN;
        } else if (this.wanted & HELD) {
          doubles[row] = Number(text);
          if (isHeld(text, doubles[row])) statuses[row] |= HELD;
        }
      }
      this.listIfOdd(row);
    }
  }

  private listIfOdd(row: number): void {
    const status = this.statuses.items[row];
    if (status && !(status & (FIXED | SCALED))) (status & ANY_NUMBER ? this.wideRows : this.textRows).push(row);
  }

  private toPlain(batch: Batch): void {
    if (this.plain !== this.source) toPlain(batch, this.source, this.plain, this.valueFormat);
  }
}
