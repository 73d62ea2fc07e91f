// Tables separated by blanks, as `ps` and `df` print them. Only a header over values tells one from prose.

import type { ReaderOptions } from '../reader-options';
import { looksNumeric, typeOfCell } from './cell-types';
import { isTextAboveValues } from './header';
import type { SampleRows } from './sample';

/** How many of the rows must have the header's cells. */
const FULL_SHARE = 0.8;

export interface BlankTable {
  rows: SampleRows;
  /** The header's words, of which the last two may be one name. */
  names: string[];
  /** Whether the last column is text, which takes the rest of the line. */
  endsInText: boolean;
}

/** A command line in the last column may hold any quotes. They enclose cells only if they do so everywhere. */
function quotesAreText(bare: SampleRows, width: number): boolean {
  const rows = bare.rows.map((_, row) => bare.cells(row));
  const rests = rows.map((cells) => cells.slice(width - 1).join(' '));
  return (
    rows.every((cells) => cells.slice(0, width - 1).every((cell) => !cell.startsWith('"'))) &&
    rests.some((rest) => /[ "]/.test(rest) && !/^".*"$/.test(rest))
  );
}

export function findBlankTable(
  split: (delimiter: string, quote?: string) => SampleRows,
  { quote, ragged, nulls = [] }: ReaderOptions,
): BlankTable | undefined {
  const bare = split(' ', '');
  if (bare.rows.length < 2 || bare.rows[0].width < 2) return undefined;
  const narrowest = Math.min(...bare.rows.map(({ width }) => width));
  const rows = quote === undefined && quotesAreText(bare, narrowest) ? bare : split(' ');
  if (rows.rows.length < 2 || !isTextAboveValues(rows, 0, nulls)) return undefined;

  const words = rows.cells(0);
  const data = rows.rows.slice(1).map((_, row) => rows.cells(row + 1));
  const shareWith = (width: number): number => data.filter((cells) => cells.length >= width).length / data.length;
  const hasTwoWordName = !ragged && shareWith(words.length) < FULL_SHARE && shareWith(words.length - 1) === 1;
  const names = hasTwoWordName ? [...words.slice(0, -2), words.slice(-2).join(' ')] : words;
  const isSentence = words.some((word) => /[,;|]|[.:!?]$/.test(word)) || new Set(words).size < words.length;
  if (names.length < 2 || isSentence || (!ragged && shareWith(names.length) < FULL_SHARE)) return undefined;

  // R writes a name before each row, for which the header has none.
  if (data.every((cells) => cells.length === words.length + 1 && looksNumeric(cells[words.length]))) return undefined;
  const endsInText = data.some((cells) => typeOfCell(cells[names.length - 1] ?? '') === 'text');
  const fitting = data.filter((cells) => cells.length <= names.length).length / data.length;
  return endsInText || fitting >= FULL_SHARE ? { rows, names, endsInText: endsInText && !ragged } : undefined;
}
