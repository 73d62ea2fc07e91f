import { DIGIT_NINE } from '../../common/ascii';
import { JSON_TEXT, NULL } from '../../common/cell-kinds';
import { KvaggError } from '../../common/errors';
import { quoted } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { heap } from '../../kernel/instance';
import { ABSENT, HELD, PLAIN } from '../../kernel/layout';
import { analyseExpression } from '../expression/analyse';
import { compileExpression } from '../expression/evaluate';
import { isStandardGlobal } from '../expression/globals';
import { variableOf } from '../expression/variables';
import type { Columns } from './columns';
import { describeThrow } from './js-values';

type Reader = (row: number) => unknown;

/** The kernel reads no longer number, so only longer text needs the slow look. */
const LONGEST_KERNEL_NUMBER = 18;

export const BUILT_IN_NAMES = ['line', 'cells', 'file', 'row'];

/** An expression bound to the columns that it mentions. No other column is turned into JavaScript values. */
export class RowExpression {
  private readonly names: string[];
  private readonly readers: Reader[];
  /** Each readies a variable for the batch at hand. */
  private readonly preparations: (() => void)[] = [];
  private evaluate: Reader | undefined;
  private readonly batch: Batch;

  /** Where the field `unless` is present, the expression is not evaluated, and its variables need not exist. */
  constructor(
    private readonly source: string,
    private readonly flag: string,
    private readonly columns: Columns,
    private readonly unless?: Field,
  ) {
    const { variables, rowNames, wholeRow } = analyseExpression(source, flag);
    this.batch = columns.batch;
    this.names = [...variables, 'row'];
    this.readers = variables.map((name) => this.variable(name));
    if (wholeRow || rowNames.length > 0)
      this.readers.push(wholeRow ? this.parsed(columns.whole('textRow')) : this.namedCells(rowNames));
  }

  /** Evaluates for each row. A throw, in the expression or in `use`, makes a bad row. */
  evaluateRows(use: (row: number, value: unknown) => void, skips?: (row: number) => boolean): void {
    const { batch } = this;
    // Compiled on first use, so that merging saved state never runs any code.
    this.evaluate ??= this.compile();
    for (const prepare of this.preparations) prepare();
    const { evaluate } = this;
    for (let row = 0, { rows } = batch; row < rows; row++) {
      try {
        if (!skips?.(row)) use(row, evaluate(row));
      } catch (error) {
        if (error instanceof KvaggError) throw error;
        batch.reject(row, `${describeThrow(this.flag, error)}, on ${quoted(batch.lines.text(row))}`);
      }
    }
  }

  private compile(): Reader {
    const { readers } = this;
    const call = compileExpression(this.source, this.names);
    const [a, b, c] = readers;
    if (readers.length === 1) return (row) => call(a(row));
    if (readers.length === 2) return (row) => call(a(row), b(row));
    if (readers.length === 3) return (row) => call(a(row), b(row), c(row));
    return (row) => call(...readers.map((read) => read(row)));
  }

  private variable(name: string): Reader {
    const { columns, batch } = this;
    if (columns.isDefined(name) || !(BUILT_IN_NAMES.includes(name) || isStandardGlobal(name)))
      return this.column(name, columns.named(name, this.unless));
    let builtIn: Reader = () => (globalThis as Record<string, unknown>)[name];
    if (name === 'file') builtIn = () => batch.file;
    if (name === 'cells') builtIn = this.parsed(columns.whole('cells'));
    if (name === 'line') {
      const lines = columns.line();
      builtIn = (row) => batch.text(lines, row);
    }
    // A column of that very name wins, as it is what the user can see in the file.
    const { cells } = columns.optional(name);
    const column = this.column(name, cells);
    return (row) => (cells.kind(row) === ABSENT ? builtIn(row) : column(row));
  }

  private column(name: string, cells: Cells): Reader {
    const { batch } = this;
    const numbers = this.columns.unparsed(name, cells);
    const { plain, doubles, statuses } = numbers;
    this.preparations.push(() => numbers.parse(batch));
    return (row) => {
      const status = statuses.items[row];
      if ((status & (HELD | PLAIN)) === (HELD | PLAIN)) return doubles.items[row];
      const kind = cells.kind(row);
      if (kind === NULL || kind === ABSENT) return undefined;
      const mayBeNumber =
        status & PLAIN || (plain.length(row) > LONGEST_KERNEL_NUMBER && heap[plain.start(row)] <= DIGIT_NINE);
      const value = mayBeNumber || kind === JSON_TEXT ? variableOf(kind, plain.text(row)) : '';
      return typeof value === 'string' ? batch.text(cells, row) : value;
    };
  }

  private parsed(cells: Cells): Reader {
    return (row) => (cells.kind(row) === JSON_TEXT ? JSON.parse(cells.text(row)) : undefined);
  }

  private namedCells(names: string[]): Reader {
    const { batch } = this;
    const columns = names.map((name) => this.columns.raw(name, this.unless));
    const record: Record<string, string> = Object.setPrototypeOf({}, null);
    return (row) => {
      for (let i = 0; i < names.length; i++) record[names[i]] = batch.text(columns[i], row);
      return record;
    };
  }
}
