// Exact decimal arithmetic, a value at a time. A double stands for the decimal that is its shortest decimal.
import {
  add,
  compare,
  type Decimal,
  formatDecimal,
  formatRounded,
  MAX_DIGITS,
  multiply,
  parseDecimal,
  powerOfTen,
  subtract,
  ZERO,
} from '../../common/decimal';
import { EQUAL, GREATER, LESS, UNORDERED } from '../../kernel/vector-ops';
import { round } from './round';

/** A number with more digits than a double holds. */
export class WideNumber {
  constructor(readonly decimal: Decimal) {}

  toString(): string {
    return formatDecimal(this.decimal);
  }
}

export type Exact = number | WideNumber;

/** A decimal of up to 15 digits comes back unchanged from its nearest double. */
const MAX_UNITS = 1e15;
/** Sums read numbers of this many digits, and a chain of products must not grow without end. */
const UNITS_LIMIT = powerOfTen(MAX_DIGITS);

export const isExact = (value: unknown): value is Exact => typeof value === 'number' || value instanceof WideNumber;
const isFiniteExact = (value: unknown): value is Exact => Number.isFinite(value) || value instanceof WideNumber;
export const decimalOf = (value: Exact): Decimal =>
  typeof value === 'number' ? parseDecimal(String(value)) : value.decimal;
const nearestDouble = ({ units, scale }: Decimal): number => Number(`${units}e-${scale}`);

/** Makes any value fit for JavaScript's own operators. */
export const narrowed = (value: unknown): unknown =>
  value instanceof WideNumber ? nearestDouble(value.decimal) : value;
export const withAllDigits = (value: unknown): unknown => (value instanceof WideNumber ? String(value) : value);

export function exactOf(decimal: Decimal): Exact {
  const double = nearestDouble(decimal);
  return Number.isFinite(double) && compare(decimalOf(double), decimal) === 0 ? double : new WideNumber(decimal);
}

export function parseExact(text: string): Exact {
  const double = Number(text);
  return String(double) === text ? double : exactOf(parseDecimal(text));
}

function resultOf(decimal: Decimal): Exact {
  if (decimal.units >= UNITS_LIMIT || -decimal.units >= UNITS_LIMIT || decimal.scale >= MAX_DIGITS)
    throw new Error(`the result has more than ${MAX_DIGITS} digits`);
  return exactOf(decimal);
}

/** The least power of ten that makes a whole number of a double, or NaN if that would have over 15 digits. */
function powerFor(value: number): number {
  for (let power = 1; power <= MAX_UNITS && Math.abs(value * power) < MAX_UNITS; power *= 10)
    if (Math.round(value * power) / power === value) return power;
  return Number.NaN;
}

/** Adds numbers, and does as JavaScript does with anything else. */
export function plus(a: unknown, b: unknown): unknown {
  if (!isFiniteExact(a) || !isFiniteExact(b)) {
    const loosen = typeof a === 'string' || typeof b === 'string' ? withAllDigits : narrowed;
    return (loosen(a) as number) + (loosen(b) as number);
  }
  if (typeof a === 'number' && typeof b === 'number') {
    const power = Math.max(powerFor(a), powerFor(b));
    const [x, y] = [Math.round(a * power), Math.round(b * power)];
    if (Math.abs(x) + Math.abs(y) < MAX_UNITS) return (x + y) / power + 0;
  }
  return resultOf(add(decimalOf(a), decimalOf(b)));
}

export function minus(a: unknown, b: unknown): unknown {
  if (!isFiniteExact(a) || !isFiniteExact(b)) return (narrowed(a) as number) - (narrowed(b) as number);
  return plus(a, typeof b === 'number' ? -b : new WideNumber(subtract(ZERO, b.decimal)));
}

export function times(a: unknown, b: unknown): unknown {
  if (!isFiniteExact(a) || !isFiniteExact(b)) return (narrowed(a) as number) * (narrowed(b) as number);
  if (typeof a === 'number' && typeof b === 'number') {
    const [aPower, bPower] = [powerFor(a), powerFor(b)];
    const units = Math.round(a * aPower) * Math.round(b * bPower);
    if (Math.abs(units) < MAX_UNITS && aPower * bPower <= MAX_UNITS) return units / (aPower * bPower) + 0;
  }
  return resultOf(multiply(decimalOf(a), decimalOf(b)));
}

export function roundExactly(value: unknown, digits: unknown = 0): Exact {
  if (!(value instanceof WideNumber)) return round(value, digits as number);
  round(0, digits as number);
  const { units, scale } = value.decimal;
  const places = Math.max(-2 * MAX_DIGITS, digits as number);
  if (places >= scale) return value;
  const whole = formatRounded({ units, scale: scale - places }, 0);
  return exactOf(parseDecimal(`${whole}e${-places}`));
}

export const outcomeOf = <T extends number | bigint | string>(a: T, b: T): number =>
  a < b ? LESS : a > b ? GREATER : a === b ? EQUAL : UNORDERED;

export function compareExactly(a: Exact, b: Exact): number {
  if (typeof a === 'number' && typeof b === 'number') return outcomeOf(a, b);
  if (isFiniteExact(a) && isFiniteExact(b)) return outcomeOf(compare(decimalOf(a), decimalOf(b)), 0);
  // However wide, a number lies between the infinities.
  return outcomeOf(typeof a === 'number' ? a : 0, typeof b === 'number' ? b : 0);
}

/** As `%`, but exact for whole numbers that a double does not hold. */
export function remainder(a: unknown, b: unknown): unknown {
  const isSafe = (value: unknown): boolean => Math.abs(narrowed(value) as number) <= Number.MAX_SAFE_INTEGER;
  if (isFiniteExact(a) && isFiniteExact(b) && b !== 0 && !(isSafe(a) && isSafe(b))) {
    const scale = Math.max(decimalOf(a).scale, decimalOf(b).scale);
    const [x, y] = [a, b].map(decimalOf).map(({ units, scale: own }) => units * powerOfTen(scale - own));
    return exactOf({ units: x % y, scale });
  }
  return (narrowed(a) as number) % (narrowed(b) as number);
}
