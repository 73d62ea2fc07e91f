// First rows that may have been taken for what they are not.
import { TOPIC } from '../../../common/notes';
import type { ReaderOptions } from '../reader-options';
import { looksNumeric, mayBeHeader } from './cell-types';
import { chooseHeader, firstTableRow, type HeaderChoice, isAllText, type UsedColumns } from './header';
import type { SampleRows } from './sample';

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
  const usual = rows.usualWidth();
  const first = rows.rows.findIndex(({ width }) => width === usual.width);
  const doubted = [0, first, firstTableRow(rows)].find((row) => mayBeHeader(rows.cells(row)));
  if (doubted === undefined && !(isNamedAsTable && isAllText(rows, 0))) return {};
  return { topic: TOPIC.keptFirstRow, notedRow: doubted };
}

/** The name by which a job found its header, if that was more likely meant as a position, as in `--sum 1`. */
export function findMeantPosition(header: string[], names: string[]): string | undefined {
  const isData = (): boolean => header.every((cell) => cell === '' || looksNumeric(cell));
  return names.find((name) => /^[1-9]\d{0,2}$/.test(name) && (isData() || Number(name) <= header.length));
}
