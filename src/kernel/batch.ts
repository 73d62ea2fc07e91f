import { isAscii } from 'node:buffer';
import { foldName } from '../common/names';
import type { ColumnOrigins } from '../common/record-columns';
import type { MapperResults } from '../common/report';
import { Cells } from './cells';
import { Column } from './column';
import { heap, kernel } from './instance';
import { Region, Vector } from './region';

/** Something that a job reads from each record. */
export interface Field {
  /** A named `column`; the record as a JSON object, typed (`row`) or all text (`textRow`); its `cells` as an array; or its `line`. */
  role: 'column' | 'row' | 'textRow' | 'cells' | 'line';
  name: string;
  /** Where to look, if not under the name. */
  path?: string;
  /** The name is matched only exactly, and a record without it has an ABSENT cell. */
  optional: boolean;
  /** An optional field that is filled in where it is absent. Its name matches loosely too, and implies no header. */
  isSupplied?: boolean;
  /** A column that is null, and no mistake, where the input lacks it. */
  mayBeMissing?: boolean;
  /** Only the record itself can give it, and no built-in column. */
  isOwn?: boolean;
  /** An optional field that stands for the time of a log format, so that a log has to be read as one. */
  isLogTime?: boolean;
  /** An optional field whose presence makes this one unnecessary. */
  unless?: Field;
  cells: Column;
  /** Is told the names in each file's header, if it has one. */
  onHeader?(names: readonly string[] | undefined): void;
}

/** A column that comes from outside the records, for a job that names it where they have none of that name. */
export interface SuppliedColumn {
  name: string;
  /** Set for those that every input has. A job must spell their names exactly, so that no mistake finds one. */
  isBuiltIn?: boolean;
  /** Its value for a row of the batch as it was read, and that row's record. */
  textAt(row: number, record: number): string | null;
}

/** A record that cannot be used. */
export interface BadRow {
  record: number;
  /** A function where the words are dear, since those of most skipped rows are never read. */
  reason: string | (() => string);
  /** Whether the record's text is to be added to the reason. */
  quotesRecord?: boolean;
}

/** Something to tell the user after the run, seen `count` times, first in this record. */
export interface BatchNote {
  topic: string;
  record: number;
  text: string;
  count: number;
}

/** Values that have been read from a column. They follow the rows as some are dropped, so that no cell is read twice. */
export interface RowValues {
  /** Keeps just these rows, which ascend. */
  keep(rows: Int32Array): void;
}

/** V8 maps fresh pages for every string much longer than this. */
const DECODED_BYTES = 1 << 14;
const MOST_RESERVED_CELLS = 1 << 19;

/**
 * The rows of one block of input, as columns. It is filled anew for each block. The reader numbers the block's records
 * from 0, and each row keeps the number of the record that it was made from.
 */
export class Batch {
  rows = 0;
  file = '';
  /** Of two with one name, the first counts. */
  suppliedColumns: readonly SuppliedColumn[] = [];
  /** The column that says when each record was written, if the file's format has one. */
  timeColumn: string | undefined;
  /** Where each record stands in the block, if the input is text. Only the reader looks at it. */
  readonly lines = new Cells();
  /** Holds the cells that reading had to rewrite. */
  readonly arena = this.lines.arena;
  /** Whether every cell is known to be ASCII. */
  ascii = true;
  badRows: BadRow[] = [];
  notes: BatchNote[] = [];
  /** For records without a schema: the fields that some have, and for those that none has, the names seen instead. */
  readonly foundFields = new Set<string>();
  readonly missedFields = new Map<string, string[]>();
  readonly origins: ColumnOrigins = new Map();
  orderedSamples: { column: string; sort: string; text: string; record: number }[] = [];
  mapperResults: MapperResults | undefined;

  /** For each column, the records whose cell cannot be used, and why. */
  private readonly spoilt = new Map<Cells, Map<number, string>>();
  private readonly carried: Column[] = [];
  /** Empty for as long as each row is the record of its own number. */
  private readonly ordinals = new Vector(Int32Array);
  private readonly rowValues = new Set<RowValues>();
  private readonly marks = new Vector(Uint8Array);
  private readonly kept = new Region();
  private blockStart = 0;
  private blockEnd = 0;
  private blockIsAscii = true;
  /** The part of the block that was decoded last. */
  private decoded = '';
  private textStart = 0;
  private textEnd = 0;

  /** A new column that keeps in step as rows are dropped. */
  addColumn(): Column {
    this.carried.push(new Column());
    return this.carried[this.carried.length - 1];
  }

  get columns(): Column[] {
    return [...this.carried];
  }

  /** Has the values follow the present rows from here on. Gives false if they do already, and need not be read again. */
  carry(values: RowValues): boolean {
    if (this.rowValues.has(values)) return false;
    this.rowValues.add(values);
    return true;
  }

  suppliedColumnFor({ role, name, optional, isOwn, mayBeMissing }: Field): SuppliedColumn | undefined {
    if (role !== 'column' || optional) return undefined;
    return (
      this.suppliedColumns.find((column) => column.name === name && !(isOwn && column.isBuiltIn)) ??
      this.suppliedColumns.find((column) => !column.isBuiltIn && foldName(column.name) === foldName(name)) ??
      (mayBeMissing ? { name, textAt: () => null } : undefined)
    );
  }

  begin(blockStart: number, blockEnd: number): void {
    this.blockStart = blockStart;
    this.blockEnd = blockEnd;
    this.textEnd = 0;
    this.ascii = this.blockIsAscii = isAscii(heap.subarray(blockStart, blockEnd));
    this.lines.arena.clear();
    this.spoilt.clear();
    this.renew([]);
  }

