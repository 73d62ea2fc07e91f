// The columns that `--let` and `--value` define.

import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import type { Field } from '../../kernel/batch';
import type { Column } from '../../kernel/column';
import { heap } from '../../kernel/instance';
import { ABSENT, CELL_BYTES } from '../../kernel/layout';
import { analyseExpression, isExpression } from '../expression/analyse';
import { Typer, type Want } from '../expression/typer';
import type { Query } from '../query';
import { conditionsOf } from '../query';
import type { Columns } from './columns';
import { RowExpression } from './expression';
import { ColumnWriter } from './js-values';
import { BUILT_IN_NAMES } from './operands';

interface Definition {
  name: string;
  flag: string;
  expression: string;
}

/** Plans a column that an expression fills. Where the input has the column `literal`, its cell is taken instead. */
function computedColumn(
  columns: Columns,
  { flag, expression: source }: Definition,
  want: Want,
  literal?: Field,
): Column {
  const analysis = analyseExpression(source, flag);
  const expression = new RowExpression(flag, columns, { analysis, part: analysis.tree, want }, literal);
  const column = columns.batch.addColumn();
  const writer = new ColumnWriter(columns.batch, column);
  if (expression.type === 'double' && !literal) columns.inexact.add(column);

  const takesLiteral = (row: number): boolean => {
    writer.cellAt(row).setNull(row);
    if (!literal || literal.cells.kind(row) === ABSENT) return false;
    column.setFrom(row, literal.cells, row);
    return true;
  };
  columns.addStep((batch) => {
    const { rows } = batch;
    const vector = expression.runVectors(batch);
    writer.reserve(rows);
    if (vector?.type === 'numbers') heap.copyWithin(writer.doubles.address, vector.address, vector.address + rows * 8);
    else writer.doubles.items.fill(Number.NaN, 0, rows);
    if (vector?.type === 'cells') heap.copyWithin(column.address, vector.address, vector.address + rows * CELL_BYTES);
    else heap.fill(0, column.address, column.address + rows * CELL_BYTES);
    expression.finishRows(batch, (row, value) => writer.set(row, value), takesLiteral);
    writer.finish();
    batch.compact();
  });
  return column;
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
function numericNamesOf(known: Iterable<string>, definitions: Definition[], conditions: string[]): Set<string> {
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

/** Defines the query's own columns, and gives their names. `numericNames` are taken only as numbers. */
export function defineColumns(columns: Columns, query: Query, numericNames: readonly string[]): string[] {
  const { value, lets } = query;
  const expression = value === undefined ? undefined : valueExpression(value);
  const definitions: Definition[] = [
    ...(expression === undefined ? [] : [{ name: 'value', flag: '--value', expression }]),
    ...lets.map((each) => ({ ...each, flag: `--let ${each.name}` })),
  ];
  const isAlias = value !== undefined && expression === undefined;
  if (isAlias) columns.define('value', () => columns.resolve(value));
  const aliased = isAlias && numericNames.includes('value') ? [value] : [];
  const numeric = numericNamesOf([...numericNames, ...aliased], definitions, conditionsOf(query));
  for (const definition of definitions) {
    columns.define(definition.name, () => {
      // Text such as `unit-price` can be a column's name as well as an expression. Then the column wins.
      const literal = definition.flag === '--value' ? columns.optional(value as string) : undefined;
      return computedColumn(columns, definition, numeric.has(definition.name) ? 'addend' : 'value', literal);
    });
  }
  return [...(isAlias ? ['value'] : []), ...definitions.map(({ name }) => name)];
}
