import type { SpillStore } from '../../common/spill-store';
import type { Batch } from '../../kernel/batch';
import type { Aggregation } from '../../ops/aggregation';
import { GroupSpiller, withSpiller } from '../memory/group-spiller';
import { type Piece, UNDIVIDED } from '../memory/piece';
import { partitionsOf } from '../memory/reduce';
import type { ThreadContext } from '../threads/thread-context';
import type { ReusableStore } from './reusable-store';

const SMALLEST_DIVIDED = 1 << 20;

/** Says which of the groups in memory are to leave, with a 1 at the id of each. It may change their ranks. */
export type Sieve = (aggregation: Aggregation) => Uint8Array;

function save(aggregation: Aggregation, ids: Int32Array, partition: number, store: SpillStore): Piece[] {
  if (ids.length === 0) return [];
  const soleKey = aggregation.soleKeyOf(ids);
  return [{ stored: store.put(aggregation.save(ids)), partition, base: 0, soleKey }];
}

/** The groups of a live run: pieces from before the last result, and then what has been added since. */
export class LiveGroups {
  /** Every rank is below this. */
  nextRank = 0;
  private pieces: Piece[] = [];
  private spiller: GroupSpiller | undefined;

  /** The pieces lie in the first store, and move to the other each time that they are merged. */
  constructor(
    private readonly thread: ThreadContext,
    private readonly stores: [ReusableStore, ReusableStore],
  ) {}

  add(batch: Batch): Promise<void> {
    return this.thread.aggregation.use((aggregation) => {
      if (!this.spiller) {
        aggregation.clear(0);
        aggregation.groups.nextRank = this.nextRank;
        this.spiller = new GroupSpiller(aggregation, this.stores[0], 0);
      }
      this.spiller.add(batch);
      this.nextRank = aggregation.groups.nextRank;
    });
  }

  /**
   * Saves the groups, which frees the thread's table, and merges the earlier pieces so that they do not pile up. Those
   * that leave go to the thread's spill store. Both lists are in input order, and valid until the next call.
   */
  async mergePieces(sieve?: Sieve): Promise<{ kept: Piece[]; left: Piece[] }> {
    const { thread, stores, spiller } = this;
    const [earlier, later] = [0, 1].map(() => ({ kept: [] as Piece[], left: [] as Piece[] }));
    function sift(aggregation: Aggregation, into: typeof earlier): void {
      const leaves = sieve?.(aggregation);
      const isSmall = aggregation.bytes < Math.min(SMALLEST_DIVIDED, stores[1].workingBytes);
      for (const [partition, ids] of isSmall
        ? [[UNDIVIDED, aggregation.allIds()] as const]
        : aggregation.byPartition()) {
        const staying = leaves ? moveToFront(ids, leaves) : ids.length;
        into.kept.push(...save(aggregation, ids.subarray(0, staying), partition, stores[1]));
        into.left.push(...save(aggregation, ids.subarray(staying), partition, thread.spillStore));
      }
      aggregation.clear(0);
    }

    if (spiller) await thread.aggregation.use((aggregation) => sift(aggregation, later));
    const pieces = (await partitionsOf(thread, this.pieces.concat(spiller?.pieces ?? []))).flat();
    await withSpiller(thread, 0, async (merger) => {
      for (const piece of pieces) {
        if (merger.isFull) sift(merger.aggregation, earlier);
        merger.mergePiece(piece);
        await thread.yieldToEventLoop();
      }
      sift(merger.aggregation, earlier);
    });
    stores[0].clear();
    stores.reverse();
    this.spiller = undefined;
    this.pieces = earlier.kept.concat(later.kept);
    return { kept: this.pieces, left: earlier.left.concat(later.left) };
  }
}

/** Puts the ids that stay before those that leave, each in their order, and gives how many stay. */
function moveToFront(ids: Int32Array, leaves: Uint8Array): number {
  const leaving: number[] = [];
  let staying = 0;
  for (let i = 0; i < ids.length; i++) {
    if (leaves[ids[i]]) leaving.push(ids[i]);
    else ids[staying++] = ids[i];
  }
  ids.set(leaving, staying);
  return staying;
}
