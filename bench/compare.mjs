// Usage: node compare.mjs LAYOUT FILE FILE..., where LAYOUT is JSON: { hasHeader, floatColumns }.
// Exits 1, saying why, unless all the files hold the same rows in any order.
// It is a process of its own because a runner that had grown this large would be slower to start commands.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const RELATIVE_TOLERANCE = 1e-9;
const COMMA = 44;
const NEWLINE = 10;

const [layout, firstPath, ...otherPaths] = process.argv.slice(2);
const { hasHeader = true, floatColumns = [] } = JSON.parse(layout);
const floatMask = floatColumns.reduce((mask, column) => mask | (1 << column), 0);

/**
 * Reduces each row to a 64-bit hash of its exact cells and the values of its floating-point ones, since tens of
 * millions of strings would not fit in a Map. No result of the benchmark has a quoted cell.
 */
function readRows(path) {
  const bytes = readFileSync(path);
  if (bytes.at(-1) !== NEWLINE) throw new Error(`${basename(path)} is empty or cut short`);
  const first = hasHeader ? bytes.indexOf(NEWLINE) + 1 : 0;
  let count = 0;
  for (let at = first; at < bytes.length; at++) if (bytes[at] === NEWLINE) count++;

  const starts = new Uint32Array(count + 1).fill(first);
  const hashes = new Int32Array(2 * count);
  const floats = new Float64Array(count * floatColumns.length).fill(Number.NaN);
  for (let row = 0, at = first; row < count; row++) {
    let low = 1;
    let high = 2;
    let float = row * floatColumns.length;
    for (let column = 0, byte = COMMA; byte !== NEWLINE; column++) {
      const isFloat = column < 32 && (floatMask >> column) & 1;
      const start = at;
      do {
        byte = bytes[at++];
        if (isFloat) continue;
        low = Math.imul(low ^ (low >>> 15) ^ byte, 0x85ebca6b);
        high = Math.imul(high ^ (high >>> 13) ^ byte, 0xc2b2ae35);
      } while (byte !== COMMA && byte !== NEWLINE);
      if (isFloat) floats[float++] = at - 1 > start ? Number(bytes.latin1Slice(start, at - 1)) : Number.NaN;
    }
    hashes[2 * row] = low;
    hashes[2 * row + 1] = high;
    starts[row + 1] = at;
  }
  const text = (row) => bytes.toString('utf8', starts[row], Math.min(starts[row + 1] - 1, starts[row] + 200));
  return { name: basename(path), count, hashes, floats, text };
}

/** Returns a function from a row of another file to the row of `rows` with the same exact cells, or -1. */
function indexRows(rows) {
  const bits = Math.ceil(Math.log2(2 * rows.count + 2));
  const slots = new Int32Array(2 ** bits).fill(-1);
  function slotOf({ hashes }, row) {
    const low = hashes[2 * row];
    const high = hashes[2 * row + 1];
    let slot = low >>> (32 - bits);
    while (slots[slot] >= 0 && (rows.hashes[2 * slots[slot]] !== low || rows.hashes[2 * slots[slot] + 1] !== high)) {
      slot = (slot + 1) % slots.length;
    }
    return slot;
  }
  for (let row = 0; row < rows.count; row++) slots[slotOf(rows, row)] = row;
  return (other, row) => slots[slotOf(other, row)];
}

const isClose = (a, b) => Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.min(Math.abs(a), Math.abs(b));

function assertSameRows(expected, find, actual) {
  if (actual.count !== expected.count) {
    throw new Error(`${expected.name} has ${expected.count} rows, but ${actual.name} has ${actual.count}`);
  }
  const matched = new Uint8Array(expected.count);
  const width = floatColumns.length;
  for (let row = 0; row < actual.count; row++) {
    const match = find(actual, row);
    if (match < 0) throw new Error(`${actual.name} has ${actual.text(row)}, but ${expected.name} does not`);
    if (matched[match]++) throw new Error(`${actual.name} has ${actual.text(row)} twice`);
    for (let float = 0; float < width; float++) {
      if (isClose(expected.floats[match * width + float], actual.floats[row * width + float])) continue;
      throw new Error(`${expected.name} has ${expected.text(match)}, but ${actual.name} has ${actual.text(row)}`);
    }
  }
}

try {
  const expected = readRows(firstPath);
  if (expected.count === 0) throw new Error(`${expected.name} has no rows`);
  const find = indexRows(expected);
  for (const path of otherPaths) assertSameRows(expected, find, readRows(path));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
