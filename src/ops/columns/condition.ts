import type { AnyNode } from 'acorn';
import type { Batch } from '../../kernel/batch';
import { heap, kernel } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import { type Analysis, analyseExpression } from '../expression/analyse';
import { unwrapped } from '../expression/syntax';
import type { Columns } from './columns';
import { RowExpression } from './expression';

/** Says for which rows of a batch a condition holds. */
export class Condition {
  private readonly expression: RowExpression;
  private readonly truths = new Region();
  private readonly selection = new Region();

  constructor(flag: string, columns: Columns, analysis: Analysis, part: AnyNode = analysis.tree) {
    this.expression = new RowExpression(flag, columns, { analysis, part, want: 'condition' });
  }

  /** The address of a byte for each row: 1 where it holds. Rows on which it throws are rejected, but not yet dropped. */
  decide(batch: Batch): number {
    const truths = this.expression.runVectors(batch)?.address ?? this.truths.reserve(batch.rows);
    this.expression.finishRows(batch, (row, holds) => {
      heap[truths + row] = holds ? 1 : 0;
    });
    return truths;
  }

  /** The rows for which it holds and that are not rejected, in order. */
  select(batch: Batch): Int32Array {
    const { rows } = batch;
    const truths = this.decide(batch);
    const selection = this.selection.words(rows);
    if (batch.hasMarks)
      for (const [row, mark] of batch.dropMarks().subarray(0, rows).entries()) if (mark) heap[truths + row] = 0;
    return selection.subarray(0, kernel.selectRows(truths, rows, selection.byteOffset));
  }
}

/** The conditions that `&&` joins, in order. */
function conjunctsOf(wrapped: AnyNode): AnyNode[] {
  const node = unwrapped(wrapped);
  return node.type === 'LogicalExpression' && node.operator === '&&'
    ? [node.left, node.right].flatMap(conjunctsOf)
    : [node];
}

/** Drops rows condition by condition, so that each looks only at those that passed the last. */
export function filterRows(columns: Columns, source: string): void {
  const analysis = analyseExpression(source, '--where');
  for (const part of conjunctsOf(analysis.tree)) {
    const condition = new Condition('--where', columns, analysis, part);
    columns.addStep((batch) => batch.keep(condition.select(batch)));
  }
}
