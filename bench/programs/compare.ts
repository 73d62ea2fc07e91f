// Usage: node compare.js LAYOUT FILE FILE..., where LAYOUT is JSON.
// Exits 1, saying why, unless all the files hold the same rows in any order.
// It is a process of its own because a harness that had grown this large would be slower to start commands.
import { type Layout, type Rows, readRows } from './rows';

const RELATIVE_TOLERANCE = 1e-9;

/** From a row of another file to the row with the same exact cells, or -1. */
type Find = (other: Rows, row: number) => number;

function indexRows(rows: Rows): Find {
  const bits = Math.ceil(Math.log2(2 * rows.count + 2));
  const slots = new Int32Array(2 ** bits).fill(-1);
  function slotOf({ hashes }: Rows, row: number): number {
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

const isClose = (a: number, b: number): boolean =>
  Object.is(a, b) || Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.min(Math.abs(a), Math.abs(b));

function assertSameRows(expected: Rows, find: Find, actual: Rows): void {
  if (actual.count !== expected.count) {
    throw new Error(`${expected.name} has ${expected.count} rows, but ${actual.name} has ${actual.count}`);
  }
  const left = new Int32Array(expected.count);
  for (let row = 0; row < expected.count; row++) left[find(expected, row)]++;
  const width = expected.floats.length / expected.count;
  for (let row = 0; row < actual.count; row++) {
    const match = find(actual, row);
    if (match < 0) throw new Error(`${actual.name} has ${actual.text(row)}, but ${expected.name} does not`);
    if (left[match]-- === 0) throw new Error(`${actual.name} has ${actual.text(row)} too often`);
    for (let float = 0; float < width; float++) {
      if (isClose(expected.floats[match * width + float], actual.floats[row * width + float])) continue;
      throw new Error(`${expected.name} has ${expected.text(match)}, but ${actual.name} has ${actual.text(row)}`);
    }
  }
}

try {
  const [json, firstPath, ...otherPaths] = process.argv.slice(2);
  const layout: Layout = JSON.parse(json);
  const expected = readRows(firstPath, layout);
  if (expected.count === 0) throw new Error(`${expected.name} has no rows`);
  const find = indexRows(expected);
  for (const path of otherPaths) assertSameRows(expected, find, readRows(path, layout));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
