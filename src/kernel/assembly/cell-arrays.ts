// Loops over whole columns.
import { ABSENT } from '../layout';
import {
  byteAt,
  cellAt,
  cellEnd,
  cellKind,
  cellStart,
  copyBytes,
  holdsAtLeast,
  sameBytes,
  setCell,
  setKind,
  setNull,
  setWord,
  steady,
  VECTOR_BYTES,
  wordAt,
} from './bytes';

/** No character that normalisation can change or attach starts with a lower byte than U+0300 does. */
const FIRST_COMBINING_LEAD = 0xcc;

/** Makes a null of every cell that equals the token. */
export function nullify(cells: usize, rows: usize, token: usize, length: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    if (
      cellKind(cell) !== ABSENT &&
      cellEnd(cell) - cellStart(cell) === length &&
      sameBytes(cellStart(cell), token, length)
    )
      setNull(cell);
  }
}

/** Whether a character is of the common Greek, Cyrillic, kana, Han, Hangul or emoji, which never change or attach. */
function isStable(at: usize): bool {
  const lead = byteAt(at);
  const second = byteAt(at + 1);
  if (lead < 0xe0) return lead === 0xce ? second >= 0x88 : u32(lead - 0xcf) <= 2;
  if (lead === 0xe3) return u32(second - 0x81) <= 2 && !(second === 0x82 && u32(byteAt(at + 2) - 0x99) <= 1);
  return lead === 0xea ? second >= 0xb0 : lead === 0xf0 ? second === 0x9f : u32(lead - 0xe4) <= 9;
}

function mayChange(start: usize, end: usize): bool {
  const leads = i8x16.splat(i8(FIRST_COMBINING_LEAD));
  for (let block = start; block < end; block += VECTOR_BYTES) {
    for (let places = i8x16.bitmask(i8x16.ge_u(v128.load(block), leads)); places; places &= places - 1) {
      const at = block + usize(ctz(places));
      if (at < end && !isStable(at)) return true;
    }
  }
  return false;
}

/** Lists the rows whose text may not be in Unicode NFC. */
export function findUnnormalised(cells: usize, rows: usize, found: usize): usize {
  const leads = steady(i8x16.splat(i8(FIRST_COMBINING_LEAD)));
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    if (holdsAtLeast(cellStart(cell), cellEnd(cell), leads) && mayChange(cellStart(cell), cellEnd(cell)))
      setWord(found, count++, row);
  }
  return count;
}

/** Copies the cells of the listed rows. It may work in place if the list ascends. */
export function gatherCells(from: usize, rows: usize, count: usize, to: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const cell = cellAt(from, wordAt(rows, i));
    store<u64>(cellAt(to, i), load<u64>(cell));
    setKind(cellAt(to, i), cellKind(cell));
  }
}

export function totalLength(cells: usize, rows: usize): usize {
  let total: usize = 0;
  for (let row: usize = 0; row < rows; row++) total += cellEnd(cellAt(cells, row)) - cellStart(cellAt(cells, row));
  return total;
}

/** Copies cells along with their bytes. */
export function copyCells(from: usize, count: usize, to: usize, buffer: usize): void {
  let out = buffer;
  for (let i: usize = 0; i < count; i++) {
    const cell = cellAt(from, i);
    const length = cellEnd(cell) - cellStart(cell);
    copyBytes(out, cellStart(cell), length);
    setCell(cellAt(to, i), out, out + length, cellKind(cell));
    out += length;
  }
}

/** Copies the listed items, whose size is a multiple of eight bytes. */
export function gatherItems(from: usize, stride: usize, size: usize, indexes: usize, count: usize, to: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const item = from + wordAt(indexes, i) * stride;
    for (let at: usize = 0; at < size; at += 8) store<u64>(to + i * size + at, load<u64>(item + at));
  }
}

/** Bit k is set if some cell is of kind k. */
export function kindsOf(cells: usize, rows: usize): i32 {
  let seen = 0;
  for (let row: usize = 0; row < rows; row++) seen |= 1 << cellKind(cellAt(cells, row));
  return seen;
}
