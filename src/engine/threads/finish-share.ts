import type { OrderedSample } from '../../common/report';
import { fixOrder, notesOnOrder } from '../../ops/columns/ordered-column';
import type { Piece } from '../memory/piece';
import { reduceShare } from '../memory/reduce';
import type { Reduced } from './pool';
import type { ThreadContext } from './thread-context';

/** One thread's part in finishing the groups. `samples` are those of all the input. */
export async function finishShare(
  thread: ThreadContext,
  partitions: readonly Piece[][],
  taken: Int32Array,
  samples: readonly OrderedSample[],
): Promise<Reduced> {
  fixOrder(thread.plan.columns, samples);
  const runs = await reduceShare(thread, partitions, taken);
  return { runs, lists: thread.lists.stored, notes: notesOnOrder(thread.plan.columns) };
}
