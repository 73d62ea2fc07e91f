import type { MemoryAccount } from './memory-account';

/** Bytes put aside, in shared memory or in a temporary file. Plain data that any thread of the run can fetch. */
export interface Stored {
  place: SharedArrayBuffer | number;
  offset: number;
  length: number;
}

/** Holds bytes in memory while the run's budget lasts, and on disk after that. */
export interface SpillStore extends MemoryAccount {
  put(bytes: Uint8Array): Stored;
  /** Copies stored bytes to the start of `target`, or to a new buffer. */
  fetch(stored: Stored, target?: Buffer): Buffer;
}

/** Fetches pieces into one buffer, so that each is valid until the next. */
export function* fetchEach(spillStore: SpillStore, pieces: readonly Stored[]): Iterable<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(longestOf(pieces));
  for (const piece of pieces) yield spillStore.fetch(piece, buffer).subarray(0, piece.length);
}

const longestOf = (pieces: readonly Stored[]): number => pieces.reduce((most, { length }) => Math.max(most, length), 0);

/** A merge of ordinary rows fits in this, so that a small budget does not make it take several passes. */
const MIN_MERGE_BYTES = 1 << 23;

/** Divides runs, in order, into bundles that can be merged at once, with a piece of each run in memory. */
export function bundlesOf(runs: readonly Stored[][], maxRuns: number, { workingBytes }: MemoryAccount): Stored[][][] {
  const maxBytes = Math.max(workingBytes, MIN_MERGE_BYTES);
  const bundles: Stored[][][] = [[]];
  let bytes = 0;
  for (const run of runs) {
    const longest = longestOf(run);
    const { length } = bundles[bundles.length - 1];
    if (length === maxRuns || (length > 1 && bytes + longest > maxBytes)) {
      bundles.push([]);
      bytes = 0;
    }
    bundles[bundles.length - 1].push(run);
    bytes += longest;
  }
  return bundles;
}
