import { isAscii } from 'node:buffer';
import { foldName } from '../common/names';
import type { MapperResults } from '../common/report';
import { Cells } from './cells';
import { heap, kernel } from './instance';
import { Region, Vector } from './region';

/** Something that a job reads from each record. */
export interface Field {
  /** A named `column`; the record as a JSON object, typed (`row`) or all text (`textRow`); or its `cells` as an array. */
  role: 'column' | 'row' | 'textRow' | 'cells';
  name: string;
  /** Where to look, if not under the name. */
  path?: string;
  /** The name is matched only exactly, and a record without it has an ABSENT cell. */
  optional: boolean;
  /** An optional field that is filled in where it is absent. Its name matches loosely too, and implies no header. */
  isSupplied?: boolean;
  /** Only the record itself can give it, and no built-in column. */
  isOwn?: boolean;
  /** An optional field that stands for the time of a log format, so that a log has to be read as one. */
  isLogTime?: boolean;
  /** An optional field whose presence makes this one unnecessary. */
  unless?: Field;
  cells: Cells;
  /** Is told the names in each file's header, if it has one. */
  onHeader?(names: readonly string[] | undefined): void;
}

/** A column that comes from outside the records, for a job that names it where they have none of that name. */
export interface SuppliedColumn {
  name: string;
  /** Set for those that every input has. A job must spell their names exactly, so that no mistake finds one. */
  isBuiltIn?: boolean;
  /** Its value for a row, among the lines of the batch as it was read. */
  textAt(lines: Cells, row: number): string | null;
}

/** A row that cannot be used. `at` is where in the input to point; `start` and `end` span the row's text. */
export interface BadRow {
  at: number;
  start: number;
  end: number;
  reason: string;
}

/** Something to tell the user after the run, seen `count` times, first at the address `at`. */
export interface BatchNote {
  topic: string;
  at: number;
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

/** The rows of one block of input, as columns. It is filled anew for each block. */
export class Batch {
  rows = 0;
  file = '';
  /** Of two with one name, the first counts. */
  suppliedColumns: readonly SuppliedColumn[] = [];
  /** The column that says when each record was written, if the file's format has one. */
  timeColumn: string | undefined;
  /** The text of each row, where it stands in the block. Rows made from one record share it. */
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
  orderedSamples: { column: string; sort: string; text: string; at: number }[] = [];
  mapperResults: MapperResults | undefined;

  private readonly carried: Cells[] = [this.lines];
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
  addColumn(): Cells {
    this.carried.push(new Cells());
    return this.carried[this.carried.length - 1];
  }

  /** Has the values follow the present rows from here on. Gives false if they do already, and need not be read again. */
  carry(values: RowValues): boolean {
    if (this.rowValues.has(values)) return false;
    this.rowValues.add(values);
    return true;
  }

  suppliedColumnFor({ role, name, optional, isOwn }: Field): SuppliedColumn | undefined {
    if (role !== 'column' || optional) return undefined;
    return (
      this.suppliedColumns.find((column) => column.name === name && !(isOwn && column.isBuiltIn)) ??
      this.suppliedColumns.find((column) => !column.isBuiltIn && foldName(column.name) === foldName(name))
    );
  }

  begin(blockStart: number, blockEnd: number): void {
    this.blockStart = blockStart;
    this.blockEnd = blockEnd;
    this.textEnd = 0;
    this.ascii = this.blockIsAscii = isAscii(heap.subarray(blockStart, blockEnd));
    this.renew([]);
  }

  get blockBytes(): number {
    return this.blockEnd - this.blockStart;
  }

  /** Empties the batch for more rows of the same block. The text of the `kept` columns stays where it is. */
  renew(kept: readonly Cells[]): void {
    this.rows = this.marks.length = 0;
    this.rowValues.clear();
    this.badRows = [];
    this.notes = [];
    this.foundFields.clear();
    this.missedFields.clear();
    this.orderedSamples = [];
    this.mapperResults = undefined;
    for (const column of this.carried) if (!kept.includes(column)) column.arena.clear();
  }

  /** Reserves space in every column, keeping the first `kept` rows. */
  reserve(rows: number, kept = 0): void {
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

  note(topic: string, at: number, text = ''): void {
    const earlier = this.notes.find((note) => note.topic === topic);
    if (!earlier) this.notes.push({ topic, at, text, count: 1 });
    // Steps take a batch one after the other, so a later one may meet an earlier row.
    else Object.assign(earlier, at < earlier.at && { at, text }, { count: earlier.count + 1 });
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
  reject(row: number, reason: string): void {
    const { lines, rows } = this;
    const marks = this.dropMarks();
    if (marks[row]) return;
    const start = lines.start(row);
    this.badRows.push({ at: start, start, end: lines.end(row), reason });
    for (let i = row; i >= 0 && lines.start(i) === start; i--) marks[i] = 1;
    for (let i = row; i < rows && lines.start(i) === start; i++) marks[i] = 1;
  }

  /** Keeps just these rows, which ascend and are not marked. */
  keep(rows: Int32Array): void {
    this.marks.length = 0;
    if (rows.length === this.rows) return;
    for (const { address } of this.carried) kernel.gatherCells(address, rows.byteOffset, rows.length, address);
    for (const values of this.rowValues) values.keep(rows);
    this.rows = rows.length;
  }

  /** Puts so many rows in the place of the present ones. Their cells are the caller's to fill. */
  replaceRows(rows: number): void {
    this.reserve(rows);
    this.rowValues.clear();
    this.marks.length = 0;
    this.rows = rows;
  }

  /** Removes the marked rows, and gives whether there were any. */
  compact(): boolean {
    if (this.marks.length === 0) return false;
    const marks = this.marks.items;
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
