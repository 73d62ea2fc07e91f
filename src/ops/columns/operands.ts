import { JSON_TEXT, NULL, STRING } from '../../common/cell-kinds';
import { TOPIC } from '../../common/notes';
import type { Batch, Field } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import { ABSENT, HELD } from '../../kernel/layout';
import { exactOf } from '../expression/exact';
import { isStandardGlobal } from '../expression/globals';
import type { VectorSource } from '../expression/loops';
import type { Operand, RowReader } from '../expression/readings';
import type { Binder } from '../expression/to-script';
import type { ColumnRef } from '../expression/tree';
import { numberOfCell, variableOf } from '../expression/variables';
import type { Normalised } from '../values/normalise';
import { ANY_NUMBER, type Numbers } from '../values/numbers/numbers';
import type { CellRules } from '../values/rules';
import type { Columns } from './columns';

export const BUILT_IN_NAMES = ['line', 'cells', 'file', 'row'];

/** Gives an expression the columns that it mentions. No other column is turned into JavaScript values. */
export class ColumnBinder implements Binder, VectorSource {
  readonly rules: CellRules;
  readonly batch: Batch;
  private readonly operands = new Map<string, Operand>();
  private readonly parsed = new Set<Numbers>();
  private readonly normalised = new Map<string, Normalised>();
  /** What is known of the row that is being evaluated. */
  private row = -1;
  private readonly jsonValues = new Map<Cells, unknown>();
  private readonly noted = new Set<string>();

  /** Where the field `unless` is present, the expression is not evaluated, and its columns need not exist. */
  constructor(
    private readonly columns: Columns,
    private readonly unless?: Field,
  ) {
    this.rules = columns.rules;
    this.batch = columns.batch;
  }

  /** Readies the operands for a batch. */
  open(batch: Batch): void {
    this.row = -1;
    for (const numbers of this.parsed) numbers.parse(batch);
  }

  noteText(row: number, problem: string): void {
    this.enter(row);
    if (!this.noted.has(problem)) this.batch.note(TOPIC.textAsNull, row, problem);
    this.noted.add(problem);
  }

  note(row: number, topic: string, message: string): void {
    this.batch.note(topic, row, message);
  }

  operand(column: ColumnRef, forNumbers = false): Operand {
    const key = JSON.stringify([column.name, column.source, forNumbers]);
    const operand = this.operands.get(key) ?? this.createOperand(column, forNumbers);
    this.operands.set(key, operand);
    return operand;
  }

  numbers(column: ColumnRef): Numbers | undefined {
    const { name, source } = column;
    if (source === 'row' || this.isBuiltIn(column)) return undefined;
    const { columns, unless } = this;
    const numbers = columns.numbersOf(name, columns.resolve(name, { source, unless }));
    numbers.wanted |= HELD;
    return numbers;
  }

  cells(column: ColumnRef, isNormal: boolean): (() => Cells) | undefined {
    const { batch } = this;
    if (this.isBuiltIn(column)) {
      if (column.name !== 'line' || isNormal) return undefined;
      const [own, lines] = [this.columns.optional('line').cells, this.columns.whole('line')];
      return () => (kernel.kindsOf(own.address, batch.rows) === 1 << ABSENT ? lines : own);
    }
    const cells = this.cellsOf(column);
    if (!isNormal || this.rules.verbatim) return () => cells;
    const key = `${column.source} ${column.name}`;
    const normal = this.normalised.get(key) ?? this.columns.normalised(cells);
    this.normalised.set(key, normal);
    return () => {
      normal.run(batch);
      return normal.cells;
    };
  }

  private isBuiltIn({ name, source }: ColumnRef): boolean {
    return (
      source === 'variable' &&
      !this.columns.isDefined(name) &&
      this.columns.elements?.name !== name &&
      (BUILT_IN_NAMES.includes(name) || isStandardGlobal(name))
    );
  }

  private cellsOf({ name, source }: ColumnRef): Cells {
    return this.columns.named(name, { source, unless: this.unless });
  }

  private createOperand(column: ColumnRef, forNumbers: boolean): Operand {
    const { name, source } = column;
    if (this.isBuiltIn(column)) return this.builtIn(name);
    const numbers = forNumbers ? this.numbers(column) : undefined;
    const operand = this.operandOf(name, numbers?.source ?? this.cellsOf(column));
    if (source === 'row') {
      const number = (row: number) => (this.rules.nulls.includes(operand.text(row)) ? undefined : operand.number(row));
      return { ...operand, value: operand.text, number };
    }
    if (!numbers) return operand;
    this.parsed.add(numbers);
    const { statuses, doubles } = numbers;
    return {
      ...operand,
      double: (row) => (statuses.items[row] & ANY_NUMBER ? doubles.items[row] : undefined),
      number(row) {
        if (statuses.items[row] & HELD) return doubles.items[row];
        return statuses.items[row] & ANY_NUMBER ? exactOf(numbers.decimalAt(row)) : undefined;
      },
    };
  }

  private operandOf(name: string, cells: Cells): Operand {
    const { batch, rules } = this;
    const kind = (row: number): number => (cells.kind(row) === ABSENT ? NULL : cells.kind(row));
    const text = (row: number): string => batch.text(cells, row);
    return {
      name,
      kind,
      text,
      value: (row) => (kind(row) === JSON_TEXT ? this.json(cells, row) : variableOf(kind(row), text(row), rules)),
      number: (row) => numberOfCell(kind(row), text(row), rules),
    };
  }

  /** A column of that very name wins, as it is what the user can see in the file. */
  private builtIn(name: string): Operand {
    const { columns, batch, rules } = this;
    let builtIn: RowReader = () => (globalThis as Record<string, unknown>)[name];
    if (name === 'file') builtIn = () => batch.file;
    if (name === 'line') {
      const lines = columns.whole('line');
      builtIn = (row) => batch.text(lines, row);
    }
    if (name === 'cells' || name === 'row') {
      const whole = columns.whole(name === 'row' ? 'textRow' : name);
      builtIn = (row) => (whole.kind(row) === JSON_TEXT ? this.json(whole, row) : undefined);
    }
    const isText = name === 'file' || name === 'line';
    const other: Operand = {
      name,
      kind: () => (isText ? STRING : JSON_TEXT),
      text: (row) => String(builtIn(row)),
      value: builtIn,
      number: (row) => (isText ? numberOfCell(STRING, String(builtIn(row)), rules) : undefined),
    };
    if (name === 'row') return other;
    const { cells } = columns.optional(name);
    const own = this.operandOf(name, cells);
    const at = (row: number): Operand => (cells.kind(row) === ABSENT ? other : own);
    return {
      name,
      kind: (row) => at(row).kind(row),
      text: (row) => at(row).text(row),
      value: (row) => at(row).value(row),
      number: (row) => at(row).number(row),
    };
  }

  /** However often an expression names a list or an object, it gets the same one. */
  private json(cells: Cells, row: number): unknown {
    this.enter(row);
    if (!this.jsonValues.has(cells)) this.jsonValues.set(cells, JSON.parse(cells.text(row)));
    return this.jsonValues.get(cells);
  }

  private enter(row: number): void {
    if (row === this.row) return;
    this.row = row;
    if (this.jsonValues.size > 0) this.jsonValues.clear();
    if (this.noted.size > 0) this.noted.clear();
  }
}
