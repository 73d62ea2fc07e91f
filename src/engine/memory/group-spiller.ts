import type { SpillStore } from '../../common/spill-store';
import type { Batch } from '../../kernel/batch';
import type { Aggregation, MergeOptions } from '../../ops/aggregation';
import type { MemoryContext } from './context';
import { type Piece, UNDIVIDED } from './piece';

/** Groups that take less than this are merged faster by one thread than they can be divided. */
const SMALLEST_DIVIDED = 1 << 20;
/** Beyond this a table no longer fits in the cache, which pays only if its keys come again. */
const CACHED_KEYS = 1 << 15;
/** A first table of small groups may grow further. That costs less than the spills that would show whether they do. */
const FIRST_SMALL_GROUPS = 1 << 17;
const SMALL_GROUP_BYTES = 128;
const MIN_RECURRING_LIMIT = 1 << 19;
const LOG_BYTES = 1 << 23;
/** The list of pieces takes memory too, so a very long input saves only full tables. */
const MAX_EARLY_PIECES = 1 << 15;
/** One key in 256 is remembered across saves, to see whether keys come again. */
const SAMPLE_MASK = 255;
const MAX_SAMPLES = 1 << 16;
/** The more memory each key takes, the more of them must come again for a large table to pay. */
const RECURRING_SHARE_PER_BYTE = 1 / 160;
const MAX_RECURRING_SHARE = 0.8;

/** Fills an aggregation, and spills it in pieces whenever it has grown enough. */
export class GroupSpiller {
  readonly pieces: Piece[] = [];
  private keyLimit = CACHED_KEYS;
  private readonly samples = new Set<number>();

  constructor(
    readonly aggregation: Aggregation,
    readonly spillStore: SpillStore,
    private readonly level: number,
  ) {}

  get isFull(): boolean {
    return this.aggregation.bytes > this.spillStore.workingBytes;
  }

  add(batch: Batch): void {
    this.aggregation.add(batch);
    if (this.isFull || (this.pieces.length < MAX_EARLY_PIECES && this.gainsNothing())) this.spill();
  }

  merge(saved: Uint8Array, options: MergeOptions): void {
    this.aggregation.merge(saved, options);
  }

  mergePiece({ stored, base }: Piece): void {
    this.merge(this.spillStore.fetch(stored, this.aggregation.reader.bufferFor(stored.length)), {
      base,
      isTrusted: true,
    });
  }

  /** Moves the groups in memory to the spill store, divided into partitions. */
  spill(): void {
    const { aggregation } = this;
    for (const [partition, ids] of aggregation.byPartition()) {
      if (!aggregation.dividesByValue) this.savePiece(partition, ids);
      else for (const [share, saved] of aggregation.saveByValue(ids)) this.savePiece(partition, ids, saved, share);
    }
    aggregation.clear(this.level);
  }

  /** Saves what is left, and gives all the pieces. */
  finish(): Piece[] {
    const { aggregation } = this;
    if (this.pieces.length > 0 || aggregation.bytes >= SMALLEST_DIVIDED) this.spill();
    else if (aggregation.groups.size > 0) this.savePiece(UNDIVIDED, aggregation.allIds());
    return this.pieces;
  }

  private savePiece(partition: number, ids: Int32Array, saved = this.aggregation.save(ids), valueShare?: number): void {
    const soleKey = this.aggregation.soleKeyOf(ids);
    this.pieces.push({ stored: this.spillStore.put(saved), partition, base: 0, soleKey, valueShare });
  }

  /** Whether keeping the groups longer would only cost cache misses and fresh memory. */
  private gainsNothing(): boolean {
    const { bytes, logBytes, keyCount } = this.aggregation;
    if (logBytes > Math.max(LOG_BYTES, 2 * (bytes - logBytes))) return true;
    if (keyCount <= this.keyLimit) return false;
    const hasSmallGroups = keyCount === this.aggregation.groups.size && bytes <= keyCount * SMALL_GROUP_BYTES;
    if (hasSmallGroups && keyCount <= FIRST_SMALL_GROUPS && this.pieces.length === 0) return false;
    const recur = this.keysRecur(
      Math.min(MAX_RECURRING_SHARE, ((bytes - logBytes) / keyCount) * RECURRING_SHARE_PER_BYTE),
    );
    this.keyLimit = recur ? Math.max(this.keyLimit * 4, MIN_RECURRING_LIMIT) : Math.max(this.keyLimit / 2, CACHED_KEYS);
    return !recur;
  }

  private keysRecur(share: number): boolean {
    const { samples } = this;
    const sampled: number[] = [];
    for (const hashes of this.aggregation.keyHashes())
      for (let id = 0; id < hashes.length; id++) if ((hashes[id] & SAMPLE_MASK) === 0) sampled.push(hashes[id]);
    const recur = sampled.filter((hash) => samples.has(hash)).length > sampled.length * share;
    if (!recur && samples.size < MAX_SAMPLES) for (const hash of sampled) samples.add(hash);
    return recur;
  }
}

/** Lends the thread's one aggregation, emptied, to a task. Each level divides the keys in another way. */
export function withSpiller<T>(
  thread: MemoryContext,
  level: number,
  task: (spiller: GroupSpiller) => T | Promise<T>,
): Promise<T> {
  return thread.aggregation.use((aggregation) => {
    aggregation.clear(level);
    aggregation.groups.nextRank = 0;
    return task(new GroupSpiller(aggregation, thread.spillStore, level));
  });
}
