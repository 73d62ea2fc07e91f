// An open-addressing table from byte strings to dense ids. Key i is the bytes between `ends[i]` and `ends[i + 1]`.
import { KIND_SHIFT, LONG_HEAD_BYTES, LONG_LENGTH, TEXT, TOTAL } from '../../common/cell-kinds';
import { ENCODED, SLOT_BYTES } from '../layout';
import {
  byteAt,
  cellAt,
  cellEnd,
  cellStart,
  copyBytes,
  LANES,
  sameBytes,
  setCell,
  setWord,
  TOUCHED,
  VECTOR_BYTES,
  wordAt,
} from './bytes';

// Odd constants with well-mixed bits, from SplitMix64.
const MIX_A: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const MIX_B: u64 = (u64(0xbf58476d) << 32) | 0x1ce4e5b9;
const MIX_C: u64 = (u64(0x94d049bb) << 32) | 0x133111eb;
/** A table with more slots than this no longer sits in the nearest caches. */
const CACHED_SLOTS: usize = 1 << 15;

function absorb(state: u64, bytes: v128): u64 {
  const low = (state ^ u64(i64x2.extract_lane(bytes, 0))) * MIX_A;
  const both = (low ^ (low >> 32) ^ u64(i64x2.extract_lane(bytes, 1))) * MIX_B;
  return both ^ (both >> 29);
}

export function hashBytes(start: usize, length: usize, seed: u32): u32 {
  let state = (u64(seed) << 32) | u64(length);
  let done: usize = 0;
  for (; length - done > VECTOR_BYTES; done += VECTOR_BYTES) state = absorb(state, v128.load(start + done));
  const wanted = i8x16.gt_s(i8x16.splat(i8(length - done)), v128.load(LANES));
  return u32((absorb(state, v128.and(v128.load(start + done), wanted)) * MIX_C) >> 32);
}

/** Hashes each cell, and gives the bytes in them all. */
export function hashCells(cells: usize, rows: usize, seed: u32, hashes: usize): usize {
  let total: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    const length = cellEnd(cell) - cellStart(cell);
    setWord(hashes, row, hashBytes(cellStart(cell), length, seed));
    total += length;
  }
  return total;
}

function slotAt(slots: usize, index: usize): usize {
  return slots + index * SLOT_BYTES;
}

/** Brings each hash's slot, and the key in it, into the cache. A pass for each step keeps the loads independent. */
function touchKeys(
  hashes: usize,
  rows: usize,
  slots: usize,
  mask: usize,
  bytes: usize,
  ends: usize,
  room: usize,
): void {
  for (let row: usize = 0; row < rows; row++)
    setWord(room, row, load<usize>(slotAt(slots, wordAt(hashes, row) & mask), 4));
  for (let row: usize = 0; row < rows; row++) setWord(room, row, wordAt(ends, wordAt(room, row)));
  let touched = 0;
  for (let row: usize = 0; row < rows; row++) touched ^= byteAt(bytes + wordAt(room, row) - 1);
  store<i32>(TOUCHED, touched);
}

/**
 * Replaces each hash in `ids` with its key's id, adding the keys that are new, and gives the new number of keys.
 * `firstRows` receives the row that brought each new key. There must be room for every row to be new.
 */
export function internKeys(
  cells: usize,
  rows: usize,
  ids: usize,
  slots: usize,
  mask: usize,
  bytes: usize,
  ends: usize,
  hashes: usize,
  known: usize,
  firstRows: usize,
): usize {
  if (mask > CACHED_SLOTS) touchKeys(ids, rows, slots, mask, bytes, ends, firstRows);
  let count = known;
  for (let row: usize = 0; row < rows; row++) {
    const start = cellStart(cellAt(cells, row));
    const length = cellEnd(cellAt(cells, row)) - start;
    const hash = wordAt(ids, row);
    let id: usize;
    for (let index = hash & mask; ; index = (index + 1) & mask) {
      const slot = slotAt(slots, index);
      id = load<usize>(slot, 4) - 1;
      if (isize(id) < 0) {
        id = count++;
        store<usize>(slot, hash);
        store<usize>(slot, count, 4);
        copyBytes(bytes + wordAt(ends, id), start, length);
        setWord(ends, count, wordAt(ends, id) + length);
        setWord(hashes, id, hash);
        setWord(firstRows, id - known, row);
        break;
      }
      if (load<usize>(slot) !== hash) continue;
      const offset = wordAt(ends, id);
      if (wordAt(ends, id + 1) - offset === length && sameBytes(bytes + offset, start, length)) break;
    }
    setWord(ids, row, id);
  }
  return count;
}

/** Enters every key in a table of empty slots. */
export function rehashKeys(slots: usize, mask: usize, hashes: usize, count: usize): void {
  for (let id: usize = 0; id < count; id++) {
    const hash = wordAt(hashes, id);
    let index = hash & mask;
    while (load<usize>(slotAt(slots, index), 4)) index = (index + 1) & mask;
    store<usize>(slotAt(slots, index), hash);
    store<usize>(slotAt(slots, index), id + 1, 4);
  }
}

/** Fills `cells` with the listed keys. */
export function locateKeys(bytes: usize, ends: usize, ids: usize, count: usize, cells: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const start = wordAt(ends, wordAt(ids, i));
    const end = wordAt(ends, wordAt(ids, i) + 1);
    setCell(cellAt(cells, i), bytes + start, bytes + end, ENCODED);
  }
}

/** Writes the length of each cell to `lengths`, and their bytes end to end to `to`. */
export function packCells(cells: usize, count: usize, lengths: usize, to: usize): void {
  let out = to;
  for (let i: usize = 0; i < count; i++) setWord(lengths, i, cellEnd(cellAt(cells, i)) - cellStart(cellAt(cells, i)));
  for (let i: usize = 0; i < count; i++) {
    copyBytes(out, cellStart(cellAt(cells, i)), wordAt(lengths, i));
    out += wordAt(lengths, i);
  }
}

/** Whether each span is exactly `width` encoded cells of the kinds that keys have. */
export function areKeys(spans: usize, count: usize, width: i32): bool {
  for (let i: usize = 0; i < count; i++) {
    let at = cellStart(cellAt(spans, i));
    const end = cellEnd(cellAt(spans, i));
    for (let part = 0; part < width; part++) {
      const head = byteAt(at);
      const isLong = (head & LONG_LENGTH) === LONG_LENGTH;
      const length = isLong ? load<usize>(at, 1) : usize(head & LONG_LENGTH);
      at += isLong ? LONG_HEAD_BYTES : 1;
      if (at > end || length > end - at || (head >> KIND_SHIFT > TEXT && head >> KIND_SHIFT !== TOTAL)) return false;
      at += length;
    }
    if (at !== end) return false;
  }
  return true;
}

/** The reverse of `packCells`. Gives whether the lengths add up to exactly the bytes between `from` and `end`. */
export function unpackCells(lengths: usize, count: usize, from: usize, end: usize, cells: usize): bool {
  let at = from;
  for (let i: usize = 0; i < count; i++) {
    if (wordAt(lengths, i) > end - at) return false;
    setCell(cellAt(cells, i), at, at + wordAt(lengths, i), ENCODED);
    at += wordAt(lengths, i);
  }
  return at === end;
}
