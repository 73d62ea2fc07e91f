import { damaged, type Frame } from '../../io/frames';
import { DamagedState } from '../../ops/states/saved';
import type { GroupSpiller } from '../memory/group-spiller';

/** Merges a frame of groups that another run wrote, whose every length and count is therefore checked. */
export function loadGroups(
  spiller: GroupSpiller,
  { payload, version }: Frame,
  name: string,
  base: number,
  addsTotals = false,
): void {
  if (spiller.isFull) spiller.spill();
  try {
    spiller.merge(payload, { base, isTrusted: false, version, addsTotals });
  } catch (error) {
    throw error instanceof DamagedState ? damaged(name) : error;
  }
}
