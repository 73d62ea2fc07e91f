import { LIST, NULL, NUMBER } from '../../common/cell-kinds';
import { KvaggError } from '../../common/errors';
import type { RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultColumn, ResultTable } from '../../common/table';
import { counted, printable, quoted } from '../../common/text';
import { rolledUpKeysOf } from './find-column';
import type { ResultExpression } from './result-expression';
import type { RowCursor } from './rows';
import { forEachRow, HeldRows } from './rows';

const SHOWN_ROWS = 3;
const SHOWN_COLUMNS = 8;

function describeRow(row: RowCursor, columns: ResultColumn[]): string {
  const cells = columns.flatMap(({ name }, i) => {
    const cell = row.cell(i);
    const text =
      cell.kind === NULL
        ? 'null'
        : cell.kind >= LIST
          ? '[...]'
          : cell.kind === NUMBER
            ? cell.text()
            : quoted(cell.text());
    return name === '' ? [] : `${printable(name)}=${text}`;
  });
  return `{${cells.slice(0, SHOWN_COLUMNS).join(', ')}${cells.length > SHOWN_COLUMNS ? ', ...' : ''}}`;
}

/** Gives no row before all of them have passed. Rows of totals are not asked. */
export async function* assertRows(
  table: ResultTable,
  assertions: readonly ResultExpression[],
  spillStore: SpillStore,
): AsyncGenerator<RecordBatch> {
  const { columns } = table;
  const held = new HeldRows(spillStore);
  const rolledUp = rolledUpKeysOf(columns);
  const failures = assertions.map(() => ({ count: 0, shown: [] as string[] }));
  await forEachRow({ columns, batches: held.holdingEach(table.batches) }, (row) => {
    if (rolledUp(row) > 0) return;
    for (const [i, failure] of failures.entries())
      if (!assertions[i].evaluate(row) && failure.count++ < SHOWN_ROWS) failure.shown.push(describeRow(row, columns));
  });
  const messages = failures.flatMap(({ count, shown }, i) =>
    count === 0
      ? []
      : `--assert ${quoted(assertions[i].source)} fails for ${counted(count, 'row')}: ${shown.join(', ')}${count > SHOWN_ROWS ? ' and more' : ''}`,
  );
  if (messages.length > 0) throw new KvaggError('assertion', messages.join('; '));
  yield* held.release();
}
