import type { SchemaElement } from 'hyparquet-writer';
import { NULL, TEXT } from '../../../common/cell-kinds';
import { classifyNumber, parseDecimal, unitsAt } from '../../../common/decimal';
import type { CellCursor } from '../../../common/records';
import type { ResultColumn } from '../../../common/table';
import { isNumeric } from '../../../common/table';
import { fitsDouble, isBooleanCell, isNumberCell } from '../typed-cells';

const MAX_PRECISION = 38;
const MAX_INT64 = 2n ** 63n - 1n;

/** How a column is stored, and what the library takes for each of its values. */
export interface StoredType {
  element: Omit<SchemaElement, 'name'>;
  convert(text: string): unknown;
}

const AS_TEXT: StoredType = { element: { type: 'BYTE_ARRAY', converted_type: 'UTF8' }, convert: (text) => text };
const AS_BOOLEAN: StoredType = { element: { type: 'BOOLEAN' }, convert: (text) => text === 'true' };
const AS_INTEGER: StoredType = { element: { type: 'INT64' }, convert: (text) => parseDecimal(text).units };
const AS_DOUBLE: StoredType = { element: { type: 'DOUBLE' }, convert: Number };

const asDecimal = (scale: number): StoredType => ({
  element: {
    type: 'FIXED_LEN_BYTE_ARRAY',
    type_length: 16,
    converted_type: 'DECIMAL',
    precision: MAX_PRECISION,
    scale,
  },
  convert: (text) => unitsAt(parseDecimal(text), scale),
});

/** Sees all the values of a column, or the elements of its lists, and then chooses a type that changes none. */
export class TypeSurvey {
  hasLists: boolean;
  hasScalars = false;
  private readonly seen = new Set<'number' | 'boolean' | 'text'>();
  private wholeDigits = 0;
  private scale = 0;
  private areIntegers = true;
  private areDoubles = true;
  private wasText = false;

  constructor(private readonly column: ResultColumn) {
    this.hasLists = column.type === 'list';
  }

  add(cell: CellCursor): void {
    const { kind } = cell;
    if (kind === NULL || this.seen.has('text')) return;
    const text = cell.text();
    const isNumber = isNumberCell(kind, text, this.column) && classifyNumber(text) === 'number';
    this.seen.add(isNumber ? 'number' : isBooleanCell(kind, text) ? 'boolean' : 'text');
    if (!isNumber) return;
    const { units, scale } = parseDecimal(text);
    const size = units < 0n ? -units : units;
    this.wholeDigits = Math.max(this.wholeDigits, String(size).length - scale);
    this.scale = Math.max(this.scale, scale);
    this.areIntegers &&= scale === 0 && size <= MAX_INT64;
    this.areDoubles &&= fitsDouble(text);
    this.wasText ||= kind === TEXT;
  }

  get type(): StoredType {
    const { seen, column, areDoubles } = this;
    if (seen.has('text') || seen.size > 1 || (this.hasLists && this.hasScalars)) return AS_TEXT;
    if (seen.has('boolean')) return AS_BOOLEAN;
    if (seen.size === 0 && !isNumeric(column)) return AS_TEXT;
    if (column.type === 'double') return AS_DOUBLE;
    if (this.areIntegers && column.type !== 'decimal') return AS_INTEGER;
    // Numbers that had a type, as in JSON or Parquet, were most likely doubles.
    if (areDoubles && column.type !== 'decimal' && !this.wasText) return AS_DOUBLE;
    if (this.wholeDigits + this.scale <= MAX_PRECISION) return asDecimal(this.scale);
    return areDoubles ? AS_DOUBLE : AS_TEXT;
  }
}
