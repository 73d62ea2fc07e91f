// An open-addressing table from byte strings to dense ids. Key i is the bytes between `ends[i]` and `ends[i + 1]`.
import { KIND_SHIFT, LONG_HEAD_BYTES, LONG_LENGTH, TEXT, TOTAL } from '../../../common/cell-kinds';
import { KEY_BYTES, KEY_ENDS, KEY_HASHES, RECORD_STRIDE, RECORDS, SLOT_MASK, SLOTS } from '../../key-table-layout';
import { CACHED_KEYS, CELL_BYTES, ENCODED, MAX_KEYS, SLOT_BYTES } from '../../layout';
import {
  byteAt,
  cellAt,
  cellEnd,
  cellStart,
  copyBytes,
  sameBytes,
  setCell,
  setWord,
  VECTOR_BYTES,
  wordAt,
} from '../bytes';

// Odd constants with well-mixed bits, from SplitMix64.
const MIX_A: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const MIX_B: u64 = (u64(0xbf58476d) << 32) | 0x1ce4e5b9;
const MIX_C: u64 = (u64(0x94d049bb) << 32) | 0x133111eb;
const ID_BITS = 24;
const TAG_MIX: usize = 0x9e3779b1;

/**
 * WebAssembly has no prefetch, but loads that nothing waits for overlap their cache misses just as well. So many rows'
 * worth stay in the nearest cache until they are used.
 */
const TOUCHED_AT_ONCE: usize = 128;
const TOUCHED_RECORDS = memory.data(i32(TOUCHED_AT_ONCE) * 4);
/** Sixteen bytes of ones and then sixteen of zeros, from which a mask of any length can be loaded. */
const MASKS = memory.data<u64>([-1, -1, 0, 0], 16);

function absorb(state: u64, low: u64, high: u64): u64 {
  const mixed = (state ^ low) * MIX_A;
  return (mixed ^ (mixed >> 32) ^ high) * MIX_B;
}

/** Takes in the last bytes, sixteen at most. */
function finishHash(state: u64, start: usize, length: usize): u32 {
  const mask = MASKS + VECTOR_BYTES - length;
  const last = absorb(state, load<u64>(start) & load<u64>(mask), load<u64>(start, 8) & load<u64>(mask, 8));
  return u32(((last ^ (last >> 29)) * MIX_C) >> 32);
}

export function hashBytes(start: usize, length: usize, seed: u32): u32 {
  let state = (u64(seed) << 32) | u64(length);
  let done: usize = 0;
  for (; length - done > VECTOR_BYTES; done += VECTOR_BYTES) {
    state = absorb(state, load<u64>(start + done), load<u64>(start + done, 8));
    state ^= state >> 29;
  }
  return finishHash(state, start + done, length - done);
}

/** Hashes each cell, and gives a bound on the bytes in them all. */
export function hashCells(cells: usize, rows: usize, seed: u32, hashes: usize): usize {
  const state = u64(seed) << 32;
  const end = cellAt(cells, rows);
  let total = rows * VECTOR_BYTES;
  let cell = cells;
  let out = hashes;
  for (; cell < end; cell += CELL_BYTES) {
    const length = cellEnd(cell) - cellStart(cell);
    if (length > VECTOR_BYTES) break;
    store<u32>(out, finishHash(state | u64(length), cellStart(cell), length));
    out += 4;
  }
  for (; cell < end; cell += CELL_BYTES) {
    const length = cellEnd(cell) - cellStart(cell);
    store<u32>(out, hashBytes(cellStart(cell), length, seed));
    out += 4;
    total += length;
  }
  return total;
}

function slotAt(slots: usize, index: usize): usize {
  return slots + index * SLOT_BYTES;
}

/** Stirred, since the hash's own top bits pick the partition, and all keys of one table may share them. */
function tagOf(hash: usize): usize {
  return (hash * TAG_MIX) & ~MAX_KEYS;
}

