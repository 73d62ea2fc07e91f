import { LIST, LONG_LIST, NULL, NUMBER } from '../../common/cell-kinds';
import { formatDecimal, parseDecimal } from '../../common/decimal';
import { dataError } from '../../common/errors';
import type { RecordBatch } from '../../common/records';
import { CellCursor } from '../../common/records';
import type { ResultColumn, ResultTable } from '../../common/table';
import { quoted } from '../../common/text';
import type { Addition } from './additions';
import { checkNewName, countKeys, findColumn, rolledUpKeysOf } from './find-column';
import { Percentages } from './percentages';
import type { SetKey } from './row-sets';
import { setStartsOf } from './row-sets';
import { BatchBuilder, forEachRow, HeldRows, rewriteRows } from './rows';
import type { ShapingTools } from './shaping';

export const shareNameOf = (name: string): string => `share_${name}`;

/** The columns that `--share` adds to a table. It reads the rows twice, since a share needs the total of its set. */
export class Shares implements Addition {
  readonly columns: ResultColumn[];
  private readonly sources: { index: number; percentages: Percentages }[];

  constructor(
    columns: ResultColumn[],
    names: string[],
    private readonly within: SetKey,
  ) {
    this.sources = names.map((name) => ({
      index: findColumn(columns, name, '--share'),
      percentages: new Percentages(),
    }));
    this.columns = [...columns];
    for (const name of names.map(shareNameOf)) {
      checkNewName(this.columns, name, '--share');
      this.columns.push({ name, role: 'aggregate', rounds: true, type: 'double' });
    }
  }

  async *addTo(table: ResultTable, tools: ShapingTools): AsyncGenerator<RecordBatch> {
    const rows = new HeldRows(tools.spillStore);
    const totals = cellsOf((await this.addUp(table, rows, tools)).release());
    const rolledUp = rolledUpKeysOf(table.columns);
    const keys = countKeys(table.columns);
    const startsSet = setStartsOf(this.within);
    yield* rewriteRows({ columns: table.columns, batches: rows.release() }, (row, output) => {
      if (startsSet(row))
        for (const { percentages } of this.sources)
          percentages.total = parseDecimal(totals.next().value?.text() ?? '0');
      row.copyTo(output);
      const isGrandTotal = keys > 0 && rolledUp(row) === keys && this.within.columns.length === 0;
      for (const { index, percentages } of this.sources) {
        const cell = row.cell(index);
        if ((cell.kind === NULL && !isGrandTotal) || percentages.total.units === 0n) output.cellHead(NULL, 0);
        else output.textCell(NUMBER, isGrandTotal ? '100' : percentages.format(cell));
      }
      return true;
    });
  }

  /** Holds the rows, and gives a row of totals for each set. */
  private async addUp(
    table: ResultTable,
    held: HeldRows,
    { spillStore, valueFormat }: ShapingTools,
  ): Promise<HeldRows> {
    const totals = new HeldRows(spillStore);
    const pending = new BatchBuilder();
    const endSet = (): void => {
      for (const { percentages } of this.sources) pending.textCell(NUMBER, formatDecimal(percentages.takeSum()));
      if (pending.endRow()) totals.hold(pending.takeBatch());
    };
    const rolledUp = rolledUpKeysOf(table.columns);
    const startsSet = setStartsOf(this.within);
    let isFirst = true;
    for (const { percentages } of this.sources) percentages.valueFormat = valueFormat;
    await forEachRow({ columns: table.columns, batches: held.holdingEach(table.batches) }, (row) => {
      if (startsSet(row) && !isFirst) endSet();
      isFirst = false;
      if (rolledUp(row) > 0) return;
      for (const { index, percentages } of this.sources) {
        const cell = row.cell(index);
        if (cell.kind !== NULL && !percentages.add(cell)) throw notANumber('--share', this.columns[index], cell);
      }
    });
    endSet();
    totals.hold(pending.takeBatch());
    return totals;
  }
}

function* cellsOf(batches: Iterable<RecordBatch>): Generator<CellCursor, undefined> {
  for (const { bytes } of batches) for (const cursor = new CellCursor(bytes); !cursor.done; ) yield cursor.next();
}

export function notANumber(flag: string, { name }: ResultColumn, cell: CellCursor, wanted = 'numbers'): Error {
  const found = cell.kind === LIST || cell.kind === LONG_LIST ? 'lists' : quoted(cell.text());
  return dataError(`${flag} needs ${wanted}, but the column ${quoted(name)} holds ${found}`);
}
