import type { MemoryAccount } from '../../common/memory-account';
import type { BadRow, Batch } from '../../kernel/batch';

/** What a row takes besides its text, in cells, numbers and ids. */
export const ROW_BYTES = 64;
/** The text of a row is copied into keys or states, and again when those are saved. */
export const ROW_COPIES = 3;
const LARGEST_PART = 1 << 20;

/** A mapper or `--explode` can make any number of rows from a block, so they are made in parts. */
export interface PartLimits {
  account: MemoryAccount;
  /** Set where a bad row is skipped with all the others of its record, which must then be in one part. */
  keepsRecordsWhole: boolean;
}

/** Fills the batch anew for each part, and gives the first record that is not done, or Infinity. */
export type Parts = Iterable<number>;

/** A step that puts any number of rows in the place of each. */
export interface Expansion {
  parts(batch: Batch, limits: PartLimits): Parts;
}

/** What is done to each batch before it is grouped. A function fills a column or drops rows. */
export type Step = ((batch: Batch) => void) | Expansion;

export const partBytesOf = ({ account }: PartLimits): number => Math.min(LARGEST_PART, account.workingBytes);

function* partsAfter(steps: readonly Step[], from: number, batch: Batch, limits: PartLimits): Parts {
  for (let i = from, hasRows = batch.rows > 0; hasRows && i < steps.length; i++) {
    const step = steps[i];
    if (typeof step === 'function') step(batch);
    else if (batch.rows === 0) break;
    else {
      for (const next of step.parts(batch, limits))
        for (const inner of partsAfter(steps, i + 1, batch, limits)) yield Math.min(next, inner);
      return;
    }
  }
  yield Infinity;
}

/** Gives the batch once for each part of its rows. Bad rows wait for their part, so that they stay in order. */
export function* runSteps(steps: readonly Step[], batch: Batch, limits: PartLimits): Generator<Batch, undefined> {
  let waiting: BadRow[] = [];
  for (const reached of partsAfter(steps, 0, batch, limits)) {
    const badRows = waiting.concat(batch.badRows);
    batch.badRows = badRows.filter(({ record }) => record <= reached);
    waiting = badRows.filter(({ record }) => record > reached);
    yield batch;
  }
}
