import { LIST, LONG_LIST, NULL, NUMBER, TOTAL } from '../../common/cell-kinds';
import { dataError, usageError } from '../../common/errors';
import type { CellCursor, RecordBatch } from '../../common/records';
import type { SpillStore, Stored } from '../../common/spill-store';
import type { ResultColumn, ResultTable } from '../../common/table';
import { quoted } from '../../common/text';
import { findColumn } from './find-column';
import { Percentages } from './percentages';
import { RowCursor, rewriteRows } from './rows';

export const shareNameOf = (name: string): string => `share_${name}`;

/** The columns that `--share` adds to a table. It reads the rows twice, since a share needs the total. */
export class Shares {
  /** The table's columns, and then the new ones. */
  readonly columns: ResultColumn[];
  private readonly sources: { index: number; percentages: Percentages }[];

  constructor(columns: ResultColumn[], names: string[]) {
    this.sources = names.map((name) => ({
      index: findColumn(columns, name, '--share'),
      percentages: new Percentages(),
    }));
    this.columns = [...columns];
    for (const name of names.map(shareNameOf)) {
      if (this.columns.some((column) => column.name === name)) {
        throw usageError(`--share would make a second column named ${quoted(name)}`);
      }
      this.columns.push({ name, role: 'aggregate', rounds: true, type: 'double' });
    }
  }

  addTo(table: ResultTable, spillStore: SpillStore): AsyncIterable<RecordBatch> {
    return rewriteRows({ columns: table.columns, batches: this.afterAddingUp(table, spillStore) }, (row, output) => {
      row.copyTo(output);
      const isTotal = row.cell(0).kind === TOTAL;
      for (const { index, percentages } of this.sources) {
        const cell = row.cell(index);
        if ((cell.kind === NULL && !isTotal) || percentages.totalIsZero) output.cellHead(NULL, 0);
        else output.textCell(NUMBER, isTotal ? '100' : percentages.format(cell));
      }
      return true;
    });
  }

  private async *afterAddingUp(table: ResultTable, spillStore: SpillStore): AsyncGenerator<RecordBatch> {
    const kept: { stored: Stored; rows: number }[] = [];
    const row = new RowCursor(table.columns.length);
    for await (const { bytes, rows } of table.batches) {
      row.open(bytes);
      for (let i = 0; i < rows; i++) this.addUp(row.next());
      if (rows > 0) kept.push({ stored: spillStore.put(bytes), rows });
    }
    for (const { percentages } of this.sources) percentages.flushSums();
    for (const { stored, rows } of kept) yield { bytes: spillStore.fetch(stored), rows };
  }

  private addUp(row: RowCursor): void {
    if (row.cell(0).kind === TOTAL) return;
    for (const { index, percentages } of this.sources) {
      const cell = row.cell(index);
      if (cell.kind !== NULL && !percentages.add(cell)) throw notANumber(this.columns[index], cell);
    }
  }
}

function notANumber({ name }: ResultColumn, cell: CellCursor): Error {
  const found = cell.kind === LIST || cell.kind === LONG_LIST ? 'lists' : quoted(cell.text());
  return dataError(`--share needs numbers, but the column ${quoted(name)} holds ${found}`);
}
