import type { Notify } from '../../common/notes';
import type { ListWriter, LongListReader } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ValueFormat } from '../query';

export interface Derivation {
  name: string;
  expression: string;
}

export interface Shaping {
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