  get blockBytes(): number {
    return this.blockEnd - this.blockStart;
  }

  /** Empties the batch for more rows of the same block. The text of the `kept` columns stays where it is. */
  renew(kept: readonly Cells[]): void {
    this.rows = this.marks.length = this.ordinals.length = 0;
    this.rowValues.clear();
    this.badRows = [];
    this.notes = [];
    this.foundFields.clear();
    this.missedFields.clear();
    this.origins.clear();
    this.orderedSamples = [];
    this.mapperResults = undefined;
    const keeps = new Set(kept);
    for (const column of this.carried) if (!keeps.has(column)) column.arena.clear();
  }

  /** How many rows to reserve space for, where a reader cannot know how many will come. */
  mostRows(usual: number): number {
    return Math.min(usual, Math.ceil(MOST_RESERVED_CELLS / this.carried.length));
  }

  /** Reserves space for so many records. */
  reserve(records: number): void {
    this.lines.reserve(records);
    this.grow(records);
  }

  /** Reserves space in every column, keeping the first `kept` rows. */
  grow(rows: number, kept = 0): void {
    for (const column of this.carried) column.reserve(rows, kept);
  }

  /** Like `cells.text(row)`, but an ASCII block is decoded in long parts that are sliced, which is several times quicker. */
  text(cells: Cells, row: number): string {
    const start = cells.start(row);
    if (!this.blockIsAscii || start < this.blockStart || start >= this.blockEnd) return cells.text(row);
    const end = cells.end(row);
    if (start < this.textStart || end > this.textEnd) {
      this.textStart = start;
      this.textEnd = Math.max(end, Math.min(this.blockEnd, start + DECODED_BYTES));
      this.decoded = heap.toString('latin1', start, this.textEnd);
    }
    return this.decoded.slice(start - this.textStart, end - this.textStart);
  }

  recordOf(row: number): number {
    return this.ordinals.length === 0 ? row : this.ordinals.items[row];
  }

  /** The record of each row, to read or to set. They never descend. */
  records(): Int32Array {
    const { ordinals, rows } = this;
    const items = ordinals.reserve(rows);
    for (let row = ordinals.length; row < rows; row++) items[row] = row;
    ordinals.length = rows;
    return ordinals.view();
  }

  note(topic: string, row: number, text = ''): void {
    const record = this.recordOf(row);
    const earlier = this.notes.find((note) => note.topic === topic);
    if (!earlier) this.notes.push({ topic, record, text, count: 1 });
    // Steps take a batch one after the other, so a later one may meet an earlier row.
    else Object.assign(earlier, record < earlier.record && { record, text }, { count: earlier.count + 1 });
  }

  /** A byte for each row. `compact` leaves out the rows whose byte is not zero. */
  dropMarks(): Uint8Array {
    this.marks.resize(this.rows);
    return this.marks.items;
  }

  get hasMarks(): boolean {
    return this.marks.length > 0;
  }

  drop(row: number): void {
    this.dropMarks()[row] = 1;
  }

  /** Marks a row as bad, along with any others made from the same record. The first reason given stands. */
  reject(row: number, reason: BadRow['reason'], quotesRecord = false): void {
    const marks = this.dropMarks();
    if (marks[row]) return;
    const record = this.recordOf(row);
    this.badRows.push({ record, reason, quotesRecord });
    for (let i = row; i >= 0 && this.recordOf(i) === record; i--) marks[i] = 1;
    for (let i = row; i < this.rows && this.recordOf(i) === record; i++) marks[i] = 1;
  }

  /** Makes a cell null, and its row bad if it comes as far as a step that uses the column. */
  spoil(cells: Cells, row: number, reason: string): void {
    cells.setNull(row);
    this.spoilt.set(cells, (this.spoilt.get(cells) ?? new Map()).set(this.recordOf(row), reason));
  }

  rejectSpoilt(cells: Cells): void {
    const reasons = this.spoilt.get(cells);
    if (!reasons) return;
    for (let row = 0; row < this.rows; row++) {
      const reason = reasons.get(this.recordOf(row));
      if (reason) this.reject(row, reason);
    }
    this.compact();
  }

  /** Keeps just these rows, which ascend and are not marked. */
  keep(rows: Int32Array): void {
    this.marks.length = 0;
    if (rows.length === this.rows) return;
    const { ordinals } = this;
    if (ordinals.length === 0) ordinals.reserve(rows.length).set(rows);
    else kernel.gatherItems(ordinals.address, 4, 4, rows.byteOffset, rows.length, ordinals.address);
    ordinals.length = rows.length;
    for (const { address } of this.carried) kernel.gatherCells(address, rows.byteOffset, rows.length, address);
    for (const values of this.rowValues) values.keep(rows);
    this.rows = rows.length;
  }

  /** Puts so many rows in the place of the present ones. Their cells and records are the caller's to fill. */
  replaceRows(rows: number): void {
    this.grow(rows);
    this.rowValues.clear();
    this.marks.length = 0;
    this.rows = rows;
  }

  /** Removes the marked rows, and gives whether there were any. */
  compact(): boolean {
    if (this.marks.length === 0) return false;
    const marks = this.dropMarks();
    const kept = this.kept.words(this.rows);
    let count = 0;
    for (let row = 0; row < kept.length; row++) {
      kept[count] = row;
      count += Number(marks[row] === 0);
    }
    this.keep(kept.subarray(0, count));
    return true;
  }
}
