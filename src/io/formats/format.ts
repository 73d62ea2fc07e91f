import type { Batch, Field } from '../../kernel/batch';
import type { BlockReader } from './block';
import type { ReaderOptions } from './reader-options';

/** How sure a format is that a file is its own, from the surest down. */
export const CONFIDENCES = ['certain', 'strong', 'likely', 'weak', 'fallback'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

/** What a job asks of each record. */
export interface ColumnUse {
  /** The columns that it must find by name. */
  names: readonly string[];
  /** The names that it uses only if the input has such a column. */
  optionalNames: readonly string[];
  /** Those of them that are supplied where it has not. */
  suppliedNames: readonly string[];
  /** Whether the job goes by a log format's own time. */
  logTime: boolean;
  /** Whether it names a column by position, as `col3`. */
  byPosition: boolean;
  /** Whether it takes all of a record's cells. */
  wholeRows: boolean;
}

/** The start of a file, past blanks and comments, with a character for each byte. It may break off anywhere. */
export interface FileStart {
  text: string;
  /** Its first few lines that are not blank. */
  lines: string[];
  /** Whether the file's name ends in one of the format's extensions. */
  hasExtension: boolean;
  used: ColumnUse;
}

export const mostly = (lines: string[], test: (line: string) => boolean): boolean =>
  lines.filter(test).length * 2 > lines.length;

/** One entry of the registry of input formats. */
export interface Format {
  name: string;
  help: string;
  /** In lower case, without the dot. `recognise` decides what they count for. */
  extensions: readonly string[];
  /** Whether flags other than `--from` ask for this format. */
  isImpliedBy?(options: ReaderOptions): boolean;
  /** Missing where the format is read only when asked for. */
  recognise?(start: FileStart): Confidence | undefined;
  /**
   * Whether it has one record on each line and no header, so that it passes for delimited text too. Detection then
   * chooses it only for a job that delimited text cannot serve. `recognise` must know a single line of it.
   */
  isLineLog?: boolean;
  /** Tells the lines of such a log that start no record. A job that only counts must then read it as the log too. */
  isBetweenRecords?(line: string): boolean;
  /** Whether a file that starts with this line may be its own, though another format could open it by that line alone. */
  mayStartWith?(line: string): boolean;
  /** The column that says when a record was written. */
  timeColumn?: string;
  /** Imports the reader on first use, so that the registry can be read without starting the kernel. */
  load(context: ReaderContext): Promise<FormatReader>;
}

/** What a job wants of a reader. */
export interface ReaderContext {
  batch: Batch;
  fields: readonly Field[];
  options: ReaderOptions;
  /** Whether `--from` named the format. */
  isNamed: boolean;
}

/** The first whole lines of a file, in kernel memory. */
export interface Sample {
  start: number;
  end: number;
  /** Whether the file ends here too. */
  isWhole: boolean;
  /** Whether a longer sample can be had for the asking. */
  mayGrow?: boolean;
  /** When the file was last modified, in milliseconds since 1970. A pipe has no such time. */
  modifiedMs?: number;
}

/** Opens the files of one format, one after the other. `batch.file` names the present one. */
export interface FormatReader {
  /** Whether line ends mean nothing to the format. Its sample may then break off anywhere. */
  readonly ignoresLines?: boolean;
  /** Whether `open` has nothing to detect, so that a slow pipe need not be kept waiting for a sample. */
  readonly needsNoSample?: boolean;
  /** Opens a file whose first line leaves no doubt about how to read it. The sample has the second line too. */
  openByFirstLine?(lines: Sample): OpenedFile | undefined;
  /** Gives undefined where the sample is too short. */
  open(sample: Sample): OpenedFile | undefined;
}

/** Something to tell the user about the line at an address in the sample. */
export interface OpeningNote {
  topic: string;
  at: number;
  text: string;
}

export interface OpenedFile {
  reader: BlockReader;
  /** The address in the sample where the records start. */
  dataStart: number;
  notes?: OpeningNote[];
  /** The job's columns that the file's header has. Without a header, the reader adds them to `batch.foundFields`. */
  foundColumns?: readonly string[];
  /** The job's columns that the header lacks and that are read as null, each with the names that it has instead. */
  missedColumns?: ReadonlyMap<string, string[]>;
  /** False where a last row that speaks of a total is nothing special, as among plain lines. */
  mayHaveTotals?: boolean;
  /** What separates the cells of delimited text. */
  delimiter?: string;
  /** Whether that delimiter seems to be only part of a log's text. */
  isLog?: boolean;
  /** In place of the format's `timeColumn`. */
  timeColumn?: string;
}
