import { DIGIT_NINE } from '../../common/ascii';
import { JSON_TEXT, NULL, NUMBER, STRING, TEXT } from '../../common/cell-kinds';
import { classifyNumber, isPlainNumber } from '../../common/decimal';
import { readNumber } from '../values/numbers/number-text';
import type { CellRules } from '../values/rules';
import { type Exact, parseExact } from './exact';

/** A double holds any decimal of this many digits. */
const SAFE_DIGITS = 15;

/** JSON's own numbers, and computed ones, have one spelling whatever the flags say. */
function plainText(kind: number, text: string, rules: CellRules): string | undefined {
  if (kind === NUMBER) return classifyNumber(text) === 'number' ? text : undefined;
  return kind === TEXT || kind === STRING ? readNumber(text, rules) : undefined;
}

export function numberOfCell(kind: number, text: string, rules: CellRules): Exact | undefined {
  const plain = plainText(kind, text, rules);
  if (plain === undefined) return undefined;
  const number = Number(plain);
  const size = Math.abs(number);
  return plain.length <= SAFE_DIGITS && size > 1e-300 && size < 1e300 ? number : parseExact(plain);
}

/** The number that a cell is, if it is spelt as JSON would allow. So `007` is none. */
export function plainNumberOfCell(kind: number, text: string, rules: CellRules): Exact | undefined {
  const hasNumberFormat = kind !== NUMBER && (rules.numbers !== undefined || rules.units);
  if (!hasNumberFormat && text.charCodeAt(0) > DIGIT_NINE) return undefined;
  const plain = hasNumberFormat ? plainText(kind, text, rules) : text;
  return plain !== undefined && isPlainNumber(plain) ? numberOfCell(NUMBER, plain, rules) : undefined;
}

/** The value of a cell whose use does not show what it is. Text becomes a number only where no digit is lost. */
export function variableOf(kind: number, text: string, rules: CellRules): unknown {
  if (kind === NULL) return undefined;
  if (kind === JSON_TEXT) return JSON.parse(text);
  const number = plainNumberOfCell(kind, text, rules);
  return typeof number === 'number' ? number : text;
}
