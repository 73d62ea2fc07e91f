// Merges runs of rows by rank through a tournament tree. A leaf is a rank with its run's number in the low bits.
import { MAX_RUNS, RUN_BITS, RUN_HEAD_BYTES } from '../../layout';
import { cellAt, cellEnd, cellStart, copyBytes, wordAt } from '../bytes';

const TREE = memory.data(MAX_RUNS * 2 * 8, 8);
const EXHAUSTED: u64 = -1;

/** The rows that the last `mergeRuns` wrote. */
export let mergedRows: i32 = 0;

/** Fills in the heads of rows that `encodeRows` left gaps for. */
export function headRows(spans: usize, count: usize, ranks: usize, ids: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const span = cellAt(spans, i);
    store<f64>(cellStart(span) - RUN_HEAD_BYTES, load<f64>(ranks + (wordAt(ids, i) << 3)));
    store<usize>(cellStart(span) - 4, cellEnd(span) - cellStart(span));
  }
}

function leafOf(cursors: usize, run: usize): u64 {
  const at = wordAt(cursors, run * 2);
  return at < wordAt(cursors, run * 2 + 1) ? (u64(i64(load<f64>(at))) << RUN_BITS) | u64(run) : EXHAUSTED;
}

function nodeAt(index: usize): usize {
  return TREE + (index << 3);
}

/**
 * Moves rows from the runs to `buffer` in order of rank, until one run's bytes are used up or the next row does not fit,
 * and gives the bytes written. A cursor is two words: the address of the run's next row, and that of its end.
 */
export function mergeRuns(cursors: usize, runs: usize, keepsHeads: bool, buffer: usize, bufferEnd: usize): usize {
  for (let run: usize = 0; run < usize(MAX_RUNS); run++)
    store<u64>(nodeAt(run + MAX_RUNS), run < runs ? leafOf(cursors, run) : EXHAUSTED);
  for (let i: usize = MAX_RUNS - 1; i > 0; i--)
    store<u64>(nodeAt(i), min(load<u64>(nodeAt(2 * i)), load<u64>(nodeAt(2 * i + 1))));
  const skipped: usize = keepsHeads ? 0 : RUN_HEAD_BYTES;
  let out = buffer;
  let rows = 0;
  for (let winner = load<u64>(nodeAt(1)); winner !== EXHAUSTED; ) {
    const run = usize(winner) & (MAX_RUNS - 1);
    const row = wordAt(cursors, run * 2);
    const length = load<usize>(row, 8) + RUN_HEAD_BYTES;
    if (out + length > bufferEnd) break;
    copyBytes(out, row + skipped, length - skipped);
    out += length - skipped;
    rows++;
    store<usize>(cursors + (run << 3), row + length);
    winner = leafOf(cursors, run);
    if (winner === EXHAUSTED) break;
    for (let i = run + MAX_RUNS; i > 1; i >>= 1) {
      store<u64>(nodeAt(i), winner);
      winner = min(winner, load<u64>(nodeAt(i ^ 1)));
    }
  }
  mergedRows = rows;
  return out - buffer;
}
