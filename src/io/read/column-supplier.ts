import { NULL, TEXT } from '../../common/cell-kinds';
import { addOrigin, RECORD_COLUMNS } from '../../common/record-columns';
import { isAsciiText } from '../../common/text';
import type { Batch, Field, SuppliedColumn } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import { ABSENT } from '../../kernel/layout';
import { folderPart } from '../path-text';
import { partitionColumns } from './partitions';
import type { RecordReader } from './record-reader';

/** What is supplied to the files of one folder. */
interface Supply {
  folder: string | undefined;
  columns: readonly SuppliedColumn[];
  /** The job's fields, with those that can be supplied marked so. */
  fields: readonly Field[];
  sources: readonly { field: Field; column: SuppliedColumn }[];
}

/** Fills the columns that a job names and a file lacks, from what is known about the file. */
export class ColumnSupplier {
  /** The job's fields, for each choice of those that can be supplied. Readers are costly, and one is made for each. */
  private readonly variants = new Map<string, readonly Field[]>();
  private supplied: { field: Field; column: SuppliedColumn | undefined }[] = [];
  private last: Supply | undefined;

  constructor(
    private readonly batch: Batch,
    private readonly fields: readonly Field[],
    private readonly builtIn: readonly SuppliedColumn[],
  ) {}

  /** Starts a file, and gives the fields to read it with. */
  open(path: string): readonly Field[] {
    const folder = path === '-' ? undefined : folderPart(path);
    if (!this.last || this.last.folder !== folder) this.last = this.supplyFor(folder);
    this.batch.suppliedColumns = this.last.columns;
    this.batch.foundFields.clear();
    this.supplied = this.last.sources.map(({ field, column }) => ({ field, column }));
    return this.last.fields;
  }

  /** Call once the file's sample is read. A field that some of its records have is the file's own, and null in the rest. */
  keepOwnFields(): void {
    for (const each of this.supplied) if (this.batch.foundFields.has(each.field.name)) each.column = undefined;
  }

  /** Notes where the built-in columns come from, and fills `line`, whose text is yet to be checked. */
  prepareBuiltIns(reader: RecordReader, isPlainLines: boolean): void {
    const { batch } = this;
    const { rows } = batch;
    for (const { field, column } of this.supplied) {
      const { cells, name } = field;
      if (!RECORD_COLUMNS.includes(name) || rows === 0) continue;
      const hasOwn = kernel.kindsOf(cells.address, rows) !== 1 << ABSENT;
      if (hasOwn) addOrigin(batch.origins, name, isPlainLines && name === 'line' ? 'built-in' : 'own');
      if (!column?.isBuiltIn || !cells.holds(ABSENT, rows)) continue;
      addOrigin(batch.origins, name, 'built-in');
      if (name !== 'line') continue;
      reader.fillLines(cells);
      for (let row = 0; row < rows; row++) cells.setKind(row, cells.length(row) === 0 ? NULL : TEXT);
    }
  }

  /** Fills the cells that the reader left absent. */
  fill(): void {
    for (const { field, column } of this.supplied) {
      this.batch.foundFields.add(field.name);
      this.fillColumn(field.cells, column);
    }
  }

  private supplyFor(folder: string | undefined): Supply {
    const { batch, fields, variants } = this;
    const columns = [...(folder === undefined ? [] : partitionColumns(folder)), ...this.builtIn];
    batch.suppliedColumns = columns;
    const found = fields.map((field) => batch.suppliedColumnFor(field));
    const key = found.map((column) => Number(column !== undefined)).join('');
    const variant =
      variants.get(key) ??
      fields.map((field, i) => (found[i] ? { ...field, optional: true, isSupplied: true } : field));
    variants.set(key, variant);
    const sources = fields.flatMap((field, i) => (found[i] ? [{ field, column: found[i] }] : []));
    return { folder, columns, fields: variant, sources };
  }

  private fillColumn(cells: Cells, column: SuppliedColumn | undefined): void {
    const { batch } = this;
    let last: { text: string; row: number } | undefined;
    for (let row = 0; row < batch.rows; row++) {
      if (cells.kind(row) !== ABSENT) continue;
      const text = column?.textAt(row, batch.recordOf(row)) ?? null;
      if (text === null) cells.setNull(row);
      else if (text === last?.text) cells.setFrom(row, cells, last.row);
      else {
        cells.setText(row, TEXT, text);
        batch.ascii &&= isAsciiText(text);
        last = { text, row };
      }
    }
  }
}
