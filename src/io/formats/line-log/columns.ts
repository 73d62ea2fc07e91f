import { JSON_TEXT, NULL } from '../../../common/cell-kinds';
import { foldName } from '../../../common/names';
import type { Batch, Field } from '../../../kernel/batch';
import { Cells } from '../../../kernel/cells';
import { ABSENT, ESCAPED } from '../../../kernel/layout';
import { MAX_LOG_COLUMNS } from '../../../kernel/log-layout';
import { Region } from '../../../kernel/region';
import { bindColumns, NO_COLUMN } from '../bind-columns';
import { cellToJson } from '../whole-row';
import type { LogSyntax } from './syntax';

const isWholeLine = ({ role, name, optional }: Field): boolean => role === 'column' && name === 'line' && !optional;

/** The columns that the kernel is to fill for a job, and the way from them to its fields. */
export class LogColumns {
  /** A column that the job does not use has no cells. */
  private readonly parsed: (Cells | undefined)[] = [];
  private readonly bound: Map<Field, number>;
  private readonly usesAll: boolean;
  private readonly addresses = new Region();

  constructor(
    private readonly syntax: LogSyntax,
    private readonly fields: readonly Field[],
    private readonly nulls: readonly string[],
    file: string,
  ) {
    const named = fields.filter((field) => !isWholeLine(field));
    const columns = bindColumns(
      named,
      this.namesUpTo(Math.max(0, ...named.map(({ name }) => this.widthFor(name)))),
      file,
    );
    this.bound = new Map(named.map((field, i) => [field, columns[i]]));
    for (const column of columns) if (column !== NO_COLUMN) this.parsed[column] ??= new Cells();
    this.usesAll = fields.some(({ role }) => role !== 'column');
    this.widen(syntax.columns.length);
  }

  get width(): number {
    return this.parsed.length;
  }

  /** Nothing if the job does not use the column. */
  cellsOf(column: number): Cells | undefined {
    return this.parsed[column];
  }

  /** Takes in further columns if the job wants whole rows, and gives whether it did. */
  widen(width: number): boolean {
    if (!this.usesAll) return false;
    const before = this.width;
    for (let column = 0; column < width; column++) this.parsed[column] ??= new Cells();
    return this.width > before;
  }

  /** Reserves space for so many rows, and gives the table of addresses that the kernel takes. */
  reserve(rows: number): number {
    const addresses = this.addresses.words(this.width);
    for (let column = 0; column < this.width; column++)
      addresses[column] = this.parsed[column]?.reset(rows).address ?? 0;
    return addresses.byteOffset;
  }

  /** Fills the job's fields after a scan whose widest line had so many columns. */
  finish(batch: Batch, width: number): void {
    const { rows } = batch;
    for (const cells of this.parsed) {
      if (!cells?.holds(ESCAPED, rows)) continue;
      batch.ascii = false;
      for (let row = 0; row < rows; row++) if (cells.kind(row) === ESCAPED) this.syntax.unescape?.(cells, row);
    }
    for (const field of this.fields) {
      const column = this.bound.get(field);
      if (column === undefined) field.cells.copyFrom(batch.lines, rows);
      else if (field.role !== 'column') this.fillWholeRows(field, rows);
      else if (column === NO_COLUMN) field.cells.fill(rows, ABSENT);
      else {
        field.cells.copyFrom(this.parsed[column] as Cells, rows);
        if (column < width) batch.foundFields.add(field.name);
        else if (width > 0 && !field.optional) batch.missedFields.set(field.name, this.namesUpTo(width));
      }
    }
  }

  /** How many columns a line needs for one of them to have this name, if it is that of an extra one. */
  private widthFor(name: string): number {
    const { columns, extraName } = this.syntax;
    const [, stem, number] = /^(\D+)(\d+)$/.exec(foldName(name)) ?? [];
    const width = columns.length + Number(number);
    return stem && stem === extraName && width <= MAX_LOG_COLUMNS ? width : 0;
  }

  private namesUpTo(width: number): string[] {
    const { columns, extraName } = this.syntax;
    return [...columns, ...Array.from({ length: width - columns.length }, (_, i) => `${extraName}${i + 1}`)];
  }

  private fillWholeRows({ role, cells }: Field, rows: number): void {
    const names = this.namesUpTo(this.width);
    const parsed = this.parsed as Cells[];
    for (let row = 0; row < rows; row++) {
      let { width } = this;
      while (width > this.syntax.columns.length && parsed[width - 1].kind(row) === NULL) width--;
      const values = parsed.slice(0, width).map((column) => cellToJson(column.text(row), role, this.nulls));
      const members = role === 'cells' ? values : values.map((value, column) => `"${names[column]}":${value}`);
      cells.setText(row, JSON_TEXT, role === 'cells' ? `[${members}]` : `{${members}}`);
    }
  }
}
