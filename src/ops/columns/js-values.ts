import { JSON_TEXT, NUMBER, STRING } from '../../common/cell-kinds';
import { messageOf, usageError } from '../../common/errors';
import { printable } from '../../common/text';
import type { Batch } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import type { Column } from '../../kernel/column';
import { Vector } from '../../kernel/region';
import { WideNumber } from '../expression/exact';

const withBigIntegers = (_key: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);

function setString(batch: Batch, cells: Cells, row: number, kind: number, text: string): void {
  const more = cells.setText(row, kind, text) - text.length;
  if (more === 0) return;
  batch.ascii = false;
  // Encoding would turn every half into the same replacement character, and so merge keys.
  if (more > 1 && !text.isWellFormed())
    throw new Error('the result holds half of a surrogate pair; split text with [...text]');
}

function setValue(batch: Batch, cells: Cells, row: number, value: unknown): void {
  if (typeof value === 'string') setString(batch, cells, row, STRING, value);
  else if (value === null || value === undefined) cells.setNull(row);
  else if (typeof value === 'bigint') cells.setText(row, NUMBER, String(value));
  else if (value instanceof WideNumber) cells.setText(row, NUMBER, String(value));
  else if (value instanceof Date) setValue(batch, cells, row, value.toJSON());
  else if (value instanceof Promise) throw usageError('mappers and expressions cannot be async');
  else if (value instanceof Set) setValue(batch, cells, row, [...value]);
  else if (value instanceof Map) setValue(batch, cells, row, Object.fromEntries(value));
  else if (typeof value === 'object' || typeof value === 'boolean')
    setString(batch, cells, row, JSON_TEXT, JSON.stringify(value, withBigIntegers));
  else throw new Error(`the result is a ${typeof value}`);
}

/** Fills a column with what an expression or a mapper gives. Numbers stay doubles. */
export class ColumnWriter {
  /** NaN where the row's cell holds its value. */
  readonly doubles = new Vector(Float64Array);

  constructor(
    private readonly batch: Batch,
    readonly column: Column,
  ) {}

  /** Reserves space for so many rows, keeping the first `kept`. */
  reserve(rows: number, kept = 0): void {
    this.doubles.length = kept;
    this.doubles.reserve(rows);
  }

  /** Throws, as the user's code might, for what no cell can hold. */
  set(row: number, value: unknown): void {
    if (typeof value !== 'number') setValue(this.batch, this.cellAt(row), row, value);
    else if (value === Infinity || value === -Infinity) throw new Error(`the result is ${value}`);
    else {
      // Adding zero makes 0 of -0.
      this.doubles.items[row] = value + 0;
      this.column.setNull(row);
    }
  }

  /** The column, for a row whose cell the caller sets. */
  cellAt(row: number): Cells {
    this.doubles.items[row] = Number.NaN;
    return this.column;
  }

  finish(): void {
    this.column.setDoubles(this.doubles.items.subarray(0, this.batch.rows));
  }
}

export const describeThrow = (flag: string, error: unknown): string =>
  `${flag} failed: ${printable(messageOf(error).slice(0, 200))}`;
