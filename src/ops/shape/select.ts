import type { ResultColumn } from '../../common/table';
import type { Selected } from '../column-sets';
import { expandAmong, expandSelection, leftOutAmong } from '../column-sets';
import { checkNewName, findColumn } from './find-column';

/** The columns that `--select` names in a result of groups, and what each is to be called. */
export function findSelected(columns: ResultColumn[], select: readonly Selected[]): { index: number; name: string }[] {
  const names = columns.map(({ name }) => name).filter((name) => name !== '');
  return expandSelection(
    select,
    (name) => expandAmong(name, names),
    (name) => leftOutAmong(name, names),
  ).map(({ column, name }) => {
    const index = findColumn(columns, column, '--select');
    return { index, name: name ?? columns[index].name };
  });
}

/** Keys come first in a table, so one that stands behind an aggregate counts as one. */
export function selectedColumns(columns: ResultColumn[], selected: { index: number; name: string }[]): ResultColumn[] {
  const picked: ResultColumn[] = [];
  const names = new Set<string>();
  let hasAggregate = false;
  for (const { index, name } of selected) {
    if (name !== '' && names.has(name)) checkNewName(picked, name, '--select', '; rename one, as in NEW=OLD');
    names.add(name);
    const column = { ...columns[index], name, isHidden: false };
    picked.push(column.role === 'key' && hasAggregate ? { ...column, role: 'aggregate', wasKey: true } : column);
    hasAggregate ||= column.role !== 'key';
  }
  return picked;
}
