// Under `-f jsonl`, `--select '*'` keeps each JSON record's own fields.

import { JSON_TEXT, LIST, NULL, NUMBER, TEXT } from '../../common/cell-kinds';
import { isPlainNumber } from '../../common/decimal';
import { membersIn } from '../../common/json-text';
import type { LongListReader } from '../../common/records';
import { CellCursor } from '../../common/records';
import type { ResultTable } from '../../common/table';
import { rewriteRows } from './rows';

function withoutPath(members: [string, string][], path: string): [string, string][] {
  return members.flatMap(([name, value]): [string, string][] => {
    if (name === path) return [];
    const isInside = path.startsWith(`${name}.`) && value.startsWith('{');
    return [[name, isInside ? objectOf(withoutPath(membersIn(value), path.slice(name.length + 1))) : value]];
  });
}

const objectOf = (members: Iterable<[string, string]>): string =>
  `{${Array.from(members, ([name, value]) => `${JSON.stringify(name)}:${value}`).join(',')}}`;

function jsonOf(cell: CellCursor, readLongList: LongListReader): string {
  if (cell.kind === NULL) return 'null';
  if (cell.kind === NUMBER || cell.kind === JSON_TEXT || (cell.kind === TEXT && isPlainNumber(cell.text())))
    return cell.text();
  if (cell.kind < LIST) return JSON.stringify(cell.text());
  const elements: string[] = [];
  for (const piece of cell.pieces(readLongList))
    for (const element = new CellCursor(piece); !element.done; ) elements.push(jsonOf(element.next(), readLongList));
  return `[${elements.join(',')}]`;
}

/** Makes one JSON object of each row. A column takes the place of the record's field of its name. */
export function spreadRecords(table: ResultTable, readLongList: LongListReader): ResultTable {
  const { columns } = table;
  const whole = columns.find(({ spreadsAllBut }) => spreadsAllBut);
  if (!whole || (columns.length === 1 && whole.spreadsAllBut?.length === 0)) return table;
  const batches = rewriteRows(table, (row, output) => {
    const members = new Map<string, string>();
    for (const [i, { name, spreadsAllBut }] of columns.entries()) {
      if (!spreadsAllBut) members.set(name, jsonOf(row.cell(i), readLongList));
      else
        for (const [own, value] of spreadsAllBut.reduce(withoutPath, membersIn(row.cell(i).text())))
          if (!members.has(own)) members.set(own, value);
    }
    output.textCell(JSON_TEXT, objectOf(members));
    return true;
  });
  return { columns: [whole], batches };
}
