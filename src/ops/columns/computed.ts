// The columns that `--let` and `--value` define.

import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { heap } from '../../kernel/instance';
import { ABSENT, CELL_BYTES } from '../../kernel/layout';
import { analyseExpression, isExpression } from '../expression/analyse';
import { Typer, type Want } from '../expression/typer';
import type { Columns } from './columns';
import { RowExpression } from './expression';
import { setValue } from './js-values';
import { BUILT_IN_NAMES } from './operands';

export interface Definition {
  name: string;
  flag: string;
  expression: string;
}

/** A column that an expression fills. Its numbers are printed only if something reads it as text. */
export class ComputedColumn {
  readonly cells: Cells;
  /** Set when anything but the column's `Numbers` reads its cells. */
  isPrinted = false;
  /** Whether its numbers come from a division or the like, so that arithmetic on them is in doubles too. */
  readonly isInexact: boolean;
  private readonly expression: RowExpression;

  /** Where the input has the column `literal`, its cell is taken instead. */
  constructor(
    private readonly columns: Columns,
    { flag, expression }: Definition,
    want: Want,
    private readonly literal?: Field,
  ) {
    const analysis = analyseExpression(expression, flag);
    this.expression = new RowExpression(flag, columns, { analysis, part: analysis.tree, want }, literal);
    this.isInexact = this.expression.type === 'double' && !literal;
    this.cells = columns.batch.addColumn();
    columns.steps.push((batch) => this.fill(batch));
  }

  private fill(batch: Batch): void {
    const { rows } = batch;
    const { cells, expression, literal } = this;
    const vector = expression.runVectors(batch);
    let values = vector?.type === 'numbers' ? new Float64Array(heap.buffer, vector.address, rows) : undefined;
    if (vector?.type === 'cells') heap.copyWithin(cells.address, vector.address, vector.address + rows * CELL_BYTES);
    else if (values && this.isPrinted)
      cells.setNumbers(Array.from(values, (value) => (Number.isFinite(value) ? value : Number.NaN)));
    else heap.fill(0, cells.address, cells.address + rows * CELL_BYTES);
    if (this.isPrinted) values = undefined;

    const takesLiteral = (row: number): boolean => {
      if (values) values[row] = Number.NaN;
      if (!literal || literal.cells.kind(row) === ABSENT) return false;
      cells.setFrom(row, literal.cells, row);
      return true;
    };
    expression.finishRows(batch, (row, value) => setValue(batch, cells, row, value), takesLiteral);
    if (values) this.columns.plannedNumbers(cells)?.load(batch, values);
    batch.compact();
  }
}

/** A function, because V8 builds the sets of letters as soon as it meets the pattern. */
const rootOfPath = (text: string): string | undefined =>
  /^([\p{L}_$][\p{L}\p{N}_$]*)(?:\.[\p{L}_$][\p{L}\p{N}_$]*|\[\d+\])*$/u.exec(text)?.[1];

/** The expression that `--value` stands for, or nothing if it is a column's name. */
export function valueExpression(source: string): string | undefined {
  const root = rootOfPath(source);
  const isPath = root !== undefined && !BUILT_IN_NAMES.includes(root);
  if (isPath) return source.endsWith('.length') ? source.replace(/\.|(?=\[)/g, '?.') : undefined;
  if (root || isExpression(source)) return source;
  if (/[([]\s*$|[-+*/<>=&|?]\s*$|=>/.test(source) || source.split('(').length !== source.split(')').length)
    throw usageError(
      `--value ${quoted(source)} is not a valid expression; for a column of that name, write row["name"]`,
    );
  return undefined;
}

/** Adds to the names that are read as numbers those that expressions read so, directly or through other definitions. */
export function numericNamesOf(known: Iterable<string>, definitions: Definition[], conditions: string[]): Set<string> {
  const names = new Set(known);
  if (!definitions.some(({ expression }) => expression.includes('+'))) return names;
  const uses = [...definitions, ...conditions.map((expression) => ({ name: undefined, flag: '--where', expression }))];
  const typers = uses.map(({ expression, flag }) => new Typer(analyseExpression(expression, flag)));
  for (let before = -1; names.size > before; ) {
    before = names.size;
    for (const [i, { name }] of uses.entries()) {
      typers[i].type(typers[i].analysis.tree, name === undefined ? 'condition' : names.has(name) ? 'addend' : 'value');
      // In its own definition, a name means the input's column.
      for (const used of typers[i].numericNames) if (used !== name) names.add(used);
    }
  }
  return names;
}
