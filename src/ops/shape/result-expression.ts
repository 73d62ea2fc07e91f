import { JSON_TEXT, LIST, LONG_LIST, NULL, NUMBER } from '../../common/cell-kinds';
import { dataError } from '../../common/errors';
import { expectToFit } from '../../common/memory-account';
import { matchName } from '../../common/names';
import { TOPIC } from '../../common/notes';
import { CellCursor } from '../../common/records';
import { isNumeric, type ResultColumn } from '../../common/table';
import { printable, quoted } from '../../common/text';
import { analyseExpression } from '../expression/analyse';
import { isStandardGlobal } from '../expression/globals';
import type { Operand } from '../expression/readings';
import { Script } from '../expression/to-script';
import type { ColumnRef } from '../expression/tree';
import { Typer, type Want } from '../expression/typer';
import { numberOfCell, variableOf } from '../expression/variables';
import type { CellRules } from '../values/rules';
import { countKeys, findColumn } from './find-column';
import type { RowCursor } from './rows';
import type { ShapingTools } from './shaping';

/** What an element takes in an array that grows, besides its text, which may take two bytes a character. */
const ELEMENT_BYTES = 48;

const namesOf = (columns: ResultColumn[]): string[] => columns.map(({ name }) => name);

/** Where the columns are known to hold numbers, `+` adds them: exactly, or in doubles if one of them is a double. */
function wantOf(read: ResultColumn[]): Want {
  if (read.length > 0 && read.every(isNumeric)) return 'number';
  return read.some(({ type }) => type === 'double') && read.every((column) => column.rounds || isNumeric(column))
    ? 'addend'
    : 'value';
}

/** An expression over the columns of the results. It reads their cells as `--where` reads those of the input. */
export class ResultExpression {
  /** What it gives, where that is always a number or null. */
  readonly type: 'decimal' | 'double' | undefined;
  readonly keysRead: number[];
  private readonly script: Script;
  private row!: RowCursor;
  private readonly noted = new Set<string>();

  /** Without tools it only checks the names. */
  constructor(
    private readonly flag: string,
    readonly source: string,
    private readonly use: 'condition' | 'value',
    private readonly columns: ResultColumn[],
    private readonly tools?: ShapingTools,
  ) {
    const analysis = analyseExpression(source, flag);
    // A key in `row` is its text, as in --where. An aggregate stays a number, since `row` may be the only way to name it.
    for (const column of analysis.columns.values())
      if (column.source === 'row' && columns[findColumn(columns, column.name, flag)].role !== 'key')
        column.source = 'variable';
    const rules = { nulls: [], verbatim: false, ...tools?.valueFormat, timeZone: tools?.timeZone };
    const named = (name: string): ResultColumn[] => matchName(name, namesOf(columns)).map((index) => columns[index]);
    const read = [...analysis.columns.values()].flatMap(({ name }) => named(name));
    const typer = new Typer(analysis, (name) => named(name)[0]?.type === 'double', rules);
    const tree = typer.type(analysis.tree, use === 'condition' ? use : wantOf(read));
    this.type = tree.type === 'exact' ? 'decimal' : tree.type === 'double' ? 'double' : undefined;
    this.keysRead = read.filter(({ role }) => role === 'key').map((key) => columns.indexOf(key));
    this.script = new Script(tree, {
      rules,
      operand: (column) => this.operand(column, rules, analysis.wholeRow),
      noteText: (_row, problem) =>
        this.note(TOPIC.textAsNull, `${problem}, so it counts as null; --null reads such text as null everywhere`),
      // A null among results is an empty group's, and no surprise.
      note: (_row, topic, message) => topic === TOPIC.oneNullSide || this.note(topic, message),
    });
  }

  /** What `take` throws counts as a failure of the expression. */
  evaluate(row: RowCursor, take = (value: unknown): unknown => value): unknown {
    this.row = row;
    try {
      return take(this.script.evaluate(0));
    } catch (error) {
      const key = Array.from({ length: countKeys(this.columns) }, (_, i) => quoted(row.cell(i).text())).join(', ');
      const failure = `${this.flag} ${quoted(this.source)} failed${key && ` for the group ${key}`}`;
      throw dataError(`${failure}: ${printable(this.script.describe(error))}`);
    }
  }

  private note(topic: string, message: string): void {
    if (!this.noted.has(topic)) this.tools?.note(`${this.flag}: ${message}`, 'doubt');
    this.noted.add(topic);
  }

  private operand({ name, source }: ColumnRef, rules: CellRules, usesWholeRow: boolean): Operand {
    const { columns } = this;
    const names = namesOf(columns);
    const constant = (value: () => unknown): Operand => ({
      name,
      kind: () => JSON_TEXT,
      text: () => '',
      value,
      number: () => undefined,
    });
    if (name === 'row' && usesWholeRow)
      return constant(() =>
        Object.fromEntries(
          names.flatMap((each, i) => (each === '' ? [] : [[each, this.valueAt(i, columns[i].role === 'key', rules)]])),
        ),
      );
    if (isStandardGlobal(name) && matchName(name, names).length === 0)
      return constant(() => Reflect.get(globalThis, name));

    const index = findColumn(columns, name, this.flag);
    const kind = (): number => Math.min(this.row.cell(index).kind, JSON_TEXT);
    const text = (): string => this.row.cell(index).text();
    const value = (): unknown => this.valueAt(index, source === 'row', rules);
    return { name, kind, text, value, number: () => numberOfCell(kind(), text(), rules) };
  }

  private valueAt(index: number, asText: boolean, rules: CellRules): unknown {
    const valueOfCell = (cell: CellCursor): unknown => {
      if (cell.kind !== LIST && cell.kind !== LONG_LIST) {
        if (asText && cell.kind !== NULL) return cell.text();
        // A sum with more digits than a double holds must still be a number, unless those digits may be printed.
        const column = this.columns[index];
        return column.rounds && cell.kind === NUMBER && (isNumeric(column) || this.use === 'condition')
          ? Number(cell.text())
          : variableOf(cell.kind, cell.text(), rules);
      }
      const list: unknown[] = [];
      const { readLongList, spillStore } = this.tools as ShapingTools;
      let textBytes = 0;
      for (const piece of cell.pieces(readLongList)) {
        textBytes += piece.length;
        expectToFit(spillStore, 2 * textBytes + list.length * ELEMENT_BYTES, 'a list that an expression reads');
        for (const element = new CellCursor(piece); !element.done; ) list.push(valueOfCell(element.next()));
      }
      return list;
    };
    return valueOfCell(this.row.cell(index));
  }
}
