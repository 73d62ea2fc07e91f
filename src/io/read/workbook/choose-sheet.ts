import { dataError, usageError } from '../../../common/errors';
import { isAmong, matchName } from '../../../common/names';
import { printable, quoted } from '../../../common/text';
import type { Book, Sheet } from './book';
import { readRows, textOfCell } from './rows';

export interface ChosenSheet {
  sheet: Sheet;
  /** Of the widest of its first rows. */
  width: number;
  /** Whether others have cells too, so that the job's columns decided. */
  isGuess: boolean;
}

const SAMPLE_ROWS = 1000;
const HEADER_ROWS = 100;

async function sampleOf(book: Book, sheet: Sheet, names: readonly string[]) {
  let [seen, width, found] = [0, 0, 0];
  for await (const rows of readRows(book, sheet)) {
    for (const { cells } of rows.slice(0, SAMPLE_ROWS - seen)) {
      width = Math.max(width, cells.length);
      const texts = seen++ < HEADER_ROWS ? Array.from(cells, textOfCell) : [];
      found = Math.max(found, names.filter((name) => isAmong(name, texts)).length);
    }
    if (seen === SAMPLE_ROWS) break;
  }
  return { sheet, width, found };
}

/** The sheet that is named, or the only one with cells, or the one that has more of these columns than any other. */
export async function chooseSheet(
  book: Book,
  wanted: string | undefined,
  names: readonly string[],
): Promise<ChosenSheet> {
  const file = printable(book.archive.name);
  const listed = (sheets: Sheet[]): string => sheets.map(({ name }) => quoted(name)).join(', ');
  if (book.sheets.length === 0) throw dataError(`${file} is a workbook without a sheet of cells`);
  const matches =
    wanted === undefined
      ? undefined
      : matchName(
          wanted,
          book.sheets.map(({ name }) => name),
        );
  if (matches && matches.length !== 1)
    throw usageError(`${file} has no sheet ${quoted(wanted as string)}; its sheets are ${listed(book.sheets)}`);
  const samples = [];
  for (const sheet of matches ? [book.sheets[matches[0]]] : book.sheets)
    samples.push(await sampleOf(book, sheet, names));
  const filled = samples.filter(({ width }) => width > 0);
  const [best = samples[0], second] = filled.toSorted((a, b) => b.found - a.found);
  if (second?.found === best.found)
    throw usageError(`${file} has the sheets ${listed(filled.map(({ sheet }) => sheet))}; name one with --sheet`);
  return { ...best, isGuess: second !== undefined };
}
