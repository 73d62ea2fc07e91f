import { KvaggError } from './errors';
import { printable } from './text';

export interface Place {
  file: string;
  line: number;
  /** Whether `line` is the number of a row, in a file that has no lines. */
  isRow?: boolean;
  /** The line counts from where reading began in the middle of the file, and the lines before are yet to be added. */
  relative?: boolean;
}

/** The first of `count` like events. */
export interface Note extends Place {
  text: string;
  count: number;
}

/** Tells the user something. A doubt is a guess at how the input is to be read, which `--strict` makes an error. */
export type Notify = (message: string, kind?: 'doubt') => void;

/** The topics of notes. Saved state holds these texts, so they stay as they are. */
export const TOPIC = {
  bareDelimiters: 'bare delimiters',
  repeatedHeader: 'repeated header',
  titles: 'titles',
  comments: 'comments',
  /** These two are followed by a blank and the table's file. */
  unmatchedKeys: 'unmatched in',
  matchesAsNumber: 'matches as number in',
  strayDelimiter: 'stray delimiter',
  oneNullSide: 'one null side',
  falseLetter: 'false letter',
  localAge: 'local age',
  guessedHeader: 'guessed header',
  keptFirstRow: 'kept first row',
  guessedDelimiter: 'guessed delimiter',
  guessedSheet: 'guessed sheet',
  escapedQuotes: 'escaped quotes',
  splitLog: 'split log',
  unmatchedLines: 'unmatched lines',
  totalsRow: 'totals row',
  enclosedTotalsRow: 'enclosed totals row',
  numberAsName: 'number as name',
  rowNames: 'row names',
  swallowedRows: 'swallowed rows',
  unfinishedLine: 'unfinished line',
  foundRecords: 'found records',
  countedWrapper: 'counted wrapper',
  fieldVariant: 'respelt field',
  nullTime: 'null time',
  textAsNull: 'text as null',
  ambiguousPair: 'ambiguous pair',
} as const;

export const describePlace = ({ file, line, isRow }: Place): string =>
  `${printable(file)}, ${isRow ? 'row' : 'line'} ${line}`;

/** A failure at a line of the input. The message leaves out the place, whose line may still be relative. */
export class PlacedError extends KvaggError {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super('data', message);
  }
}
