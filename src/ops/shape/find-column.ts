import { TOTAL } from '../../common/cell-kinds';
import { usageError } from '../../common/errors';
import { describeUnknownColumn, matchName, positionOf } from '../../common/names';
import type { ResultColumn } from '../../common/table';
import { quoted } from '../../common/text';
import type { RowCursor } from './rows';

export const countKeys = (columns: ResultColumn[]): number => columns.filter(({ role }) => role === 'key').length;

/** `matchName` keeps an index for each list of names. */
const nameLists = new WeakMap<ResultColumn[], string[]>();

/** The index of the output column that a flag names. */
export function findColumn(columns: ResultColumn[], wanted: string, flag: string): number {
  const names = nameLists.get(columns) ?? columns.map(({ name }) => name);
  nameLists.set(columns, names);
  const matches = matchName(wanted, names);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    const candidates = matches.map((i) => quoted(names[i])).join(' or ');
    throw usageError(`${flag}: ${quoted(wanted)} could be ${candidates}; spell it exactly, or rename one with --as`);
  }
  // A position is not looked up, since `col2` would name one column of the input and another of the output.
  const subject = positionOf(wanted) < 0 ? `${flag} works on the output` : `${flag} takes output columns by name`;
  throw usageError(
    `${subject}: ${describeUnknownColumn(
      wanted,
      names.filter((name) => name !== ''),
    )}`,
  );
}

/** Makes a test of how many of a row's last keys are rolled up, which is none but in a row of totals. */
export function rolledUpKeysOf(columns: ResultColumn[]): (row: RowCursor) => number {
  const keys = countKeys(columns);
  return (row) => {
    let real = keys;
    while (real > 0 && row.cell(real - 1).kind === TOTAL) real--;
    return keys - real;
  };
}

export function checkNewName(columns: ResultColumn[], name: string, flag: string, advice = ''): void {
  if (columns.some((column) => column.name === name))
    throw usageError(`${flag} would make a second column named ${quoted(name)}${advice}`);
}
