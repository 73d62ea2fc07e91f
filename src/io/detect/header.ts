import { matchName, positionOf } from '../../common/names';
import { TOPIC } from '../../common/report';
import type { ReadOptions } from '../read/options';
import type { SampleRows } from './sample';

/** The columns that a job uses: those it must find by name, and any other spelling that a header might hold. */
export interface UsedColumns {
  names: string[];
  others: string[];
  /** The variables of an expression that may instead be a column's name, and is then among the others. */
  fallbackNames: string[];
}

export interface HeaderChoice {
  /** The header's row in the sample, if there is one. */
  row?: number;
  topic?: string;
}

const MOST_TITLE_ROWS = 30;
const COMPARED_ROWS = 20;
/** A column is one of numbers despite the odd `n/a`. */
const NUMERIC_SHARE = 0.8;

export const looksNumeric = (cell: string): boolean =>
  /^[-+]?\p{Sc}?\s?[-+]?(?=\.?\d)[\d.,\s]*(?:[eE][-+]?\d+)?\s?\p{Sc}?$/u.test(cell);

const holdsNames = (sample: SampleRows, row: number, names: string[]): number =>
  names.filter((name) => matchName(name, sample.cells(row)).length > 0).length;

function isAllText(sample: SampleRows, row: number): boolean {
  return sample.filled(row) > 0 && !sample.cells(row).some(looksNumeric);
}

function isTextAboveNumbers(sample: SampleRows, row: number, nulls: readonly string[]): boolean {
  if (!isAllText(sample, row)) return false;
  const isValue = (cell: string | undefined): cell is string => !!cell && !nulls.includes(cell);
  const below = sample.rows.slice(row + 1, row + 1 + COMPARED_ROWS).map((_, i) => sample.cells(row + 1 + i));
  return sample.cells(row).some((name, column) => {
    const values = below.map((cells) => cells[column]).filter((cell) => isValue(cell) && cell !== name);
    return isValue(name) && values.length > 0 && values.filter(looksNumeric).length >= values.length * NUMERIC_SHARE;
  });
}

/** A value that happens to spell a column's name must not make the true header and the rows above it into titles. */
function mayFollowTitles(sample: SampleRows, row: number, nulls: readonly string[]): boolean {
  const { width, afterBlank } = sample.rows[row];
  const above = sample.rows.slice(0, row).map((_, i) => sample.filled(i));
  if (
    above.every((filled, i) => filled < sample.filled(row) && (sample.rows[i].width !== width || filled * 2 <= width))
  )
    return true;
  return (
    (afterBlank || above[row - 1] === 0 ? isAllText(sample, row) : false) || isTextAboveNumbers(sample, row, nulls)
  );
}

/** The row that holds all the named columns, if any does. */
export function findNamedHeader(sample: SampleRows, names: string[], nulls: readonly string[]): number | undefined {
  let first: number | undefined;
  for (let row = 0; row < Math.min(sample.rows.length, MOST_TITLE_ROWS); row++) {
    if (holdsNames(sample, row, names) < names.length || !mayFollowTitles(sample, row, nulls)) continue;
    // A title can be the very word that names a column; the header is the wider row below it.
    if (sample.filled(row) > 1 || sample.usualWidth().width === 1) return row;
    first ??= row;
  }
  return first;
}

/** The first row that is no title by its shape. */
function firstTableRow(sample: SampleRows): number {
  const fewestFilled = Math.min(2, sample.usualWidth().width);
  const row = sample.rows.slice(0, MOST_TITLE_ROWS).findIndex((_, i) => sample.filled(i) >= fewestFilled);
  return Math.max(row, 0);
}

export function chooseHeader(
  sample: SampleRows,
  used: UsedColumns,
  options: ReadOptions,
  isNamedAsTable: boolean,
): HeaderChoice {
  const nulls = options.nulls ?? [];
  if (options.header === false || sample.rows.length === 0) return {};
  if (used.names.length > 0) {
    const row = findNamedHeader(sample, used.names, nulls);
    if (row !== undefined) return { row, topic: row > 0 ? TOPIC.titles : undefined };
    // Some column is unknown. This row lacks it too, and is chosen so that the error lists the real names.
    const likeliest = firstTableRow(sample);
    return { row: holdsNames(sample, likeliest, used.names) < used.names.length ? likeliest : 0 };
  }
  const isUsed = (name: string): boolean =>
    positionOf(name) < 0 ? sample.cells(0).includes(name) : holdsNames(sample, 0, [name]) > 0;
  if (options.header || used.fallbackNames.length > 0 || used.others.some(isUsed)) return { row: 0 };
  if (isTextAboveNumbers(sample, 0, nulls)) return { row: 0, topic: TOPIC.guessedHeader };
  const row = firstTableRow(sample);
  const followsTitles = row > 0 && sample.rows.slice(0, row).every((_, i) => !sample.cells(i).some(looksNumeric));
  if (followsTitles && isTextAboveNumbers(sample, row, nulls)) return { row, topic: TOPIC.guessedHeader };
  return { topic: isNamedAsTable && isAllText(sample, 0) ? TOPIC.keptFirstRow : undefined };
}
