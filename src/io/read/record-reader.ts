import type { Note, Place } from '../../common/notes';
import type { Field } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import type { InputFile } from '../files/paths';
import type { Choice } from '../formats/detect';
import type { Format } from '../formats/format';
import type { Source } from './sources';

export type TopicNote = [topic: string, note: Note];

/** What opening an input has shown. */
export interface OpenedInput {
  /** Its format, and why that was chosen. */
  choice: Omit<Choice, 'format'> & { format: Pick<Format, 'name' | 'isLineLog'> };
  /** What detection has to say about it. */
  notes: TopicNote[];
  /** The job's columns that its header or schema has. */
  foundColumns: readonly string[];
  /** Those that it lacks, and the names that it has instead. */
  missedColumns: ReadonlyMap<string, string[]>;
}

/**
 * Reads the records of one input after another into the job's batch. An input is divided by positions in its bytes,
 * and a part owns the records that start in it. A record goes by its number in the present batch.
 */
export interface RecordReader {
  /** Whether the open input can be entered in the middle. */
  readonly splittable: boolean;
  /** The position of the next record in a splittable input. */
  readonly offset: number;
  /** How far into the stored bytes the reader has come. */
  readonly rawOffset: number;
  /** The lines up to the end of the present batch: from the input's start, or from where `enter` went in. */
  readonly linesRead: number;

  /** Opens an input and stops before its first record. */
  open(input: InputFile, source: Source, fields: readonly Field[]): Promise<OpenedInput>;
  /** Goes to a record: the one at `offset` if that is `exact`, else the likeliest first one at or after it. */
  enter(offset: number, exact: boolean): Promise<void>;
  /** Fills the batch with the next records that start before the position `limit`, and says whether there were any. */
  next(limit: number): Promise<boolean>;
  /** Gives each row's record as one text. */
  fillLines(cells: Cells): void;
  /** Takes out the rows that are marked, or whose cells are no text. */
  finishBatch(): void;
  /** Asking in ascending order is quickest. */
  placeOf(record: number): Place;
  textOf(record: number): Buffer;
  /** Once `next` has given nothing: what there is to say of the input's end, if that was read here. */
  closingNotes(isWholeRest: boolean): Promise<TopicNote[]>;
  close?(): Promise<void>;
}
