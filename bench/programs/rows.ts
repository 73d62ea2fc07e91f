import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

/** How to read an answer. Columns count from 0, and those not listed must have the same text. */
export interface Layout {
  /** Numbers that are compared with a tolerance. */
  floats?: number[];
  /** Numbers that must be equal, however they are written. */
  numbers?: number[];
  /** Times in UTC, which each tool spells in its own way. */
  times?: number[];
  hasHeader?: boolean;
}

export interface Rows {
  name: string;
  count: number;
  /** Two for each row. */
  hashes: Int32Array;
  floats: Float64Array;
  text(row: number): string;
}

const COMMA = 44;
const NEWLINE = 10;
const QUOTE = 34;
const SHOWN_BYTES = 200;

/** Null is NaN, which is also what ClickHouse prints for the deviation of one value. */
function floatOf(text: string): number {
  if (text === '' || text === 'nan') return Number.NaN;
  const value = Number(text);
  if (Number.isNaN(value)) throw new Error(`${text} is not a number`);
  return value;
}

function millisecondsOf(text: string): number {
  const [, date, hour, rest] = /^(\S{10})[ T](\d\d)([\d:.]*)Z?$/.exec(text) ?? [];
  const milliseconds = Date.parse(`${date}T${hour}${rest || ':00'}Z`);
  if (Number.isNaN(milliseconds)) throw new Error(`${text} is not a time`);
  return milliseconds;
}

/**
 * Reduces each row of a CSV file to a 64-bit hash of its exact cells and the values of its floating-point ones, since
 * tens of millions of strings would not fit in a Map. No answer has a line break in a cell.
 */
export function readRows(
  path: string,
  { floats: floatColumns = [], numbers = [], times = [], hasHeader = true }: Layout,
): Rows {
  const bytes = readFileSync(path);
  if (bytes.at(-1) !== NEWLINE) throw new Error(`${basename(path)} is empty or cut short`);
  const first = hasHeader ? bytes.indexOf(NEWLINE) + 1 : 0;
  let count = 0;
  for (let at = first; at < bytes.length; at = bytes.indexOf(NEWLINE, at) + 1) count++;

  const starts = new Uint32Array(count + 1).fill(first);
  const hashes = new Int32Array(2 * count).fill(1);
  const floats = new Float64Array(count * floatColumns.length);

  /** Adds a cell to its row's hash, with its length, so that cells cannot run together. */
  function mix(row: number, source: Uint8Array, start: number, end: number): void {
    let low = hashes[2 * row];
    let high = hashes[2 * row + 1];
    for (let at = start; at <= end; at++) {
      const value = at < end ? source[at] : end - start;
      low = Math.imul(low ^ (low >>> 15) ^ value, 0x85ebca6b);
      high = Math.imul(high ^ (high >>> 13) ^ value, 0xc2b2ae35);
    }
    hashes[2 * row] = low;
    hashes[2 * row + 1] = high;
  }

  const floatPlaces = Array.from({ length: Math.max(0, ...floatColumns) + 1 }, (_, column) =>
    floatColumns.indexOf(column),
  );
  const time = Buffer.alloc(8);

  function addCell(row: number, column: number, start: number, end: number): void {
    const float = column < floatPlaces.length ? floatPlaces[column] : -1;
    if (float >= 0) {
      floats[row * floatColumns.length + float] = floatOf(bytes.toString('latin1', start, end));
    } else if (numbers.length > 0 && numbers.includes(column)) {
      mix(row, time, 0, time.writeDoubleLE(floatOf(bytes.toString('latin1', start, end))));
    } else if (times.length > 0 && times.includes(column)) {
      mix(row, time, 0, time.writeDoubleLE(millisecondsOf(bytes.toString('latin1', start, end))));
    } else {
      mix(row, bytes, start, end);
    }
  }

  for (let row = 0, at = first; row < count; row++) {
    for (let column = 0; column === 0 || bytes[at - 1] !== NEWLINE; column++, at++) {
      const start = at;
      for (let isQuoted = false; bytes[at] !== NEWLINE && (isQuoted || bytes[at] !== COMMA); at++) {
        if (bytes[at] === QUOTE) isQuoted = !isQuoted;
      }
      const quotes = bytes[start] === QUOTE ? 1 : 0;
      addCell(row, column, start + quotes, at - quotes);
    }
    starts[row + 1] = at;
  }
  const text = (row: number) =>
    bytes.toString('utf8', starts[row], Math.min(starts[row + 1] - 1, starts[row] + SHOWN_BYTES));
  return { name: basename(path), count, hashes, floats, text };
}
