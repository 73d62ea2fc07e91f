import { firstNonTime } from '../../ops/values/order/sorts';
import { noteOnUnits } from '../../ops/values/order/units-note';
import { reduceShare } from '../memory/reduce';
import type { FinishRequest, Reduced } from './pool';
import type { ThreadContext } from './thread-context';

/** One thread's part in finishing the groups. */
export async function finishShare(
  thread: ThreadContext,
  { partitions, taken, samples, contest }: FinishRequest,
): Promise<Reduced> {
  const contenders = contest && new (await import('../../ops/contenders')).Contenders(thread.plan, contest);
  const { allOrdered } = thread.plan.columns;
  for (const column of allOrdered) column.ordersByTime = !firstNonTime(samples, column.name);
  const runs = await reduceShare(thread, partitions, taken, contenders);
  const notes = allOrdered.flatMap(({ name, winnerWithUnit }): Reduced['notes'] =>
    winnerWithUnit === undefined ? [] : [[name, noteOnUnits(name, winnerWithUnit)]],
  );
  return { runs, lists: thread.lists.stored, notes, unfinished: contenders?.dropped ?? 0 };
}
