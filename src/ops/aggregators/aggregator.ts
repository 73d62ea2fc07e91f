import type { ResultType } from '../../common/table';
import type { Cells } from '../../kernel/cells';
import type { KeyRecords } from '../../kernel/key-records';
import type { Columns } from '../columns/columns';
import type { Subset } from '../columns/subset';
import type { LongLists } from '../long-lists';
import type { State } from '../states/state';

/** Writes the result of group `groups[i]` into row i of `out`. */
export type Finisher = (groups: Int32Array, out: Cells, lists: LongLists) => void;

export interface BuildContext {
  columns: Columns;
  /** The rows to take, under `--if`. The columns that the aggregate is given are null in all others. */
  subset?: Subset;
  takesNulls?: boolean;
  /** Where a state of fixed size keeps its fields. */
  records: KeyRecords;
  /** For hash tables. It differs from run to run, so that no input can be made to collide. */
  seed: number;
  /** Aggregates that ask for a state under the same key share it. */
  state<T extends State>(key: unknown[], create: () => T): T;
}

export interface Parameter {
  name: string;
  /** What a valid one is, to finish "... needs". */
  needs: string;
  accepts(text: string): boolean;
}

/** One entry of the registry. Flags, help, completion, the man page and the reference are all made from these. */
export interface Aggregator {
  flag: string;
  short?: string;
  alias?: string;
  /** What other tools call it, for the suggestion that an unknown flag gets. */
  knownAs?: readonly string[];
  /** Takes no column, each of a list by itself, a list as one tuple, or the two columns named here, joined by a colon. */
  takes: 'nothing' | 'each' | 'tuple' | [string, string];
  /** Follows the column, after a colon. */
  parameter?: Parameter;
  help: string;
  /** How the memory for one group grows. */
  memory: 'constant' | 'bounded' | 'distinct values' | 'all values';
  /** Set where it takes only numbers, so that a `+` which feeds it adds. */
  numeric?: boolean;
  /** What it gives, where that does not depend on the input. */
  type?: ResultType;
  /** Whether `--precision` applies. */
  rounds: boolean;
  /** Whether the result depends on the order of the rows, so that groups cannot be merged into a total afterwards. */
  followsOrder?: boolean;
  /** Set where it gives a column of one record, which it chooses by another. */
  picksRecord?: boolean;
  /** The output name, where it is not the flag and the columns joined by underscores. */
  name?(columns: string[], parameter: string): string;
  build(context: BuildContext, columns: string[], parameter: string): Finisher;
}

export function wholeNumber(name: string, least: number): Parameter {
  return {
    name,
    needs: `a whole number from ${least} to 1000000`,
    accepts: (text) => /^\d+$/.test(text) && Number(text) >= least && Number(text) <= 1e6,
  };
}

/** A finisher for results that are doubles, with NaN for null. */
export const eachNumber =
  (compute: (group: number) => number): Finisher =>
  (groups, out) =>
    out.setNumbers(Array.from(groups, compute));
