import { gatherPaced } from '../../../common/pacing';
import { ByteBuilder } from '../../../common/records';
import { bundlesOf, type SpillStore, type Stored } from '../../../common/spill-store';
import { compareKeys, type EntryCursor, entryEnd, keyEnd, keyStart } from './entries';

/** Sorted entries in the spill store, in pieces that each hold whole entries. */
export type SortedRun = Stored[];

/** The most runs that are merged at once, each through one piece in memory. */
const FAN_IN = 64;
const SMALLEST_PIECE = 4096;
const LARGEST_PIECE = 256 * 1024;

export function* storeInPieces(entries: EntryCursor, spillStore: SpillStore): Iterable<Stored> {
  const pieceBytes = Math.max(SMALLEST_PIECE, Math.min(spillStore.workingBytes / (2 * FAN_IN), LARGEST_PIECE));
  const piece = new ByteBuilder();
  while (entries.next()) {
    piece.append(entries.bytes, entries.entry, entryEnd(entries.bytes, entries.entry));
    if (piece.length >= pieceBytes) yield spillStore.put(piece.take());
  }
  if (piece.length > 0) yield spillStore.put(piece.take());
}

/** Merges runs. Of equal keys, the one from the earlier run comes first. */
export async function mergeRuns(runs: SortedRun[], spillStore: SpillStore): Promise<EntryCursor> {
  const bundles = bundlesOf(runs, FAN_IN, spillStore);
  if (bundles.length === 1) return new MergedRuns(runs.map((run, rank) => new RunReader(run, rank, spillStore)));
  const longer: SortedRun[] = [];
  for (const bundle of bundles)
    longer.push(await gatherPaced(storeInPieces(await mergeRuns(bundle, spillStore), spillStore)));
  return mergeRuns(longer, spillStore);
}

class RunReader implements EntryCursor {
  bytes: Buffer = Buffer.alloc(0);
  entry = 0;
  private keyEnd = 0;
  private entryEnd = 0;
  private pieceEnd = 0;
  private piecesRead = 0;

  constructor(
    private readonly run: SortedRun,
    private readonly rank: number,
    private readonly spillStore: SpillStore,
  ) {}

  next(): boolean {
    this.entry = this.entryEnd;
    if (this.entry === this.pieceEnd) {
      if (this.piecesRead === this.run.length) return false;
      const piece = this.run[this.piecesRead++];
      if (this.bytes.length < piece.length) this.bytes = Buffer.allocUnsafeSlow(piece.length);
      this.spillStore.fetch(piece, this.bytes);
      this.pieceEnd = piece.length;
      this.entry = 0;
    }
    this.keyEnd = keyEnd(this.bytes, this.entry);
    this.entryEnd = entryEnd(this.bytes, this.entry);
    return true;
  }

  isBefore(other: RunReader): boolean {
    const order = compareKeys(this.bytes, keyStart(this.entry), this.keyEnd, other.bytes, keyStart(other.entry));
    return order === 0 ? this.rank < other.rank : order < 0;
  }
}

class MergedRuns implements EntryCursor {
  bytes: Buffer = Buffer.alloc(0);
  entry = 0;
  /** A binary heap, with the reader of the least entry on top. */
  private readonly heap: RunReader[];
  private started = false;

  constructor(readers: RunReader[]) {
    this.heap = readers.filter((reader) => reader.next()).sort((a, b) => (a.isBefore(b) ? -1 : 1));
  }

  next(): boolean {
    const { heap } = this;
    if (this.started && heap.length > 0) {
      const reader = heap[0].next() ? heap[0] : heap.pop();
      if (reader && heap.length > 0) this.sink(reader);
    }
    this.started = true;
    if (heap.length === 0) return false;
    this.bytes = heap[0].bytes;
    this.entry = heap[0].entry;
    return true;
  }

  /** Puts a reader in place of the top one, and lets it sink to where it belongs. */
  private sink(reader: RunReader): void {
    const { heap } = this;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && heap[child + 1].isBefore(heap[child])) child++;
      if (reader.isBefore(heap[child])) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = reader;
  }
}
