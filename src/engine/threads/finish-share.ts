import type { OrderedSample } from '../../common/report';
import { firstNonTime } from '../../ops/values/order/sorts';
import { noteOnUnits } from '../../ops/values/order/units-note';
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
  const { allOrdered } = thread.plan.columns;
  for (const column of allOrdered) column.ordersByTime = !firstNonTime(samples, column.name);
  const runs = await reduceShare(thread, partitions, taken);
  const notes = allOrdered.flatMap(({ name, winnerWithUnit }): Reduced['notes'] =>
    winnerWithUnit === undefined ? [] : [[name, noteOnUnits(name, winnerWithUnit)]],
  );
  return { runs, lists: thread.lists.stored, notes };
}
