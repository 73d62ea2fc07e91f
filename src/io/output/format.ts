import type { LongListReader, RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultColumn } from '../../common/table';

/** What the formats need to know of a result besides its cells. */
export interface ResultShape {
  columns: ResultColumn[];
  /** Whether keys and values make pairs rather than one flat row. */
  pairs: boolean;
  /** Whether the last key is the value of `--count-per-element`, paired with the keys before it. */
  hasElementKey: boolean;
  /** Whether a lone aggregate must keep its name, as a pivot's does. */
  namesAggregates: boolean;
  /** Whether the rows are mapped values rather than groups. */
  isStream: boolean;
  /** Whether they are records, whose numbers are mostly text. */
  areRecords?: boolean;
  /** Whether `--select` has left out or moved keys, so that the others may not tell the rows apart. */
  lacksKeys?: boolean;
}

/** Where a table may have to fit a width, and how to say what it cut. */
export interface Screen {
  width(): number | undefined;
  note(message: string): void;
}

export interface WriteContext {
  shape: ResultShape;
  header: boolean;
  delimiter?: string;
  bars: boolean;
  color: boolean;
  /** Whether the result's last row holds totals. */
  totals: boolean;
  /** Whether all the rows go to one part. */
  isOnePart: boolean;
  screen?: Screen;
  /** Where rows can wait, within the memory limit. */
  spillStore: SpillStore;
  readLongList: LongListReader;
}

/** Takes the bytes of one part. They are valid only until it has returned, or its promise has settled. */
export type Emit = (bytes: Uint8Array) => void | Promise<void>;

/** Writes one file, or standard output. */
export interface PartWriter {
  /** The batch is never empty, and is valid only until the promise has settled. */
  write(batch: RecordBatch): void | Promise<void>;
  /** Comes once every part has had all its rows, and also for a part that had none. */
  end(): void | Promise<void>;
}

/** Writes one result. Its parts take turns, so they may share buffers. */
export interface FormatWriter {
  openPart(emit: Emit): PartWriter;
  release?(): void;
}

/** One entry of the registry of output formats. */
export interface OutputFormat {
  name: string;
  help: string;
  extensions: string[];
  takesDelimiter?: boolean;
  /** Never goes to a terminal. */
  isBinary?: boolean;
  /** Lines columns up for a person to read, and so takes `--bars` and `--human`. */
  isAligned?: boolean;
  /** Cannot be read before its end, so `--windows` refuses it. */
  isWholeOnlyAtEnd?: boolean;
  load(context: WriteContext): Promise<FormatWriter>;
}
