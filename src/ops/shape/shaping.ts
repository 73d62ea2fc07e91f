import type { Notify } from '../../common/notes';
import type { ListWriter, LongListReader } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { Selected } from '../column-sets';
import type { ValueFormat } from '../query';

export interface Derivation {
  name: string;
  expression: string;
}

export const SEQUENCES = ['running', 'change', 'growth', 'moving'] as const;

/** A column that is computed down the rows. */
export interface Sequence {
  op: (typeof SEQUENCES)[number];
  of: string;
  /** How many rows a moving mean takes. */
  rows?: number;
  /** How many derivations were given before it, and whether a share was. Without them it comes as late as it can. */
  afterDerivations?: number;
  isAfterShares?: boolean;
}

export interface Shaping {
  select?: Selected[];
  distinct?: boolean;
  sequences?: Sequence[];
  /** The columns for each value of which sequences and shares start afresh. */
  within?: string[];
  assertions?: string[];
  fill?: boolean;
  derive?: Derivation[];
  having?: string;
  sort: { column: string; descending: boolean }[];
  limit?: number;
  /** The keys for each value of which the limit holds. */
  per?: string[];
  share: string[];
  /** Whether the table's last key column is to be turned into columns. */
  pivot: boolean;
  batch?: number;
  precision?: number;
  listSeparator?: string;
  /** Whether the table holds rows keyed by TOTAL cells. */
  totals: boolean;
  subtotals?: boolean;
  /** Whether the rows are records, of which `--select` has chosen the columns already. */
  areRecords?: boolean;
}

export interface ShapingTools {
  spillStore: SpillStore;
  readLongList: LongListReader;
  writeList: ListWriter;
  /** How keys and other texts in the results are read as numbers and times. */
  valueFormat: ValueFormat;
  timeZone?: string;
  /** The cells of the aggregates of a group without records. Only `--fill` needs them. */
  emptyAggregates?: Buffer;
  note: Notify;
}

/** The shaping flags, without those that are part of the query. */
export type ShapingFlags = Omit<Shaping, 'pivot' | 'totals' | 'subtotals' | 'areRecords'>;
