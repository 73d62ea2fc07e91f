// First rows that may have been taken for what they are not.
import { TOPIC } from '../../../common/notes';
import type { ReaderOptions } from '../reader-options';
import { chooseHeader, type HeaderChoice, isAllText, looksNumeric, type UsedColumns } from './header';
import type { SampleRows } from './sample';

/** Unlike a number, a date or an address. */
const isWord = (cell: string): boolean => !/^[-+[(]?\d/.test(cell) && /\p{L}/u.test(cell);

function areConsecutiveYears(cells: string[]): boolean {
  if (cells.length < 2 || !cells.every((cell) => /^(?:1[89]|2[01])\d\d$/.test(cell))) return false;
  return [1, -1].some((step) => cells.every((cell, i) => Number(cell) === Number(cells[0]) + i * step));
}

/** Whether a row has two cells or more, and all of them are words or a run of years. */
export function mayBeHeader(cells: string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const others = filled.filter((cell) => !isWord(cell));
  return filled.length > 1 && (others.length === 0 || areConsecutiveYears(others));
}

/** The header's row, and the note that the choice needs, where no row holds the named columns. */
export function guessHeader(
  rows: SampleRows,
  used: UsedColumns,
  options: ReaderOptions,
  isNamedAsTable: boolean,
): HeaderChoice {
  const { columns, header } = options;
  const choice = columns && !header ? {} : chooseHeader(rows, used, options);
  if (choice.row !== undefined || header === false) return choice;
  // A row that equals the given names is skipped as a repeat of them.
  if (columns?.every((name, i) => name === rows.cells(0)[i])) return {};
  const isDoubtful = mayBeHeader(rows.cells(0)) || (isNamedAsTable && isAllText(rows, 0));
  return { topic: isDoubtful ? TOPIC.keptFirstRow : undefined };
}

/** The name by which a job found its header, if that was more likely meant as a position, as in `--sum 1`. */
export function findMeantPosition(header: string[], names: string[]): string | undefined {
  const isData = (): boolean => header.every((cell) => cell === '' || looksNumeric(cell));
  return names.find((name) => /^[1-9]\d{0,2}$/.test(name) && (isData() || Number(name) <= header.length));
}
