import type { OrderedSample } from '../../common/report';
import { firstNonTime } from '../values/order/sorts';
import { noteOnUnits } from '../values/order/units-note';
import { Ordered } from '../values/ordered';
import type { Columns } from './columns';

const orderedIn = (columns: Columns): Ordered[] => columns.once(['all ordered'], () => []);

/** A column whose values are compared with one another. */
export function orderedColumn(columns: Columns, name: string): Ordered {
  return columns.once(['ordered', name], () => {
    const ordered = new Ordered(name, columns.named(name), columns.numbersOf(name), columns.rules);
    columns.addCheck(ordered);
    orderedIn(columns).push(ordered);
    return ordered;
  });
}

/** Decides which columns are ordered by time, from the samples of all the input. */
export function fixOrder(columns: Columns, samples: readonly OrderedSample[]): void {
  for (const ordered of orderedIn(columns)) ordered.ordersByTime = !firstNonTime(samples, ordered.name);
}

/** What there is to say of the results that this thread has finished, with each column's name as the topic. */
export const notesOnOrder = (columns: Columns): [topic: string, text: string][] =>
  orderedIn(columns).flatMap(({ name, winnerWithUnit }) =>
    winnerWithUnit === undefined ? [] : [[name, noteOnUnits(name, winnerWithUnit)] as [string, string]],
  );
