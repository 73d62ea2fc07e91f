import type { Cells } from '../../kernel/cells';
import type { Column } from '../../kernel/column';
import { pathAfter } from '../../kernel/json-extractor';
import { ABSENT } from '../../kernel/layout';
import { analyseExpression } from '../expression/analyse';
import type { Query } from '../query';
import type { Columns } from './columns';
import { withText } from './columns';
import { Explode } from './explode';
import { markNulls } from './null-tokens';
import { RepeatedColumns } from './repeated';
import { Split } from './split';

/** Whether a `--let` makes what is exploded. One that uses the exploded column works on its elements instead. */
function explodesDefinition({ explode, split, lets }: Query): boolean {
  const reached = new Set(lets.filter(({ name }) => name === explode));
  for (const { name, expression } of reached) {
    for (const used of analyseExpression(expression, `--let ${name}`).columns.values()) {
      if (used.name === explode || used.name === split?.name) return false;
      for (const other of lets) if (other.name === used.name) reached.add(other);
    }
  }
  return reached.size > 0;
}

/** Plans a column that is `ifPresent` in the rows that have the optional column `own`, and `ifAbsent` in the rest. */
function chooseByPresence(columns: Columns, own: Cells, ifPresent: Cells, ifAbsent: Cells): Column {
  const cells = columns.batch.addColumn();
  columns.addStep(({ rows }) => {
    for (let row = 0; row < rows; row++) cells.setFrom(row, own.kind(row) === ABSENT ? ifAbsent : ifPresent, row);
  });
  return cells;
}

export function planExplode(columns: Columns, query: Query, list: string): void {
  const { split } = query;
  const defined = explodesDefinition(query) ? columns.named(list) : undefined;
  // A column of the input by that name is exploded in the place of the definition.
  const own = defined && columns.optional(list).cells;
  const source = own
    ? chooseByPresence(columns, own, own, defined)
    : withText(columns.addField({ name: list }, true).cells);
  // Rows are repeated by their cells.
  for (const { cells } of columns.fields) withText(cells);
  const repeated = new RepeatedColumns(columns.fields, columns.batch.columns, source);
  const step = split ? new Split(list, source, split.separator, repeated) : new Explode(list, source, repeated);
  const name = split?.name ?? list;
  columns.addStep(step);
  markNulls(columns, step.fields);
  columns.addStep((batch) => batch.compact());
  columns.elements = {
    name,
    fields: step.fields,
    pathTo(wanted) {
      const isInElement = !split && wanted.startsWith(list) && /^$|^[.[]/.test(wanted.slice(list.length));
      return isInElement || wanted === name ? pathAfter(wanted, list.length) : undefined;
    },
  };
  if (!own || name !== list) return;
  const elements = withText(columns.addField({ name, path: '' }, true, step.fields).cells);
  const chosen = chooseByPresence(columns, own, defined, elements);
  columns.define(name, () => chosen);
}