/** The id in the first of four slots from the hash's own that has its tag. A branch for each would be mispredicted. */
function likeliestId(hash: usize, slots: usize, mask: usize): usize {
  const tag = tagOf(hash);
  const first = slotAt(slots, hash & mask);
  const matches = i32x4.bitmask(i32x4.eq(i32x4.shr_u(v128.load(first), ID_BITS), i32x4.splat(i32(tag >> ID_BITS))));
  return (load<usize>(slotAt(first, usize(ctz(matches | 8)))) ^ tag) - 1;
}

/** The record of a key of sixteen bytes or more says where the key lies. No short key's length has its top bit set. */
function longHeadOf(offset: usize, length: usize): v128 {
  return i32x4(i32(offset), i32(length), 0, -1);
}

/** All ones for the record of a long key, and else zero. */
function longMaskOf(record: usize): usize {
  return usize(load<i32>(record, 12) >> 31);
}

/** Brings each hash's slot, record and key into the cache. A pass for each step keeps the loads independent. */
function touchKeys(
  hashes: usize,
  rows: usize,
  slots: usize,
  mask: usize,
  bytes: usize,
  records: usize,
  stride: usize,
): void {
  let touched: usize = 0;
  for (let row: usize = 0; row < rows; row++) touched ^= load<usize>(slotAt(slots, wordAt(hashes, row) & mask));
  for (let row: usize = 0; row < rows; row++) {
    const id = likeliestId(wordAt(hashes, row), slots, mask);
    setWord(TOUCHED_RECORDS, row, records + (id & -usize(id < usize(MAX_KEYS))) * stride);
  }
  let longKeys: usize = 0;
  for (let row: usize = 0; row < rows; row++) longKeys -= longMaskOf(wordAt(TOUCHED_RECORDS, row));
  for (let row: usize = longKeys > rows / 8 ? 0 : rows; row < rows; row++) {
    const record = wordAt(TOUCHED_RECORDS, row);
    const key = bytes + (wordAt(record, 0) & longMaskOf(record));
    const length = wordAt(record, 1) & longMaskOf(record);
    touched ^= load<u8>(key) ^ load<u8>(key + length / 2) ^ load<u8>(key + length);
  }
  store<usize>(TOUCHED_RECORDS, touched ^ longKeys);
}

/** For a key of fewer than sixteen bytes. */
function headOf(start: usize, length: usize): v128 {
  return i8x16.replace_lane(v128.and(v128.load(start), v128.load(MASKS + VECTOR_BYTES - length)), 15, i8(length));
}

function holdsKey(record: usize, bytes: usize, start: usize, length: usize): bool {
  if (length < VECTOR_BYTES) return !v128.any_true(v128.xor(headOf(start, length), v128.load(record)));
  return (wordAt(record, 1) & longMaskOf(record)) === length && sameBytes(bytes + wordAt(record, 0), start, length);
}

/** Looks up keys for as long as each is short and known, and gives the row that it stopped at. */
function findKnown(
  cells: usize,
  from: usize,
  rows: usize,
  ids: usize,
  slots: usize,
  mask: usize,
  records: usize,
  stride: usize,
): usize {
  let cell = cellAt(cells, from);
  let out = ids + (from << 2);
  for (const end = ids + (rows << 2); out < end; out += 4) {
    const id = likeliestId(load<usize>(out), slots, mask);
    const length = cellEnd(cell) - cellStart(cell);
    if (id >= usize(MAX_KEYS)) break;
    if (length >= VECTOR_BYTES) break;
    if (v128.any_true(v128.xor(headOf(cellStart(cell), length), v128.load(records + id * stride)))) break;
    store<usize>(out, id);
    cell += CELL_BYTES;
  }
  return (out - ids) >> 2;
}

/**
 * Replaces the hashes in `ids` from row `from` on with their keys' ids, adding new keys, and gives the number of keys.
 * `firstRows` receives the row that brought each new key. There must be space for every row to be new.
 */
