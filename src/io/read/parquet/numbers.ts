// Arrow's numbers and times, as the cells that their text would be in JSON.

import { NUMBER, STRING } from '../../../common/cell-kinds';
import { formatRounded } from '../../../common/decimal';
import type { Column } from '../../../kernel/column';
import { kernel } from '../../../kernel/instance';
import { Region } from '../../../kernel/region';
import type { ArrowArray } from './arrow';
import { itemsOf, offsetsOf } from './arrow';

const scratch = new Region();
const SMALL_INTEGERS = { c: Int8Array, C: Uint8Array, s: Int16Array, S: Uint16Array, i: Int32Array, I: Uint32Array };
const PLACES: Record<string, number> = { s: 0, m: 3, u: 6, n: 9 };
const DAYS = -1;
const DATE_LENGTH = '1970-01-01T'.length;
/** Below this, a decimal's units have at most 15 digits, and so come back unchanged from its nearest double. */
const MAX_HIGH_WORD = Math.floor(1e15 / 2 ** 32);
const MAX_EXACT_POWER = 22;
const POWERS = Array.from({ length: MAX_EXACT_POWER + 1 }, (_, exponent) => Number(`1e${exponent}`));

/** Either fills the cells, or gives doubles in kernel memory and leaves them. */
export type NumberFiller = (array: ArrowArray, cells: Column, isFromSpark: boolean) => Float64Array | undefined;

function doublesOf(values: ArrayLike<number>): Float64Array {
  const doubles = scratch.doubles(values.length);
  doubles.set(values);
  return doubles;
}

/** Values of so many 32-bit words each, cut to 64 bits in kernel memory. Undefined if one needs more. */
function as64Bits(array: ArrowArray, width: number): BigInt64Array | undefined {
  const [words, out] = [itemsOf(array, Int32Array, width), scratch.words(array.length * 2)];
  const values = new BigInt64Array(out.buffer, out.byteOffset, array.length);
  if (width === 2) {
    out.set(words);
    return values;
  }
  for (let row = 0, at = 0; row < array.length; row++, at += width) {
    const high = width === 1 ? words[at] >> 31 : words[at + 1];
    for (let word = 2; word < width; word++) if (words[at + word] !== high >> 31) return undefined;
    out[row * 2] = words[at];
    out[row * 2 + 1] = high;
  }
  return values;
}

/** In place, if a double holds each. */
function toDoubles({ buffer, byteOffset, length }: BigInt64Array, places: number): Float64Array | undefined {
  const words = new Int32Array(buffer, byteOffset, length * 2);
  for (let at = 1; at < words.length; at += 2) if (Math.abs(words[at]) >= MAX_HIGH_WORD) return undefined;
  const [doubles, power] = [new Float64Array(buffer, byteOffset, length), POWERS[places]];
  for (let row = 0; row < length; row++) doubles[row] = (words[row * 2 + 1] * 2 ** 32 + (words[row * 2] >>> 0)) / power;
  return doubles;
}

function scaled(width: number, places: number, isSigned = true): NumberFiller {
  return (array, cells) => {
    const units = as64Bits(array, width);
    if (units && (isSigned || units.every((each) => each >= 0n))) {
      // The text of a decimal has its trailing zeros.
      const mayBeDoubles = !cells.needsText && cells.numbers && places <= MAX_EXACT_POWER;
      const doubles = mayBeDoubles ? toDoubles(units, places) : undefined;
      if (!doubles) cells.printScaled(units, places);
      return doubles;
    }
    const words = itemsOf(array, Uint32Array, width);
    for (let row = 0; row < array.length; row++) {
      const bits = words
        .subarray(row * width, (row + 1) * width)
        .reduceRight((all, word) => (all << 32n) | BigInt(word), 0n);
      const decimal = { units: isSigned ? BigInt.asIntN(width * 32, bits) : bits, scale: places };
      cells.setText(row, NUMBER, formatRounded(decimal, places));
    }
    return undefined;
  };
}

/** The shortest decimal that `narrow` turns into this float. None shorter than `least` digits needs trying. */
function shortestOf(value: number, least: number, narrow: (value: number) => number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const magnitude = Math.floor(Math.log10(Math.abs(value)));
  for (let digits = magnitude < -37 ? 1 : least; ; digits++) {
    const power = POWERS[digits - 1 - magnitude];
    const near = power ? Math.round(value * power) / power : Number(value.toPrecision(digits));
    if (narrow(near) === value) return near;
  }
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction ? Number.NaN : Infinity);
}

function toHalf(value: number): number {
  const step = 2 ** Math.max(-24, Math.floor(Math.log2(Math.abs(value))) - 10);
  return Math.round(value / step) * step;
}

function floats(valuesOf: (array: ArrowArray) => ArrayLike<number>): NumberFiller {
  return (array, cells) => {
    const doubles = doublesOf(valuesOf(array));
    for (let row = 0; row < doubles.length; row++) {
      if (Number.isFinite(doubles[row])) continue;
      cells.setText(row, STRING, String(doubles[row]));
      doubles[row] = Number.NaN;
    }
    return doubles;
  };
}

function times(width: number, places: number, isUtc: boolean, part?: 'date' | 'clock'): NumberFiller {
  return (array, cells, isFromSpark) => {
    const counts = as64Bits(array, width) as BigInt64Array;
    // Spark's only nanoseconds are INT96, which it writes for instants in microseconds, up to the year 9999.
    const isInt96 = isFromSpark && places === PLACES.n && !part;
    if (isInt96) kernel.unwrapNanoseconds(counts.byteOffset, counts.length);
    cells.printTimes(counts, isInt96 ? PLACES.u : places, isUtc || isInt96);
    for (let row = 0; part && row < counts.length; row++) {
      const cut = cells.start(row) + DATE_LENGTH;
      if (part === 'date') cells.set(row, STRING, cells.start(row), cut - 1);
      else cells.set(row, STRING, cut, cells.end(row));
    }
    return undefined;
  };
}

export function integersOf(array: ArrowArray): ArrayLike<number> {
  const type = SMALL_INTEGERS[array.type.format as 'i'];
  return type ? itemsOf(array, type) : offsetsOf(array, true);
}

export function numberFillerFor(format: string): NumberFiller | undefined {
  if (format in SMALL_INTEGERS) return (array) => doublesOf(integersOf(array));
  if (format === 'l' || format === 'L') return scaled(2, 0, format === 'l');
  if (format === 'g') return floats((array) => itemsOf(array, Float64Array));
  if (format === 'f')
    return floats((array) =>
      new Float64Array(itemsOf(array, Float32Array)).map((each) => shortestOf(each, 6, Math.fround)),
    );
  if (format === 'e')
    return floats((array) => Array.from(itemsOf(array, Uint16Array), (bits) => shortestOf(fromHalf(bits), 1, toHalf)));
  const decimal = /^d:\d+,(\d+)(?:,(\d+))?$/.exec(format);
  if (decimal) return scaled(Number(decimal[2] ?? 128) / 32, Number(decimal[1]));
  const places = PLACES[format[2]];
  if (format === 'tdD') return times(1, DAYS, false);
  if (format === 'tdm') return times(2, places, false, 'date');
  if (format.startsWith('ts')) return times(2, places, !format.endsWith(':'));
  if (format.startsWith('tt')) return times(places > PLACES.m ? 2 : 1, places, false, 'clock');
  return format.startsWith('tD') ? scaled(2, places) : undefined;
}
