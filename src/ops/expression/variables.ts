import { JSON_TEXT, NULL, NUMBER, STRING, TEXT } from '../../common/cell-kinds';
import { classifyNumber, compare, isPlainNumber, parseDecimal } from '../../common/decimal';

/** A double holds any decimal of this many digits. */
const SAFE_DIGITS = 15;
const NINE = 0x39;

/** The value that an expression sees for a cell. Text becomes a number only where no digit is lost. */
export function variableOf(kind: number, text: string): unknown {
  if (kind === NULL) return undefined;
  if (kind === JSON_TEXT) return JSON.parse(text);
  if (kind !== TEXT && kind !== STRING && kind !== NUMBER) return text;
  if (text.charCodeAt(0) > NINE || !isPlainNumber(text)) return text;
  const number = Number(text);
  return isHeldExactly(text, number) ? number : text;
}

function isHeldExactly(text: string, number: number): boolean {
  const size = Math.abs(number);
  if (text.length <= SAFE_DIGITS && size > 1e-300 && size < 1e300) return true;
  if (!Number.isFinite(number)) return false;
  const shortest = String(number);
  if (shortest === text) return true;
  return classifyNumber(text) === 'number' && compare(parseDecimal(shortest), parseDecimal(text)) === 0;
}
