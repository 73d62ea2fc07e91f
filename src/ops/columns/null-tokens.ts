import type { Field } from '../../kernel/batch';
import { kernel } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import type { Columns } from './columns';

/** Plans `--null` for these fields, and for those that are added to them later. */
export function markNulls(columns: Columns, fields: readonly Field[]): void {
  for (const token of columns.rules.nulls) {
    const [address, length] = [new Region().copy(Buffer.from(token)), Buffer.byteLength(token)];
    columns.addStep(({ rows }) => {
      for (const field of fields)
        if (columns.nullable.has(field)) kernel.nullify(field.cells.address, rows, address, length);
    });
  }
}
