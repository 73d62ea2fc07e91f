// Cuts texts into pieces.
import { NULL, TEXT } from '../../../common/cell-kinds';
import {
  byteAt,
  CR,
  cellAt,
  cellEnd,
  cellKind,
  cellStart,
  SPACE,
  sameBytes,
  setCell,
  setNull,
  setWord,
  TAB,
  VECTOR_BYTES,
} from '../bytes';

const WINDOW_BYTES: usize = 64;

/** A bit for each of sixteen bytes that is a space, or from tab to carriage return. */
function blankBits(at: usize): u64 {
  const bytes = v128.load(at);
  const controls = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(i8(TAB))), i8x16.splat(i8(CR - TAB)));
  return u64(i8x16.bitmask(v128.or(controls, i8x16.eq(bytes, i8x16.splat(i8(SPACE))))));
}

/** The same for a window of bytes, in which all that lie from `end` on count as blank. */
function blanksInWindow(at: usize, end: usize): u64 {
  const bits = blankBits(at) | (blankBits(at + 16) << 16) | (blankBits(at + 32) << 32) | (blankBits(at + 48) << 48);
  return end - at < WINDOW_BYTES ? bits | (u64(-1) << u64(end - at)) : bits;
}

/** Writes up to `maxPieces` words of a text, which it leaves with the rest, and gives their number. */
function takeWords(text: usize, maxPieces: usize, pieces: usize): usize {
  const end = cellEnd(text);
  let count: usize = 0;
  let start: usize = 0;
  for (let at = cellStart(text); at <= end; at += WINDOW_BYTES) {
    const blanks = blanksInWindow(at, end);
    // Each bit is where a word starts or ends.
    for (let edges = blanks ^ ((blanks << 1) | u64(start === 0)); edges !== 0; edges &= edges - 1) {
      const edge = at + usize(ctz(edges));
      if (start === 0) {
        start = edge;
        continue;
      }
      setCell(cellAt(pieces, count++), start, edge, TEXT);
      start = 0;
      if (count === maxPieces) {
        setCell(text, edge, end, TEXT);
        return count;
      }
    }
  }
  setNull(text);
  return count;
}

/** Gives `end` if there is none. */
function findSeparator(start: usize, end: usize, separator: usize, length: usize): usize {
  const first = i8x16.splat(i8(byteAt(separator)));
  for (let at = start; at < end; at += VECTOR_BYTES) {
    for (let bits = i8x16.bitmask(i8x16.eq(v128.load(at), first)); bits !== 0; bits &= bits - 1) {
      const found = at + usize(ctz(bits));
      if (found + length > end) return end;
      if (sameBytes(found, separator, length)) return found;
    }
  }
  return end;
}

/** Like `takeWords`, for what lies between separators. An empty piece is null. */
function takePieces(text: usize, separator: usize, length: usize, maxPieces: usize, pieces: usize): usize {
  const end = cellEnd(text);
  let start = cellStart(text);
  let count: usize = 0;
  while (count < maxPieces) {
    const found = findSeparator(start, end, separator, length);
    if (found === start) setNull(cellAt(pieces, count++));
    else setCell(cellAt(pieces, count++), start, found, TEXT);
    if (found === end) {
      setNull(text);
      return count;
    }
    start = found + length;
  }
  setCell(text, start, end, TEXT);
  return count;
}

/**
 * Takes up to `maxPieces` pieces off the texts of some rows, and lists the row of each in `owners`. A text that is used up
 * becomes null. A separator of no length stands for any run of blanks.
 */
export function splitCells(
  texts: usize,
  from: usize,
  to: usize,
  separator: usize,
  length: usize,
  maxPieces: usize,
  pieces: usize,
  owners: usize,
): usize {
  let count: usize = 0;
  for (let row = from; row < to && count < maxPieces; row++) {
    const text = cellAt(texts, row);
    if (cellKind(text) === NULL) continue;
    const out = cellAt(pieces, count);
    const taken =
      length === 0
        ? takeWords(text, maxPieces - count, out)
        : takePieces(text, separator, length, maxPieces - count, out);
    for (let i: usize = 0; i < taken; i++) setWord(owners, count++, row);
  }
  return count;
}
