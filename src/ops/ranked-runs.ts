import { NUMBER } from '../common/cell-kinds';
import { ByteBuilder, type RecordBatch } from '../common/records';
import { bundlesOf, type SpillStore, type Stored } from '../common/spill-store';
import { type Cells, RowEncoder } from '../kernel/cells';
import { heap, kernel } from '../kernel/instance';
import { MAX_RUNS, RUN_HEAD_BYTES } from '../kernel/layout';
import { Region } from '../kernel/region';

/** Result rows in order of rank, in chunks. Merging such runs restores the order in which groups were first seen. */
export type RankedRun = Stored[];

/** All the runs of a merge hold a chunk each, and together they should fit in the cache. */
const CHUNK_BYTES = 1 << 15;
const BATCH_BYTES = 1 << 18;

const encoder = new RowEncoder();

/** Makes chunks of the rows in `columns`; row i has the rank at `ids[i]` in the array at `ranks`. */
export function* chunksOf(
  columns: readonly Cells[],
  ids: Int32Array,
  ranks: number,
  patch?: (rows: Cells) => void,
): Iterable<Buffer> {
  if (ids.length === 0) return;
  const rows = encoder.encode(columns, ids.length, false, RUN_HEAD_BYTES);
  kernel.headRows(rows.address, ids.length, ranks, ids.byteOffset);
  patch?.(rows);
  let start = rows.start(0) - RUN_HEAD_BYTES;
  for (let row = 0; row < ids.length; row++) {
    if (rows.end(row) - start < CHUNK_BYTES && row < ids.length - 1) continue;
    yield heap.subarray(start, rows.end(row));
    start = rows.end(row);
  }
}

/** Makes the chunk of a run that has just one row. */
export function chunkOfNumbers(values: readonly number[]): Buffer {
  const row = new ByteBuilder();
  row.append(Buffer.alloc(RUN_HEAD_BYTES));
  for (const value of values) row.textCell(NUMBER, String(value));
  row.bytes.writeUInt32LE(row.length - RUN_HEAD_BYTES, RUN_HEAD_BYTES - 4);
  return row.take();
}

export function storeRun(chunks: Iterable<Uint8Array>, spillStore: SpillStore): RankedRun {
  return Array.from(chunks, (chunk) => spillStore.put(chunk));
}

function* merge(runs: readonly RankedRun[], spillStore: SpillStore, keepsHeads: boolean): Iterable<RecordBatch> {
  const regions = Array.from({ length: runs.length + 2 }, () => new Region());
  const [table, buffer] = regions.slice(runs.length);
  const cursors = table.words(runs.length * 2).fill(0);
  const nextChunks = runs.map(() => 0);
  const size = keepsHeads ? CHUNK_BYTES : BATCH_BYTES;
  let longestChunk = 0;
  try {
    for (let [length, rows] = [0, 0]; ; ) {
      let isLive = false;
      for (let run = 0; run < runs.length; run++) {
        const chunk = cursors[run * 2] === cursors[run * 2 + 1] ? runs[run][nextChunks[run]++] : undefined;
        if (chunk) {
          const address = regions[run].reserve(chunk.length);
          spillStore.fetch(chunk, heap.subarray(address, address + chunk.length));
          cursors.set([address, address + chunk.length], run * 2);
          longestChunk = Math.max(longestChunk, chunk.length);
        }
        isLive ||= cursors[run * 2] < cursors[run * 2 + 1];
      }
      if (length >= size || !isLive) {
        if (rows > 0) yield { bytes: heap.subarray(buffer.address, buffer.address + length), rows };
        if (!isLive) return;
        [length, rows] = [0, 0];
      }
      const start = buffer.reserve(size + longestChunk, length);
      length += kernel.mergeRuns(
        cursors.byteOffset,
        runs.length,
        keepsHeads,
        start + length,
        start + size + longestChunk,
      );
      rows += kernel.mergedRows.value;
    }
  } finally {
    for (const region of regions) region.release();
  }
}

/** Merges any number of runs into one. */
export function mergeIntoRun(runs: readonly RankedRun[], spillStore: SpillStore): RankedRun {
  if (runs.length === 1) return runs[0];
  const chunks: Stored[] = [];
  for (const { bytes } of merge(narrowed(runs, spillStore), spillStore, true)) chunks.push(spillStore.put(bytes));
  return chunks;
}

/** Merges any number of runs into plain rows. */
export function mergeIntoRecords(runs: readonly RankedRun[], spillStore: SpillStore): Iterable<RecordBatch> {
  return merge(narrowed(runs, spillStore), spillStore, false);
}

function narrowed(runs: readonly RankedRun[], spillStore: SpillStore): readonly RankedRun[] {
  const bundles = bundlesOf(runs, MAX_RUNS, spillStore);
  if (bundles.length === 1) return runs;
  return narrowed(
    bundles.map((bundle) => mergeIntoRun(bundle, spillStore)),
    spillStore,
  );
}
