// Turns columns into rows of encoded cells.
import { KIND_SHIFT, LONG_HEAD_BYTES, LONG_LENGTH, NULL, NUMBER, STRING, TEXT } from '../../../common/cell-kinds';
import { BUFFER_TOO_SMALL, CELL_BYTES, ENCODED } from '../../layout';
import { cellAt, cellEnd, cellKind, cellStart, copyBytes, setCell, VECTOR_BYTES, wordAt } from '../bytes';

const TEXT_HEAD = TEXT << KIND_SHIFT;
const SHORT_CELL_BYTES: usize = VECTOR_BYTES + 1;

/** Bit k is set if the last `encodeRows` met kind k, which is told for all kinds but those of text. */
export let kindsSeen: i32 = 0;

/** Zero for a cell of this kind that one vector holds. `ignored` may hold the one bit in which STRING differs from TEXT. */
function unusualBits(cell: usize, kind: i32, ignored: i32): usize {
  return usize((cellKind(cell) & ~ignored) ^ kind) | ((cellEnd(cell) - cellStart(cell) - 1) & ~(VECTOR_BYTES - 1));
}

function writeShort(out: usize, cell: usize): usize {
  const start = cellStart(cell);
  const length = cellEnd(cell) - start;
  v128.store(out, v128.load(start), 1);
  store<u8>(out, length | TEXT_HEAD);
  return out + length + 1;
}

/** Encodes rows of one or two short texts, which most keys are, and gives the row that it stopped at. */
function encodeShort(
  first: usize,
  second: usize,
  from: usize,
  rows: usize,
  ignored: i32,
  gap: usize,
  buffer: usize,
  spans: usize,
): usize {
  let out = buffer;
  let at = from * CELL_BYTES;
  // In a key, a column of numbers is encoded as text is.
  const firstKind = ignored && cellKind(first + at) === NUMBER ? NUMBER : TEXT;
  const secondKind = ignored && second && cellKind(second + at) === NUMBER ? NUMBER : TEXT;
  const firstIgnored = firstKind === TEXT ? ignored : 0;
  const secondIgnored = secondKind === TEXT ? ignored : 0;
  if (firstKind === NUMBER || secondKind === NUMBER) kindsSeen |= 1 << NUMBER;
  for (const end = rows * CELL_BYTES; at < end; at += CELL_BYTES) {
    out += gap;
    const rowStart = out;
    if (unusualBits(first + at, firstKind, firstIgnored)) break;
    out = writeShort(out, first + at);
    if (second) {
      if (unusualBits(second + at, secondKind, secondIgnored)) break;
      out = writeShort(out, second + at);
    }
    setCell(spans + at, rowStart, out, ENCODED);
  }
  return at / CELL_BYTES;
}

/**
 * Writes each row's cells one after the other, each row `gap` bytes after the last, and fills `spans` with where they
 * went. With `asKeys`, all kinds of value become TEXT, so that 1 and "1" are one key.
 */
export function encodeRows(
  columns: usize,
  width: usize,
  rows: usize,
  asKeys: bool,
  gap: usize,
  buffer: usize,
  bufferEnd: usize,
  spans: usize,
): isize {
  const ignored = asKeys ? STRING ^ TEXT : 0;
  let mayBeShort = width - 1 < 2 && buffer + rows * (gap + width * SHORT_CELL_BYTES) <= bufferEnd;
  let out = buffer;
  let seen = 0;
  kindsSeen = 0;
  for (let row: usize = 0; row < rows; row++) {
    if (mayBeShort) {
      const from = row;
      row = encodeShort(wordAt(columns, 0), width === 2 ? wordAt(columns, 1) : 0, row, rows, ignored, gap, out, spans);
      if (row > from) out = cellEnd(cellAt(spans, row - 1));
      if (row === rows) break;
    }
    out += gap;
    const rowStart = out;
    for (let column: usize = 0; column < width; column++) {
      const cell = cellAt(wordAt(columns, column), row);
      if (out > bufferEnd) return BUFFER_TOO_SMALL;
      if (!unusualBits(cell, TEXT, ignored)) {
        out = writeShort(out, cell);
        continue;
      }
      const kind = cellKind(cell);
      const length = cellEnd(cell) - cellStart(cell);
      if (out + length > bufferEnd) return BUFFER_TOO_SMALL;
      seen |= 1 << kind;
      if (kind !== NULL) mayBeShort = false;
      const head = (asKeys && u32(kind - TEXT) < 4 ? TEXT : kind) << KIND_SHIFT;
      if (kind !== ENCODED) {
        store<u8>(out, head | i32(min<usize>(length, LONG_LENGTH)));
        if (length >= usize(LONG_LENGTH)) store<usize>(out, length, 1);
        out += length < usize(LONG_LENGTH) ? 1 : LONG_HEAD_BYTES;
      }
      copyBytes(out, cellStart(cell), length);
      out += length;
    }
    setCell(cellAt(spans, row), rowStart, out, ENCODED);
  }
  kindsSeen |= seen;
  return isize(out - buffer);
}
