import { NULL } from '../../common/cell-kinds';
import { CELL_BYTES } from '../layout';

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const LOWER_E = 101;
export const VECTOR_BYTES: usize = 16;
export const NULL_WORD = 0x6c6c756e;

const LONG_COPY: usize = 256;

const SCRATCH = memory.data(16, 16);

/** V8 builds a splat anew on each turn of a loop, but keeps in a register a vector that came from memory. */
export function steady(constant: v128): v128 {
  v128.store(SCRATCH, constant);
  return v128.load(SCRATCH);
}

export function byteAt(at: usize): i32 {
  return i32(load<u8>(at));
}

export function isLineEnd(byte: i32): bool {
  return byte === LF || byte === CR;
}

export function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

/** A bit for each of sixteen bytes that is a digit. */
export function digitBits(at: usize): i32 {
  // The addition wraps the digits, and only them, round to the ten lowest signed values.
  return i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), i8x16.splat(i8(128 - ZERO))), i8x16.splat(i8(10 - 128))));
}

export function cellStart(cell: usize): usize {
  return load<usize>(cell);
}

export function cellEnd(cell: usize): usize {
  return load<usize>(cell, 4);
}

export function cellKind(cell: usize): i32 {
  return load<i32>(cell, 8);
}

export function setKind(cell: usize, kind: i32): void {
  store<i32>(cell, kind, 8);
}

export function setCell(cell: usize, start: usize, end: usize, kind: i32): void {
  store<usize>(cell, start);
  store<usize>(cell, end, 4);
  setKind(cell, kind);
}

export function setNull(cell: usize): void {
  setCell(cell, 0, 0, NULL);
}

export function cellAt(cells: usize, row: usize): usize {
  return cells + row * CELL_BYTES;
}

export function wordAt(words: usize, index: usize): usize {
  return load<usize>(words + (index << 2));
}

export function setWord(words: usize, index: usize, value: usize): void {
  store<usize>(words + (index << 2), value);
}

/** Copies whole vectors, so it may write up to a vector past the end. */
export function copyBytes(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  if (length <= VECTOR_BYTES) return;
  if (length > LONG_COPY) memory.copy(to, from, length);
  else for (let i: usize = VECTOR_BYTES; i < length; i += VECTOR_BYTES) v128.store(to + i, v128.load(from + i));
}

/** Whether some byte is at least the one that fills `least`. Two vectors a turn spare most cells a second. */
export function holdsAtLeast(start: usize, end: usize, least: v128): bool {
  for (let at = start; at < end; at += 2 * VECTOR_BYTES) {
    const places =
      i8x16.bitmask(i8x16.ge_u(v128.load(at), least)) | (i8x16.bitmask(i8x16.ge_u(v128.load(at, 16), least)) << 16);
    if (at + usize(ctz(places)) >= end) break;
    if (places) return true;
  }
  return false;
}

/** How many of the first sixteen bytes agree. */
export function equalPrefix(a: usize, b: usize): usize {
  return usize(ctz(~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)))));
}

export function sameBytes(a: usize, b: usize, length: usize): bool {
  let done: usize = 0;
  while (length - done > VECTOR_BYTES) {
    if (equalPrefix(a + done, b + done) < VECTOR_BYTES) return false;
    done += VECTOR_BYTES;
  }
  return equalPrefix(a + done, b + done) >= length - done;
}

/** Counts line ends as an editor does: LF, CRLF and a lone CR are one each. */
export function countLines(start: usize, end: usize): i32 {
  let lines = 0;
  for (let at = start; at < end; at += VECTOR_BYTES) {
    const bytes = v128.load(at);
    const loneReturns = v128.andnot(
      i8x16.eq(bytes, i8x16.splat(i8(CR))),
      i8x16.eq(v128.load(at, 1), i8x16.splat(i8(LF))),
    );
    const ends = i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(i8(LF))), loneReturns));
    lines += popcnt(end - at < VECTOR_BYTES ? ends & ((1 << i32(end - at)) - 1) : ends);
  }
  return lines;
}

/** The address past the kernel's own tables. */
export function endOfTables(): usize {
  return __heap_base;
}
