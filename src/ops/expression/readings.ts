// How JavaScript reads one cell of one row.

import { JSON_TEXT, NULL, STRING } from '../../common/cell-kinds';
import { classifyNumber } from '../../common/decimal';
import { TOPIC } from '../../common/notes';
import { isAsciiText, printable, quoted } from '../../common/text';
import { describeNonNumber, flagsThatRead } from '../values/numbers/number-text';
import type { CellRules } from '../values/rules';
import { type Exact, narrowed } from './exact';
import type { NumberReading, Reading } from './tree';
import { numberOfCell, plainNumberOfCell } from './variables';

/** A column, a row at a time. */
export interface Operand {
  /** The user's name for it. */
  name: string;
  kind(row: number): number;
  text(row: number): string;
  /** The reading that tree.ts calls `value`. It is also what a null, a list or an object is in any other reading. */
  value(row: number): unknown;
  /** Nothing if the cell is not a number under the job's flags. */
  number(row: number): Exact | undefined;
  double?(row: number): number | undefined;
}

export interface ReadingContext {
  rules: CellRules;
  /** Tells the user that text was taken for null. `problem` says which and why. */
  noteText(row: number, problem: string): void;
  /** Tells the user something once, however often it is seen. */
  note(row: number, topic: string, message: string): void;
}

/** A cell that cannot be read as its use wants. The message is complete but for the place. */
export class CellError extends Error {}

export type RowReader = (row: number) => unknown;

const BOOLEAN = /^(?:(true)|false)$/i;

/** What other programs write for false, and what they write for true. */
const TRUE_BESIDE: Record<string, string> = { f: 't', F: 'T', n: 'y', N: 'Y', no: 'yes', No: 'Yes', NO: 'YES' };

/** How an expression names a column. */
export const variableFor = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) ? name : `$[${JSON.stringify(name)}]`;

/** Turns the texts `true` and `false` into booleans, and leaves all else. */
export function asBoolean(value: unknown): unknown {
  const match = typeof value === 'string' && value.length <= 5 ? BOOLEAN.exec(value) : null;
  return match ? match[1] !== undefined : value;
}

export const normalised = (value: unknown, { verbatim }: CellRules): unknown =>
  typeof value === 'string' && !verbatim && !isAsciiText(value) ? value.normalize('NFC') : value;

export const isText = (kind: number): boolean => kind !== NULL && kind < JSON_TEXT;

export function noteAsNull(context: ReadingContext, row: number, name: string, text: string, wanted: string): void {
  if (!context.rules.nulls.includes(text))
    context.noteText(row, `column ${quoted(name)}: ${quoted(text)} is not ${wanted}`);
}

/** Text that stands where a number is wanted is null, unless it is a number in a spelling that needs a flag. */
function nonNumber(context: ReadingContext, row: number, name: string, text: string, reading: NumberReading): number {
  const flags = /\d/.test(text) && !context.rules.nulls.includes(text) ? flagsThatRead(text) : [];
  if (flags.some((flag) => flag !== '--units' || reading !== 'equatable') || classifyNumber(text) === 'too large')
    throw new CellError(`column ${quoted(name)}: ${describeNonNumber(text, context.rules)}`);
  noteAsNull(context, row, name, text, 'a number');
  return Number.NaN;
}

export function numberReader(operand: Operand, reading: NumberReading, context: ReadingContext): RowReader {
  const read = reading === 'double' ? (operand.double ?? ((row) => narrowed(operand.number(row)))) : operand.number;
  return (row) => {
    const number = read(row);
    if (number !== undefined) return number;
    const kind = operand.kind(row);
    if (isText(kind)) return nonNumber(context, row, operand.name, operand.text(row), reading);
    return kind === NULL ? Number.NaN : operand.value(row);
  };
}

/** Reads a value from inside a cell, such as `geo.lat`, as a number. */
export function numberOfValue(name: string, reading: NumberReading, context: ReadingContext) {
  return (row: number, value: unknown): unknown => {
    if (typeof value !== 'string') return value ?? Number.NaN;
    if (value === '' || context.rules.nulls.includes(value)) return Number.NaN;
    const number = numberOfCell(STRING, value, context.rules) ?? nonNumber(context, row, name, value, reading);
    return reading === 'double' ? narrowed(number) : number;
  };
}

export function readerOf(operand: Operand, reading: Reading, context: ReadingContext): RowReader {
  const text: RowReader = (row) => (isText(operand.kind(row)) ? operand.text(row) : operand.value(row));
  switch (reading) {
    case 'value':
      return operand.value;
    case 'operand':
      return (row) => {
        const kind = operand.kind(row);
        if (!isText(kind)) return operand.value(row);
        const cell = operand.text(row);
        return plainNumberOfCell(kind, cell, context.rules) ?? cell;
      };
    case 'text':
      return text;
    case 'normal text':
      return (row) => normalised(text(row), context.rules);
    case 'boolean':
      return (row) => asBoolean(operand.value(row));
    case 'condition':
      return (row) => {
        const value = operand.value(row);
        if (typeof value === 'string' && value.length <= 2 && Object.hasOwn(TRUE_BESIDE, value)) {
          const test = `${variableFor(operand.name)} == "${TRUE_BESIDE[value]}"`;
          context.note(
            row,
            TOPIC.falseLetter,
            `${quoted(value)} is text, and so counts as true in a condition; if it means false, write ${printable(test)}`,
          );
        }
        return asBoolean(value);
      };
    default:
      return numberReader(operand, reading, context);
  }
}