export function internKeys(
  table: usize,
  known: usize,
  cells: usize,
  from: usize,
  rows: usize,
  ids: usize,
  firstRows: usize,
): usize {
  const slots = wordAt(table, SLOTS);
  const mask = wordAt(table, SLOT_MASK);
  const bytes = wordAt(table, KEY_BYTES);
  const ends = wordAt(table, KEY_ENDS);
  const hashes = wordAt(table, KEY_HASHES);
  const records = wordAt(table, RECORDS);
  const stride = wordAt(table, RECORD_STRIDE);
  let count = known;
  let wasKnown = true;
  let touchedEnd: usize = known > usize(CACHED_KEYS) ? from : rows;
  for (let row = from; row < rows; ) {
    if (row === touchedEnd) {
      touchedEnd = min(rows, row + TOUCHED_AT_ONCE);
      touchKeys(ids + (row << 2), touchedEnd - row, slots, mask, bytes, records, stride);
    }
    if (wasKnown) row = findKnown(cells, row, touchedEnd, ids, slots, mask, records, stride);
    if (row === touchedEnd) continue;
    const start = cellStart(cellAt(cells, row));
    const length = cellEnd(cellAt(cells, row)) - start;
    const hash = wordAt(ids, row);
    const tag = tagOf(hash);
    const before = count;
    let id: usize;
    for (let index = hash & mask; ; index = (index + 1) & mask) {
      const slot = load<usize>(slotAt(slots, index));
      if (!slot) {
        id = count++;
        store<usize>(slotAt(slots, index), tag | count);
        copyBytes(bytes + wordAt(ends, id), start, length);
        setWord(ends, count, wordAt(ends, id) + length);
        setWord(hashes, id, hash);
        v128.store(
          records + id * stride,
          length < VECTOR_BYTES ? headOf(start, length) : longHeadOf(wordAt(ends, id), length),
        );
        for (let at = VECTOR_BYTES; at < stride; at += VECTOR_BYTES)
          v128.store(records + id * stride + at, i8x16.splat(0));
        setWord(firstRows, id - known, row);
        break;
      }
      id = (slot ^ tag) - 1;
      if (id < usize(MAX_KEYS) && holdsKey(records + id * stride, bytes, start, length)) break;
    }
    setWord(ids, row++, id);
    wasKnown = count === before && length < VECTOR_BYTES;
  }
  return count;
}

/** Like `internKeys`, but it adds nothing. A key that the table lacks gets the id `known`. */
export function findKeys(table: usize, known: usize, cells: usize, rows: usize, ids: usize): void {
  const slots = wordAt(table, SLOTS);
  const mask = wordAt(table, SLOT_MASK);
  const bytes = wordAt(table, KEY_BYTES);
  const records = wordAt(table, RECORDS);
  const stride = wordAt(table, RECORD_STRIDE);
  for (let row: usize = 0; row < rows; ) {
    const touchedEnd = min(rows, row + TOUCHED_AT_ONCE);
    if (known > usize(CACHED_KEYS)) touchKeys(ids + (row << 2), touchedEnd - row, slots, mask, bytes, records, stride);
    for (; row < touchedEnd; row++) {
      row = findKnown(cells, row, touchedEnd, ids, slots, mask, records, stride);
      if (row === touchedEnd) break;
      const start = cellStart(cellAt(cells, row));
      const length = cellEnd(cellAt(cells, row)) - start;
      const hash = wordAt(ids, row);
      let id = known;
      for (let index = hash & mask; load<usize>(slotAt(slots, index)); index = (index + 1) & mask) {
        const candidate = (load<usize>(slotAt(slots, index)) ^ tagOf(hash)) - 1;
        if (candidate >= usize(MAX_KEYS) || !holdsKey(records + candidate * stride, bytes, start, length)) continue;
        id = candidate;
        break;
      }
      setWord(ids, row, id);
    }
  }
}

/** Enters every key in a table of empty slots. */
export function rehashKeys(slots: usize, mask: usize, hashes: usize, count: usize): void {
  for (let id: usize = 0; id < count; id++) {
    const hash = wordAt(hashes, id);
    let index = hash & mask;
    while (load<usize>(slotAt(slots, index))) index = (index + 1) & mask;
    store<usize>(slotAt(slots, index), tagOf(hash) | (id + 1));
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
