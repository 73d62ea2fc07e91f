import { formatDouble } from '../../../common/decimal';
import { SHEET_LIMITS } from '../../sheet-limits';
import type { Book, Sheet } from './book';
import { formatSerial } from './dates';
import type { Attributes, XmlHandler } from './xml';
import { parsePart, StringRuns } from './xml';

/** A row that has some value, with its cells as CSV. Text is in quotes, and numbers and booleans are not. */
export interface SheetRow {
  number: number;
  cells: string[];
}

/** Stands for a formula that was saved without its value. XML cannot hold the second character, so no text is like it. */
export const UNCOMPUTED = '=\uffff';

const inQuotes = (text: string): string => `"${text.includes('"') ? text.replaceAll('"', '""') : text}"`;

export const textOfCell = (cell = ''): string => (cell[0] === '"' ? cell.slice(1, -1).replaceAll('""', '"') : cell);

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference[at] >= 'A'; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

class SheetHandler implements XmlHandler {
  rows: SheetRow[] = [];
  private readonly runs = new StringRuns();
  private row: SheetRow = { number: 0, cells: [] };
  private column = -1;
  private cell: Record<string, string> | undefined;
  private hasFormula = false;
  private hasValue = false;

  constructor(private readonly book: Book) {}

  open(name: string, attributes: Attributes): void {
    if (this.cell) {
      this.hasFormula ||= name === 'f';
      this.hasValue ||= name === 'v';
      this.runs.open(name);
    } else if (name === 'c') {
      this.cell = attributes();
      this.column = this.cell.r ? columnOf(this.cell.r) : this.column + 1;
      if (!(this.column >= 0 && this.column < SHEET_LIMITS.columns)) throw new Error('a cell lies outside the sheet');
      this.hasFormula = this.hasValue = false;
    } else if (name === 'row') {
      const number = Number(attributes().r ?? this.row.number + 1);
      if (!(Number.isInteger(number) && number > this.row.number && number <= SHEET_LIMITS.rows))
        throw new Error(`its row ${number} is out of place`);
      this.row = { number, cells: [] };
      this.column = -1;
    }
  }

  text(text: string): void {
    this.runs.text(text);
  }

  close(name: string): void {
    this.runs.close(name);
    if (name === 'row' && this.row.cells.length > 0) this.rows.push(this.row);
    if (name !== 'c' || !this.cell) return;
    const cell = this.asCsv(this.cell, this.runs.take());
    if (cell !== '' && cell !== '""') this.row.cells[this.column] = cell;
    this.cell = undefined;
  }

  private asCsv({ t: type = 'n', s: style }: Record<string, string>, value: string): string {
    const { book } = this;
    if (value === '') return this.hasFormula && !(type === 'str' && this.hasValue) ? UNCOMPUTED : '';
    if (type === 's') return inQuotes(book.sharedString(Number(value)));
    if (type === 'b') return String(value === '1' || value === 'true');
    const number = Number(value);
    if (type !== 'n' || !Number.isFinite(number)) return inQuotes(value);
    const dateStyle = book.dateStyles[Number(style ?? 0)];
    const time = dateStyle && formatSerial(number, dateStyle, book.startsIn1904);
    // Excel stores 17 digits of a double, so that 1.1 is 1.1000000000000001.
    return time ? `"${time}"` : /^-?[1-9]\d*$/.test(value) ? value : formatDouble(number);
  }
}

/** The rows of a sheet, a few at a time. */
export async function* readRows(book: Book, { path }: Sheet): AsyncIterable<SheetRow[]> {
  const handler = new SheetHandler(book);
  for await (const _ of parsePart(book.archive, path, handler)) yield handler.rows.splice(0);
}
