import { JSON_TEXT, TEXT } from '../../common/cell-kinds';
import { isPlainNumber } from '../../common/decimal';
import { quoted } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import { heap } from '../../kernel/instance';
import { ABSENT } from '../../kernel/layout';
import { NO_COLUMN } from './bind-columns';
import { addEmptyRow } from './block';

export const MAX_SPLIT_ROWS = 1 << 13;

/** The cells of one line, as spans of kernel memory, on their way into a batch. An empty span is null. */
export class SplitRow {
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  constructor(
    private readonly batch: Batch,
    private readonly fields: readonly Field[],
    private readonly nulls: readonly string[] = [],
  ) {}

  add(start: number, end: number): void {
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }

  text(cell: number): string {
    return heap.toString('utf8', this.starts[cell], this.ends[cell]);
  }

  /** The cell with a character for each byte, so that what is not UTF-8 survives `rewrite`. */
  byteText(cell: number): string {
    return heap.toString('latin1', this.starts[cell], this.ends[cell]);
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, cell) => this.text(cell));
  }

  holds(cell: number, byte: number): boolean {
    for (let at = this.starts[cell]; at < this.ends[cell]; at++) if (heap[at] === byte) return true;
    return false;
  }

  is(cell: number, word: Uint8Array): boolean {
    const start = this.starts[cell];
    return this.ends[cell] - start === word.length && word.every((byte, i) => heap[start + i] === byte);
  }

  clear(cell: number): void {
    this.ends[cell] = this.starts[cell] = 0;
  }

  rewrite(cell: number, byteText: string): void {
    const start = this.batch.arena.take(byteText.length);
    this.starts[cell] = start;
    this.ends[cell] = start + heap.write(byteText, start, 'latin1');
    if (/[\x80-\xff]/.test(byteText)) this.batch.ascii = false;
  }

  /** Drops extra cells, and takes missing ones for null. */
  resize(count: number): void {
    while (this.count < count) this.add(0, 0);
    this.count = count;
  }

  /** The cells that a job reads, given the column of each of its fields. */
  usedCells(columns: readonly number[], width: number): number[] {
    if (this.fields.some(({ role }) => role !== 'column')) return Array.from({ length: width }, (_, cell) => cell);
    return [...new Set(columns)].filter((column) => column !== NO_COLUMN && column < width);
  }

  /** Adds the row to the batch. It was read from the text between `start` and `end`. */
  deliver(names: readonly string[], columns: readonly number[], start: number, end: number): void {
    const { batch, fields, starts, ends } = this;
    const row = batch.rows++;
    batch.lines.set(row, TEXT, start, end);
    for (let i = 0; i < fields.length; i++) {
      const { role, cells, optional } = fields[i];
      const cell = columns[i];
      if (role !== 'column') cells.setText(row, JSON_TEXT, this.asJson(role, names));
      else if (cell === NO_COLUMN && optional) cells.set(row, ABSENT, 0, 0);
      else if (cell === NO_COLUMN || starts[cell] === ends[cell]) cells.setNull(row);
      else cells.set(row, TEXT, starts[cell], ends[cell]);
    }
  }

  /** Adds the text between `start` and `end` to the batch as a bad row. */
  refuse(start: number, end: number, fault: string): void {
    const { batch } = this;
    batch.reject(addEmptyRow(batch, this.fields, start, end), `${quoted(heap.toString('utf8', start, end))} ${fault}`);
  }

  private asJson(role: Field['role'], names: readonly string[]): string {
    const texts = this.texts().slice(0, names.length);
    if (role === 'cells') return JSON.stringify(texts);
    const members = texts.map((text, cell) => {
      const name = names[cell] !== '' && names.indexOf(names[cell]) === cell ? names[cell] : `col${cell + 1}`;
      const isNull = text === '' || this.nulls.includes(text);
      const typed = isNull ? 'null' : isPlainNumber(text) ? text : JSON.stringify(text);
      return `${JSON.stringify(name)}:${role === 'row' ? typed : JSON.stringify(text)}`;
    });
    return `{${members.join(',')}}`;
  }
}
