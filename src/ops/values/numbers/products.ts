// The two things that a weighted mean adds up.
import { multiply } from '../../../common/decimal';
import { kernel } from '../../../kernel/instance';
import { FIXED_BYTES } from '../../../kernel/layout';
import { Region, Vector } from '../../../kernel/region';
import type { Numbers } from './numbers';

/** A column of numbers and nulls, as far as a sum needs it. */
export type Addends = Pick<Numbers, 'fixed' | 'statuses' | 'wideRows' | 'decimalAt'>;
/** Gives the addends of the current batch, which has so many rows. */
export type AddendSource = (rows: number) => Addends;

/** The exact products of two columns. */
export function productsOf(left: Numbers, right: Numbers): AddendSource {
  const [fixed, statuses, undecided] = [new Region(), new Vector(Uint8Array), new Region()];
  const decimalAt = (row: number) => multiply(left.decimalAt(row), right.decimalAt(row));
  return (rows) => {
    const count = kernel.multiplyNumbers(
      left.fixed.address,
      left.statuses.address,
      right.fixed.address,
      right.statuses.address,
      rows,
      fixed.reserve(rows * FIXED_BYTES),
      statuses.reserve(rows).byteOffset,
      undecided.words(rows).byteOffset,
    );
    return { fixed, statuses, wideRows: Array.from(undecided.words(count)), decimalAt };
  };
}

/** The weights of the rows that have a value. */
export function weightsOf(values: Numbers, weights: Numbers): AddendSource {
  const statuses = new Vector(Uint8Array);
  const decimalAt = (row: number) => weights.decimalAt(row);
  return (rows) => {
    const [kept, all, present] = [statuses.reserve(rows), weights.statuses.items, values.statuses.items];
    for (let row = 0; row < rows; row++) kept[row] = present[row] ? all[row] : 0;
    return { fixed: weights.fixed, statuses, wideRows: weights.wideRows.filter((row) => kept[row]), decimalAt };
  };
}
