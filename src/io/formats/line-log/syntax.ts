import type { Batch } from '../../../kernel/batch';
import type { Cells } from '../../../kernel/cells';
import type { Sample } from '../format';

/** What sets one of the logs that the kernel parses apart from the others. */
export interface LogSyntax {
  /** The kernel's number for it. */
  format: number;
  /** In the order of kernel/log-layout.ts. */
  columns: readonly string[];
  /** What the columns after those are called, before their number, if a line may have more. */
  extraName?: string;
  /** Ends the sentence `"…" is not`. */
  description: string;
  /** The column that an indented line goes on with, if such a line starts no record. */
  continuedColumn?: number;
  /** Tells the lines that only mark a place in the log. */
  isMark?(line: string): boolean;
  /** Starts what goes over the times of one file in order, once they are scanned. */
  followTimes?(): (times: Cells, rows: number) => void;
  beforeScan?(batch: Batch, maxRows: number, file: Pick<Sample, 'modifiedMs'>): void;
  /** Undoes the escapes of a cell that the kernel found some in. */
  unescape?(cells: Cells, row: number): void;
}
