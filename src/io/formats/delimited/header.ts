import { matchName, positionOf } from '../../../common/names';
import { TOPIC } from '../../../common/notes';
import type { Field } from '../../../kernel/batch';
import type { ReaderOptions } from '../reader-options';
import { looksNumeric, mayBeHeader, typeOfCell } from './cell-types';
import type { SampleRows } from './sample';

/** The columns that a job uses: those it must find by name, and any other spelling that a header might hold. */
export interface UsedColumns {
  names: string[];
  others: string[];
  /** The variables of an expression that may instead be a column's name, and is then among the others. */
  fallbackNames: string[];
  /** Those among the others that are supplied where the file lacks them. */
  suppliedNames: string[];
}

export function usedColumns(fields: readonly Field[]): UsedColumns {
  const columns = fields.filter((field) => field.role === 'column');
  const isNamed = (field: Field): boolean => !field.optional && positionOf(field.name) < 0;
  return {
    names: columns.filter((field) => isNamed(field) && !field.unless).map(({ name }) => name),
    others: columns.filter((field) => !isNamed(field)).map(({ name }) => name),
    fallbackNames: columns.filter((field) => isNamed(field) && field.unless).map(({ name }) => name),
    suppliedNames: columns.filter((field) => field.isSupplied).map(({ name }) => name),
  };
}

export interface HeaderChoice {
  /** The header's row in the sample, if there is one. */
  row?: number;
  topic?: string;
  /** The row that the note is about, where there is no header. */
  notedRow?: number;
}

/** Further down than this, only their shape can show that the rows above a header are titles. */
const NEAR_ROWS = 30;
const COMPARED_ROWS = 20;
/** A column is one of numbers despite the odd `n/a`. */
const TYPED_SHARE = 0.8;

export const holdsNames = (sample: SampleRows, row: number, names: string[]): boolean =>
  names.every((name) => matchName(name, sample.cells(row)).length > 0);

export function isAllText(sample: SampleRows, row: number): boolean {
  return sample.filled(row) > 0 && !sample.cells(row).some(looksNumeric);
}

/** Whether a row is text, and has a name above a column of numbers, times or booleans. */
export function isTextAboveValues(sample: SampleRows, row: number, nulls: readonly string[]): boolean {
  if (!isAllText(sample, row)) return false;
  const isValue = (cell: string | undefined): cell is string => !!cell && !nulls.includes(cell);
  const below = sample.rows.slice(row + 1, row + 1 + COMPARED_ROWS).map((_, i) => sample.cells(row + 1 + i));
  return sample.cells(row).some((name, column) => {
    if (!isValue(name) || typeOfCell(name) === 'number') return false;
    const values = below.map((cells) => cells[column]).filter((cell) => isValue(cell) && cell !== name);
    const typed = values.map(typeOfCell).filter((type) => type !== 'text' && type !== typeOfCell(name));
    return values.length > 0 && typed.length >= values.length * TYPED_SHARE;
  });
}

/** Whether each row above this one is of another width than the table, or mostly empty. */
function followsTitlesByShape(sample: SampleRows, row: number): boolean {
  const { width } = sample.rows[row];
  const startsTable = width > 1 && sample.rows[row + 1]?.width === width;
  return sample.rows.slice(0, row).every((above, i) => {
    const isEmptier = sample.filled(i) < sample.filled(row);
    return above.width === width ? isEmptier && sample.filled(i) * 2 <= width : isEmptier || startsTable;
  });
}

/** A value that happens to equal a column's name must not make the true header and the rows above it into titles. */
function mayFollowTitles(sample: SampleRows, row: number, names: string[], nulls: readonly string[]): boolean {
  if (followsTitlesByShape(sample, row)) return true;
  if (row >= NEAR_ROWS) return false;
  const standsApart = sample.rows[row].afterBlank || sample.filled(row - 1) === 0 || new Set(names).size > 1;
  return (standsApart && isAllText(sample, row)) || isTextAboveValues(sample, row, nulls);
}

/** The row that holds all the named columns, if there are some and any does. */
export function findNamedHeader(sample: SampleRows, names: string[], nulls: readonly string[]): number | undefined {
  let first: number | undefined;
  let misses = 0;
  for (let row = 0; names.length > 0 && row < sample.rows.length && misses < NEAR_ROWS; row++) {
    if (!holdsNames(sample, row, names)) continue;
    if (mayFollowTitles(sample, row, names, nulls)) {
      // A title can be the very word that names a column; the header is the wider row below it.
      if (sample.filled(row) > 1 || sample.usualWidth().width === 1) return row;
      first ??= row;
    }
    misses++;
  }
  return first;
}

/** The first row that is no title by its shape. */
export function firstTableRow(sample: SampleRows): number {
  const fewestFilled = Math.min(2, sample.usualWidth().width);
  const row = sample.rows.slice(0, NEAR_ROWS).findIndex((_, i) => sample.filled(i) >= fewestFilled);
  return Math.max(row, 0);
}

/** Text above values, or a run of years, below nothing but titles. */
function findHeaderBelowTitles(sample: SampleRows, nulls: readonly string[]): number | undefined {
  const { width } = sample.usualWidth();
  const mayBeTitle = (row: number): boolean =>
    (sample.rows[row].width < width || sample.filled(row) * 2 <= width) && !looksNumeric(sample.cells(row)[0]);
  for (let row = 1; row < Math.min(sample.rows.length, NEAR_ROWS) && mayBeTitle(row - 1); row++) {
    if (mayBeTitle(row) || !followsTitlesByShape(sample, row)) continue;
    const hasYears = mayBeHeader(sample.cells(row)) && sample.cells(row).some(looksNumeric);
    if (hasYears || isTextAboveValues(sample, row, nulls)) return row;
  }
  return undefined;
}

/** Settles the header where no row holds the named columns, or none is named. */
export function chooseHeader(sample: SampleRows, used: UsedColumns, options: ReaderOptions): HeaderChoice {
  const nulls = options.nulls ?? [];
  if (options.header === false || sample.rows.length === 0) return {};
  if (used.names.length > 0) {
    // Some column is unknown. This row lacks it too, and is chosen so that the error lists the real names.
    const likeliest = firstTableRow(sample);
    const row = holdsNames(sample, likeliest, used.names) ? 0 : likeliest;
    return { row, topic: row > 0 ? TOPIC.titles : undefined };
  }
  for (const name of used.suppliedNames) {
    const row = findNamedHeader(sample, [name], nulls);
    if (row !== undefined) return { row, topic: row > 0 ? TOPIC.titles : undefined };
  }
  for (const name of options.soughtColumns ?? []) {
    const row = findNamedHeader(sample, [name], nulls);
    if (row === 0) break;
    if (row) return { row, topic: TOPIC.titles };
  }

  const isUsed = (name: string): boolean =>
    positionOf(name) < 0 ? sample.cells(0).includes(name) : holdsNames(sample, 0, [name]);
  if (used.fallbackNames.length > 0 || used.others.some(isUsed)) return { row: 0 };
  const belowTitles = findHeaderBelowTitles(sample, nulls);
  if (belowTitles) return { row: belowTitles, topic: options.header ? TOPIC.titles : TOPIC.guessedHeader };
  if (options.header) return { row: 0 };
  if (isTextAboveValues(sample, 0, nulls)) return { row: 0, topic: TOPIC.guessedHeader };
  return {};
}
