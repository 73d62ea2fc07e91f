import type { Batch, RowValues } from '../../kernel/batch';
import { heap, kernel } from '../../kernel/instance';
import { CELL_BYTES } from '../../kernel/layout';
import { Vector } from '../../kernel/region';
import { analyseExpression } from '../expression/analyse';
import type { Columns } from './columns';
import { Condition } from './condition';

/** The rows that an aggregate with `--if` takes. */
export class Subset implements RowValues {
  /** For each row, 1 if the condition holds, and else 0. */
  readonly truths = new Vector(Uint8Array);

  constructor(
    private readonly columns: Columns,
    readonly source: string,
  ) {
    const condition = new Condition('--if', columns, analyseExpression(source, '--if'));
    columns.addStep((batch) => this.decide(batch, condition));
  }

  /** Plans a column that is null outside the subset, where every aggregate skips it unread, and gives its name. */
  narrow(name: string): string {
    const { columns, truths } = this;
    const narrowed = `${name} (if ${this.source})`;
    columns.define(
      narrowed,
      () => {
        const all = columns.named(name);
        const cells = columns.batch.addColumn();
        columns.addStep(({ rows }) => {
          heap.fill(0, cells.address, cells.address + rows * CELL_BYTES);
          kernel.chooseCells(truths.address, all.address, cells.address, rows, cells.address);
        });
        return cells;
      },
      name,
    );
    return narrowed;
  }

  keep(rows: Int32Array): void {
    const truths = this.truths.items;
    for (let i = 0; i < rows.length; i++) truths[i] = truths[rows[i]];
  }

  private decide(batch: Batch, condition: Condition): void {
    const decided = condition.decide(batch);
    this.truths.reserve(batch.rows);
    heap.copyWithin(this.truths.address, decided, decided + batch.rows);
    batch.carry(this);
    batch.compact();
  }
}
