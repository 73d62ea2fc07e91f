import type { RecordBatch } from './records';

/** What every cell of a column holds, unless it is null. Numbers are NUMBER cells, and all but doubles are exact. */
export type ResultType = 'integer' | 'decimal' | 'double' | 'text' | 'list';

export interface ResultColumn {
  name: string;
  role: 'key' | 'aggregate';
  /** Set where a table that is too wide for the terminal is best divided before this column. */
  startsPart?: boolean;
  /** Set for a key that `--select` has put behind an aggregate, where it counts as one. */
  wasKey?: boolean;
  /** Set for the columns that `--pivot` makes of the first aggregate. */
  isStacked?: boolean;
  /** Set for a column that only the flags that shape the rows can use. */
  isHidden?: boolean;
  /** Set for a whole record as JSON, whose fields but for these are the row's. */
  spreadsAllBut?: string[];
  /** Whether `--precision` applies: it does not to keys, counts and values that keep their text. */
  rounds: boolean;
  /** What follows the colon in `ts:day`. The spelling of such labels is kvagg's own, whatever the flags say. */
  bucket?: string;
  /** Missing where only the cells can tell, as for keys and `--min`: each then has the kind that its source gave it. */
  type?: ResultType;
}

export const isNumeric = ({ type }: ResultColumn): boolean =>
  type === 'integer' || type === 'decimal' || type === 'double';

/** Results on their way to the output. Key columns come first. The batches can be read once. */
export interface ResultTable {
  columns: ResultColumn[];
  batches: AsyncIterable<RecordBatch>;
}
