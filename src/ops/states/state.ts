import type { SpillStore } from '../../common/spill-store';
import { FIRST_STATE_VERSION } from '../../common/state-version';
import type { SliceListener } from '../../kernel/key-table';
import type { StateReader, StateWriter } from './saved';
import type { ValueSets } from './value-sets';

/**
 * One aggregate's working data for every group at once, in arrays indexed by group id. Id lists lie in kernel memory.
 * States are always added to and merged in input order, so none has to remember where a value stood.
 */
export interface State {
  readonly bytes: number;
  /** Set where `bytes` grows with every row, so that keeping the state in memory for longer saves nothing. */
  readonly isLog?: boolean;
  /** Set where the state has a table of each group's distinct values. */
  readonly sets?: ValueSets;
  /** The version of saved state that `save` writes, if not the first. `merge` reads the earlier ones too. */
  readonly version?: number;
  /** Adds empty groups, up to this many in all. */
  grow(groups: number): void;
  clear(): void;
  /** Adds the current batch, whose row i belongs to group `ids[i]`. */
  add(ids: Int32Array): void;
  /** Another way to `add` a batch of so many rows, for a state that lies in the groups' records. */
  sliceAdder?(rows: number): SliceListener;
  save(groups: Int32Array, out: StateWriter): void;
  /** Merges in what `save` wrote, from later in the input. Its group i goes into group `ids[i]`. */
  merge(input: StateReader, ids: Int32Array): void;
  /** Moves the values of the only group out of memory. They are read back as needed to finish it. */
  evict?(spillStore: SpillStore): void;
}

/** The version that a job with these states saves. */
export const versionOf = (states: readonly State[]): number =>
  Math.max(FIRST_STATE_VERSION, ...states.map(({ version }) => version ?? FIRST_STATE_VERSION));
