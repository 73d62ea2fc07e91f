import type { AnyNode } from 'acorn';
import { KvaggError } from '../../common/errors';
import type { Batch, Field } from '../../kernel/batch';
import { kernel } from '../../kernel/instance';
import { ABSENT } from '../../kernel/layout';
import { Region, Vector } from '../../kernel/region';
import type { Analysis } from '../expression/analyse';
import { qualifyNames } from '../expression/analyse';
import { CellError } from '../expression/readings';
import { Script } from '../expression/to-script';
import { planVectors, type VectorPlan } from '../expression/to-vectors';
import type { Type } from '../expression/tree';
import { Typer, type Want } from '../expression/typer';
import type { Columns } from './columns';
import { describeThrow } from './js-values';
import { ColumnBinder } from './operands';

/** An expression that is evaluated for the rows of a batch: by the kernel where it can, and by JavaScript for the rest. */
export class RowExpression {
  readonly type: Type;
  private readonly binder: ColumnBinder;
  private readonly script: Script;
  private readonly vectors: VectorPlan | undefined;
  private readonly undecided = new Vector(Uint8Array);
  private readonly undecidedRows = new Region();

  /** `part` is the whole of the analysed expression, or one of the conditions that it joins. */
  constructor(
    private readonly flag: string,
    columns: Columns,
    { analysis, part, want }: { analysis: Analysis; part: AnyNode; want: Want },
    private readonly unless?: Field,
  ) {
    qualifyNames(
      analysis,
      columns.tables.map(({ stem }) => stem),
    );
    const tree = new Typer(analysis, (name) => columns.isInexact(name), columns.rules).type(part, want);
    this.type = tree.type;
    this.binder = new ColumnBinder(columns, unless);
    this.script = new Script(tree, this.binder);
    this.vectors = planVectors(tree, want === 'condition', this.binder);
  }

  /** Gives the kernel's results, if it has loops for this expression. They hold for the rows that it has decided. */
  runVectors(batch: Batch): ReturnType<VectorPlan> | undefined {
    const { rows } = batch;
    const { vectors, undecided, unless } = this;
    undecided.reserve(rows).fill(vectors ? 0 : 1, 0, rows);
    if (unless && kernel.kindsOf(unless.cells.address, rows) !== 1 << ABSENT) undecided.items.fill(1, 0, rows);
    return vectors?.(rows, undecided.address);
  }

  /** Evaluates the rows that `runVectors` left. A throw, in the expression or in `use`, makes a bad row. */
  finishRows(batch: Batch, use: (row: number, value: unknown) => void, skips?: (row: number) => boolean): void {
    const rows = this.undecidedRows.words(batch.rows);
    const count = kernel.selectRows(this.undecided.address, batch.rows, rows.byteOffset);
    if (count === 0) return;
    this.binder.open(batch);
    const { evaluate } = this.script;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      try {
        if (!skips?.(row)) use(row, evaluate(row));
      } catch (error) {
        if (error instanceof KvaggError) throw error;
        if (error instanceof CellError) batch.reject(row, error.message);
        else batch.reject(row, describeThrow(this.flag, this.script.describe(error)), true);
      }
    }
  }
}
