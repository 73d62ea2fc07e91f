// How JavaScript compares values, cells and times.

import { classifyNumber } from '../../common/decimal';
import { flagsThatRead, readNumber } from '../values/numbers/number-text';
import type { CellRules } from '../values/rules';
import { isAmbiguousDate } from '../values/times/known-forms';
import { compareExactly, isExact, narrowed, outcomeOf, parseExact, WideNumber } from './exact';
import {
  asBoolean,
  isText,
  normalised,
  numberReader,
  type Operand,
  type ReadingContext,
  type RowReader,
  readerOf,
} from './readings';
import { ISO_DATE, isNumberCell, isTimeLiteral, timeComparer, timeError, timeToolsOf } from './times';
import { type Comparison, isEquality, OUTCOMES } from './tree';

// biome-ignore-start lint/suspicious/noDoubleEquals: these are the user's own operators
const NATIVE: Record<Comparison, (a: never, b: never) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
};
// biome-ignore-end lint/suspicious/noDoubleEquals: these are the user's own operators

/** Numbers compare exactly, text in Unicode NFC, and anything else as JavaScript has it. */
export function valueComparer(operator: Comparison, rules: CellRules): (a: unknown, b: unknown) => boolean {
  const native = NATIVE[operator] as (a: unknown, b: unknown) => boolean;
  const asExact = (value: unknown): unknown => {
    const isNumeral = typeof value === 'bigint' || (typeof value === 'string' && operator.length < 3);
    return isNumeral && classifyNumber(String(value)) === 'number' ? parseExact(String(value)) : value;
  };
  return (a, b) => {
    if (typeof a === 'string' && typeof b === 'string') return native(normalised(a, rules), normalised(b, rules));
    if (!(a instanceof WideNumber || b instanceof WideNumber)) return native(a, b);
    const [x, y] = [asExact(a), asExact(b)];
    return isExact(x) && isExact(y)
      ? (compareExactly(x, y) & OUTCOMES[operator]) !== 0
      : native(narrowed(a), narrowed(b));
  };
}

/** Compares a cell with a value that is known only as each row comes. */
export function cellComparer(operator: Comparison, operand: Operand, context: ReadingContext) {
  const compare = valueComparer(operator, context.rules);
  const asNumber = readerOf(operand, isEquality(operator) ? 'equatable' : 'number', context);
  const asText = readerOf(operand, operator.length === 3 ? 'text' : 'operand', context);
  let last: { text: string; order: RowReader | undefined } | undefined;
  const orderByTime = (text: string): RowReader | undefined => {
    if (text !== last?.text)
      last = {
        text,
        order: isTimeLiteral(text, context.rules) ? timeComparer(operator, operand, text, context) : undefined,
      };
    return last.order;
  };
  return (row: number, other: unknown): boolean => {
    const time = other instanceof Date ? other.toJSON() : typeof other === 'string' && other;
    // A number is compared with a Date's milliseconds, as JavaScript has it.
    const isOrdered =
      time && !isEquality(operator) && !(other instanceof Date && isNumberCell(operand, row, context.rules));
    const order = isOrdered ? orderByTime(time) : undefined;
    if (order) return order(row) as boolean;
    if (isExact(other) && !Number.isNaN(other)) return compare(asNumber(row), other);
    if (typeof other === 'string') return compare(asText(row), other);
    return compare(typeof other === 'boolean' ? asBoolean(operand.value(row)) : operand.value(row), other);
  };
}

/** Two cells compare as numbers if either is plainly one. Else they are equal as text, and ordered as what both are. */
export function cellsComparer(
  operator: Comparison,
  [left, right]: Operand[],
  [leftIsText, rightIsText]: boolean[],
  context: ReadingContext,
): RowReader {
  const { rules } = context;
  const compare = valueComparer(operator, rules);
  const [readLeft, readRight] = [left, right].map((operand, i) =>
    readerOf(operand, (i === 0 ? leftIsText : rightIsText) ? 'value' : 'operand', context),
  );
  const [leftNumber, rightNumber] = [left, right].map((operand) => numberReader(operand, 'number', context));
  if (isEquality(operator)) {
    // Ids and names may stand among numbers, so no spelling is a fault here.
    const loosely = (operand: Operand, row: number, value: unknown, other: unknown): unknown =>
      operator.length === 2 && typeof value === 'string' && isExact(other) ? (operand.number(row) ?? value) : value;
    return (row) => {
      const [a, b] = [readLeft(row), readRight(row)];
      return compare(loosely(left, row, a, b), loosely(right, row, b, a));
    };
  }
  const { instantOf, readsNumbers } = timeToolsOf(rules);
  const mayBeNumbers = !(leftIsText && rightIsText);
  const isNumeral = (text: string): boolean =>
    readNumber(text, rules) !== undefined || flagsThatRead(text).some((flag) => flag !== '--units');
  return (row) => {
    const [a, b] = [readLeft(row), readRight(row)];
    const hasNumber = isExact(a) || isExact(b);
    if (hasNumber && (!readsNumbers || a === undefined || b === undefined))
      return compare(isExact(a) ? a : leftNumber(row), isExact(b) ? b : rightNumber(row));
    if (!isText(left.kind(row)) || !isText(right.kind(row))) return compare(a, b);
    const [first, second] = [left.text(row), right.text(row)];
    const areNumerals = hasNumber || (!ISO_DATE.test(first) && isNumeral(first) && isNumeral(second));
    if (/\d/.test(first) && !(areNumerals && !readsNumbers)) {
      const [x, y] = [instantOf(first), instantOf(second)];
      if (typeof x === 'bigint' && typeof y === 'bigint') return (outcomeOf(x, y) & OUTCOMES[operator]) !== 0;
      if (typeof x !== 'bigint' && isAmbiguousDate(first)) throw timeError(left, first, x);
      if (typeof y !== 'bigint' && isAmbiguousDate(second)) throw timeError(right, second, y);
    }
    return areNumerals && mayBeNumbers ? compare(leftNumber(row), rightNumber(row)) : compare(a, b);
  };
}
