import { expectToFit } from '../../common/memory-account';
import type { Contenders } from '../../ops/contenders';
import { mergeIntoRun, type RankedRun } from '../../ops/ranked-runs';
import type { MemoryContext } from './context';
import { withSpiller } from './group-spiller';
import { type Piece, UNDIVIDED } from './piece';

/** Sorts pieces by partition, keeping their order within each. Undivided ones are divided first, unless all are. */
export async function partitionsOf(thread: MemoryContext, pieces: readonly Piece[], level = 0): Promise<Piece[][]> {
  if (pieces.every(({ partition }) => partition === UNDIVIDED)) return [[...pieces]];
  const divide = (piece: Piece): Promise<Piece[]> =>
    withSpiller(thread, level, (spiller) => {
      spiller.mergePiece(piece);
      spiller.spill();
      return spiller.pieces;
    });
  const partitions: Piece[][] = [];
  for (const piece of pieces) {
    for (const part of piece.partition === UNDIVIDED ? await divide(piece) : [piece]) {
      partitions[part.partition] ??= [];
      partitions[part.partition].push(part);
    }
  }
  return partitions.filter(Boolean);
}

/** Merges the pieces of one partition and finishes its groups. If they do not fit, it divides them again. */
async function reduce(
  thread: MemoryContext,
  pieces: readonly Piece[],
  level: number,
  contenders?: Contenders,
): Promise<RankedRun> {
  const { spillStore, lists } = thread;
  // Dividing cannot make one group smaller, so its values leave memory instead.
  const isOneGroup = pieces.every(({ soleKey }) => soleKey !== undefined && soleKey === pieces[0].soleKey);
  const { finished, spilled } = await withSpiller(thread, level, async (spiller) => {
    for (const piece of pieces) {
      if (spiller.isFull && isOneGroup) {
        spiller.aggregation.evict(spillStore);
        expectToFit(spillStore, spiller.aggregation.bytes, 'one group');
      } else if (spiller.isFull) spiller.spill();
      spiller.mergePiece(piece);
      await thread.yieldToEventLoop();
    }
    if (spiller.pieces.length > 0) return { spilled: spiller.finish() };
    const run: RankedRun = [];
    for (const chunk of spiller.aggregation.finish(lists, contenders)) {
      run.push(spillStore.put(chunk));
      await thread.yieldToEventLoop();
    }
    return { finished: run };
  });
  if (finished) return finished;
  const runs: RankedRun[] = [];
  for (const partition of await partitionsOf(thread, spilled, level))
    runs.push(await reduce(thread, partition, level + 1, contenders));
  return mergeIntoRun(runs, spillStore);
}

/** Reduces partitions until none is left. `taken` counts those that any thread has begun. */
export async function reduceShare(
  thread: MemoryContext,
  partitions: readonly Piece[][],
  taken: Int32Array,
  contenders?: Contenders,
): Promise<RankedRun[]> {
  const runs: RankedRun[] = [];
  for (let next = Atomics.add(taken, 0, 1); next < partitions.length; next = Atomics.add(taken, 0, 1))
    runs.push(await reduce(thread, partitions[next], 1, contenders));
  return runs;
}
