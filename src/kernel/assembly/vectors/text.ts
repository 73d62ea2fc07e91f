// Loops over columns of text. They leave undecided the rows that JavaScript would treat in another way than their bytes.
import { JSON_TEXT, NULL, STRING } from '../../../common/cell-kinds';
import { ENDS_WITH, EQUAL, GREATER, LESS, STARTS_WITH, UNORDERED } from '../../vector-ops';
import {
  byteAt,
  cellAt,
  cellEnd,
  cellKind,
  cellStart,
  equalPrefix,
  holdsAtLeast,
  sameBytes,
  setCell,
  VECTOR_BYTES,
} from '../bytes';

function isText(cell: usize): bool {
  return u32(cellKind(cell) - 1) < u32(JSON_TEXT - 1);
}

function isAscii(start: usize, end: usize): bool {
  return !holdsAtLeast(start, end, i8x16.splat(i8(0x80)));
}

export function areAscii(cells: usize, rows: usize): bool {
  for (let row: usize = 0; row < rows; row++)
    if (!isAscii(cellStart(cellAt(cells, row)), cellEnd(cellAt(cells, row)))) return false;
  return true;
}

function orderOf(start: usize, length: usize, other: usize, otherLength: usize): i32 {
  const shared = min(length, otherLength);
  let at: usize = 0;
  for (let same = VECTOR_BYTES; same === VECTOR_BYTES && at < shared; at += same)
    same = equalPrefix(start + at, other + at);
  const difference = at < shared ? byteAt(start + at) - byteAt(other + at) : i32(length) - i32(otherLength);
  return difference < 0 ? LESS : difference > 0 ? GREATER : EQUAL;
}

/** Looks for the needle's first and last byte in sixteen places at once, and checks the places that have both. */
function includes(start: usize, end: usize, needle: usize, length: usize): bool {
  if (length === 0) return true;
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + length - 1);
  for (let at = start; at + length <= end; at += VECTOR_BYTES) {
    const both = v128.and(i8x16.eq(v128.load(at), first), i8x16.eq(v128.load(at + length - 1), last));
    for (let places = i8x16.bitmask(both); places; places &= places - 1) {
      const place = at + usize(ctz(places));
      if (place + length <= end && sameBytes(place, needle, length)) return true;
    }
  }
  return false;
}

export function compareText(
  outcomes: i32,
  cells: usize,
  text: usize,
  length: usize,
  rows: usize,
  out: usize,
  undecided: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    let outcome = UNORDERED;
    if (isText(cell)) outcome = orderOf(cellStart(cell), cellEnd(cell) - cellStart(cell), text, length);
    else if (cellKind(cell) !== NULL) store<u8>(undecided + row, 1);
    store<u8>(out + row, i32((outcome & outcomes) !== 0));
  }
}

export function searchText(
  op: i32,
  cells: usize,
  needle: usize,
  length: usize,
  rows: usize,
  out: usize,
  undecided: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    const start = cellStart(cell);
    const end = cellEnd(cell);
    let isFound = false;
    if (!isText(cell)) store<u8>(undecided + row, 1);
    else if (end - start >= length) {
      if (op === STARTS_WITH) isFound = sameBytes(start, needle, length);
      else if (op === ENDS_WITH) isFound = sameBytes(end - length, needle, length);
      else isFound = includes(start, end, needle, length);
    }
    store<u8>(out + row, i32(isFound));
  }
}

export function measureText(cells: usize, rows: usize, out: usize, undecided: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    if (!isText(cell) || !isAscii(cellStart(cell), cellEnd(cell))) store<u8>(undecided + row, 1);
    store<f64>(out + (row << 3), f64(cellEnd(cell) - cellStart(cell)));
  }
}

function clampIndex(index: i32, length: i32): usize {
  return usize(index < 0 ? max(0, length + index) : min(index, length));
}

/** As JavaScript's `slice`. The results point into the cells' own bytes. */
export function sliceText(cells: usize, from: i32, to: i32, rows: usize, out: usize, undecided: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    const start = cellStart(cell);
    const length = i32(cellEnd(cell) - start);
    const first = start + clampIndex(from, length);
    const end = max(first, start + clampIndex(to, length));
    if (!isText(cell) || !isAscii(start, from < 0 || to < 0 ? cellEnd(cell) : end)) store<u8>(undecided + row, 1);
    setCell(cellAt(out, row), first, end, STRING);
  }
}

export function chooseCells(truths: usize, ifTrue: usize, ifFalse: usize, rows: usize, out: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(select(ifTrue, ifFalse, byteAt(truths + row)), row);
    setCell(cellAt(out, row), cellStart(cell), cellEnd(cell), cellKind(cell));
  }
}
