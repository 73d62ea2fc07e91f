/** An exact number: `units / 10 ** scale`, with `scale` never negative. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

export const MAX_DIGITS = 1000;
export const MAX_EXPONENT = 1000;
export const ZERO: Decimal = { units: 0n, scale: 0 };

const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

const SMALL_POWERS = Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));

export const powerOfTen = (exponent: number): bigint => SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);

export const timesPowerOfTen = (digits: bigint, exponent: number): Decimal =>
  exponent > 0 ? { units: digits * powerOfTen(exponent), scale: 0 } : { units: digits, scale: 0 - exponent };

/** Whether text is a number as JSON spells it: `7.50`, but not `007` or `+7`. */
export const isPlainNumber = (text: string): boolean => JSON_NUMBER.test(text);

/** Tells a number that can be read from one beyond the limits, and both from other text. */
export function classifyNumber(text: string): 'number' | 'too large' | 'text' {
  const parts = DECIMAL_TEXT.exec(text);
  if (!parts) return 'text';
  const [, , whole, fraction = '', exponent = '0'] = parts;
  return whole.length + fraction.length > MAX_DIGITS || Math.abs(Number(exponent)) > MAX_EXPONENT
    ? 'too large'
    : 'number';
}

/** Reads text that is known to be a number. */
export function parseDecimal(text: string): Decimal {
  const parts = DECIMAL_TEXT.exec(text);
  if (!parts) throw new RangeError(`not a number: ${text}`);
  const [, sign, whole, fraction = '', exponent = '0'] = parts;
  return timesPowerOfTen(BigInt(sign + whole + fraction), Number(exponent) - fraction.length);
}

/** The units of a number at a scale that is at least its own. */
export const unitsAt = (value: Decimal, scale: number): bigint =>
  scale === value.scale ? value.units : value.units * powerOfTen(scale - value.scale);

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

export const subtract = (a: Decimal, b: Decimal): Decimal => add(a, { units: -b.units, scale: b.scale });

export const multiply = (a: Decimal, b: Decimal): Decimal => ({ units: a.units * b.units, scale: a.scale + b.scale });

export function compare(a: Decimal, b: Decimal): number {
  const { units } = subtract(a, b);
  return units < 0n ? -1 : units > 0n ? 1 : 0;
}

/** The nearest double. */
export const toDouble = ({ units, scale }: Decimal): number => Number(`${units}e-${scale}`);

const magnitude = (units: bigint): bigint => (units < 0n ? -units : units);

function withPoint({ units, scale }: Decimal): string {
  const digits = String(magnitude(units)).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** Formats a number without exponent or trailing zeros. */
export function formatDecimal(value: Decimal): string {
  return value.scale === 0 ? String(value.units) : withPoint(value).replace(/\.?0*$/, '');
}

/** Formats a finite double by its shortest digits, without exponent. */
export function formatDouble(value: number): string {
  const size = Math.abs(value);
  return size < 1e21 && size >= 1e-6 ? String(value) : formatDecimal(parseDecimal(String(value)));
}

/** Formats a number with exactly `places` decimals, rounding halves away from zero. */
export function formatRounded(value: Decimal, places: number): string {
  if (value.scale <= places) return withPoint({ units: unitsAt(value, places), scale: places });
  const step = powerOfTen(value.scale - places);
  const rounded = (magnitude(value.units) + step / 2n) / step;
  return withPoint({ units: value.units < 0n ? -rounded : rounded, scale: places });
}

/** Formats `a / b` as the nearest double or, beyond the range of doubles, by its first 17 digits. `b` is not zero. */
export function formatQuotient(a: Decimal, b: Decimal): string {
  const scale = Math.max(a.scale, b.scale);
  const top = magnitude(unitsAt(a, scale));
  const bottom = magnitude(unitsAt(b, scale));
  if (top === 0n) return '0';
  const sign = a.units < 0n === b.units < 0n ? '' : '-';
  // Sixty-four bits and a last one for any remainder round to 53 just as the true quotient does.
  const shift = 64 - (top.toString(2).length - bottom.toString(2).length);
  const [dividend, divisor] = shift >= 0 ? [top << BigInt(shift), bottom] : [top, bottom << BigInt(-shift)];
  const bits = ((dividend / divisor) << 1n) | (dividend % divisor === 0n ? 0n : 1n);
  const nearest = (Number(bits) / 2 ** 65) * 2 ** (64 - shift);
  if (nearest > 1e-300 && Number.isFinite(nearest)) return sign + formatDouble(nearest);
  const places = 17 - (String(top).length - String(bottom).length);
  const digits = places >= 0 ? (top * powerOfTen(places)) / bottom : top / (bottom * powerOfTen(-places));
  return sign + formatDecimal(parseDecimal(`${digits}e${-places}`));
}
