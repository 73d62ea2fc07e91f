import { JSON_TEXT, NULL, NUMBER, STRING, TOTAL } from '../../common/cell-kinds';
import { formatDouble } from '../../common/decimal';
import { ByteBuilder, type RecordBatch } from '../../common/records';
import type { ResultColumn, ResultTable } from '../../common/table';
import { analyseExpression } from '../expression/analyse';
import { WideNumber } from '../expression/exact';
import type { Addition } from './additions';
import { checkNewName, rolledUpKeysOf } from './find-column';
import { ResultExpression } from './result-expression';
import { type RowCursor, rewriteRows } from './rows';
import type { Derivation, ShapingTools } from './shaping';

/** The names that a derivation reads. Throws if it is no expression. */
export const namesReadBy = ({ name, expression }: Derivation): string[] =>
  Array.from(analyseExpression(expression, `--derive ${name}`).columns.values(), (column) => column.name);

/** The column that one `--derive` adds to a table. */
export class DerivedColumn implements Addition {
  readonly columns: ResultColumn[];
  private readonly expression: ResultExpression;

  /** Without tools it only checks the names. */
  constructor(
    columns: ResultColumn[],
    { name, expression }: Derivation,
    private readonly tools?: ShapingTools,
  ) {
    checkNewName(columns, name, '--derive', '; give it another name');
    this.expression = new ResultExpression(`--derive ${name}`, expression, 'value', columns, tools);
    this.columns = [...columns, { name, role: 'aggregate', rounds: true, type: this.expression.type }];
  }

  addTo(table: ResultTable): AsyncIterable<RecordBatch> {
    const rolledUp = rolledUpKeysOf(table.columns);
    return rewriteRows(table, (row, output) => {
      row.copyTo(output);
      if (rolledUp(row) > 0) this.write(this.totalOf(row), output);
      else this.expression.evaluate(row, (value) => this.write(value, output));
      return true;
    });
  }

  /** A row of totals lacks some keys, so what needs one, itself or through another column, is null there. */
  private totalOf(row: RowCursor): unknown {
    try {
      return this.expression.keysRead.some((key) => row.cell(key).kind === TOTAL)
        ? undefined
        : this.expression.evaluate(row);
    } catch {
      return undefined;
    }
  }

  private write(value: unknown, output: ByteBuilder): void {
    if (Array.isArray(value) || value instanceof Set) {
      const elements = new ByteBuilder();
      for (const element of value) writeScalar(element, elements);
      this.tools?.writeList([elements.take()], output);
    } else writeScalar(value, output);
  }
}

/** A division by zero gives null, so that one empty group does not fail the run. */
function writeScalar(value: unknown, output: ByteBuilder): void {
  if (value === undefined || value === null || (typeof value === 'number' && !Number.isFinite(value)))
    output.cellHead(NULL, 0);
  else if (typeof value === 'number') output.textCell(NUMBER, formatDouble(value));
  else if (typeof value === 'bigint' || value instanceof WideNumber) output.textCell(NUMBER, String(value));
  else if (typeof value === 'string') output.textCell(STRING, value);
  else if (value instanceof Date) writeScalar(value.toJSON(), output);
  else if (value instanceof Map) writeScalar(Object.fromEntries(value), output);
  else if (value instanceof Promise) throw new Error('an expression cannot be async');
  else if (typeof value === 'object' || typeof value === 'boolean') output.textCell(JSON_TEXT, JSON.stringify(value));
  else throw new Error(`the result is a ${typeof value}`);
}
