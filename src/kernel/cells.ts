import { DIGIT_ZERO } from '../common/ascii';
import { NULL, NUMBER } from '../common/cell-kinds';
import { formatDouble } from '../common/decimal';
import { readText, writeText } from '../common/records';
import { heap, heapWords, kernel } from './instance';
import { BUFFER_TOO_SMALL, CELL_BYTES, CELL_WORDS } from './layout';
import { Arena, copyHeap, Region } from './region';

/** The kernel copies whole vectors. */
const VECTOR_BYTES = 16;
const LONGEST_WORD_TEXT = 10;
/** A sign, nineteen digits and a point. */
const LONGEST_SCALED_TEXT = 21;

const LONGEST_TIME_TEXT = 40;
const scratch = new Region();

/** One column of a batch: for each row, a kind and a span of bytes somewhere in kernel memory. */
export class Cells {
  address = 0;
  /** Holds the bytes that were made for this column rather than found in the input. */
  readonly arena = new Arena();
  private readonly region = new Region();

  /** Reserves space for so many rows, keeping the first `kept`. */
  reserve(rows: number, kept = 0): this {
    this.address = this.region.reserve(rows * CELL_BYTES, kept * CELL_BYTES);
    return this;
  }

  /** Reserves space for so many rows, and gives up the bytes that the last ones held. */
  reset(rows: number): this {
    this.arena.clear();
    return this.reserve(rows);
  }

  /** Shows another column's cells, from a row on, until the next `reserve`. */
  borrow(other: Cells, from = 0): void {
    this.address = other.address + from * CELL_BYTES;
  }

  copyFrom(other: Cells, rows: number): void {
    heap.copyWithin(this.reset(rows).address, other.address, other.address + rows * CELL_BYTES);
  }

  gatherFrom(other: Cells, rows: Int32Array): void {
    const from = other.address;
    kernel.gatherCells(from, rows.byteOffset, rows.length, this.reserve(rows.length).address);
  }

  start(row: number): number {
    return heapWords[(this.address >> 2) + row * CELL_WORDS];
  }

  end(row: number): number {
    return heapWords[(this.address >> 2) + row * CELL_WORDS + 1];
  }

  kind(row: number): number {
    return heapWords[(this.address >> 2) + row * CELL_WORDS + 2];
  }

  length(row: number): number {
    return this.end(row) - this.start(row);
  }

  totalLength(rows: number): number {
    return kernel.totalLength(this.address, rows);
  }

  bytes(row: number): Buffer {
    return heap.subarray(this.start(row), this.end(row));
  }

  text(row: number): string {
    return readText(heap, this.start(row), this.end(row));
  }

  /** Whether any of the first rows is of this kind. */
  holds(kind: number, rows: number): boolean {
    return (kernel.kindsOf(this.address, rows) & (1 << kind)) !== 0;
  }

  set(row: number, kind: number, start: number, end: number): void {
    const at = (this.address >> 2) + row * CELL_WORDS;
    heapWords[at] = start;
    heapWords[at + 1] = end;
    heapWords[at + 2] = kind;
  }

  setKind(row: number, kind: number): void {
    heapWords[(this.address >> 2) + row * CELL_WORDS + 2] = kind;
  }

  setNull(row: number): void {
    this.set(row, NULL, 0, 0);
  }

  /** Points at the same bytes as another cell. */
  setFrom(row: number, other: Cells, otherRow: number): void {
    this.set(row, other.kind(otherRow), other.start(otherRow), other.end(otherRow));
  }

  /** Takes a copy of bytes, so that the cell outlives them. */
  setCopy(row: number, kind: number, start: number, end: number): void {
    const copy = this.arena.take(end - start);
    copyHeap(copy, start, end);
    this.set(row, kind, copy, copy + end - start);
  }

  /** Puts copies of another column's first `count` cells behind the first `kept` of this one. */
  appendCopies(kept: number, source: Cells, count: number): void {
    const buffer = this.arena.take(source.totalLength(count) + VECTOR_BYTES);
    kernel.copyCells(source.address, count, this.reserve(kept + count, kept).address + kept * CELL_BYTES, buffer);
  }

  /** Gives the number of bytes. */
  setText(row: number, kind: number, text: string): number {
    const length = writeText(heap, this.arena.peek(text.length * 3), text);
    const start = this.arena.take(length);
    this.set(row, kind, start, start + length);
    return length;
  }

  /** Sets a finite number, or null for NaN. */
  setNumber(row: number, value: number): void {
    if ((value | 0) !== value || value < 0) {
      if (Number.isNaN(value)) this.setNull(row);
      else this.setText(row, NUMBER, formatDouble(value));
      return;
    }
    const end = this.arena.take(LONGEST_WORD_TEXT) + LONGEST_WORD_TEXT;
    let start = end;
    let rest = value | 0;
    do {
      const tens = (rest / 10) | 0;
      heap[--start] = DIGIT_ZERO + rest - tens * 10;
      rest = tens;
    } while (rest > 0);
    this.set(row, NUMBER, start, end);
  }

  /** Like `setNumber` for each row. */
  setNumbers(values: number[]): void {
    const doubles = scratch.doubles(values.length);
    doubles.set(values);
    heap.fill(0, this.address, this.address + values.length * CELL_BYTES);
    this.printDoubles(doubles);
  }

  /**
   * Prints the shortest decimal of each double, which must be in kernel memory. A row with NaN keeps its cell. With
   * `mayHaveExponent` the text is that of `String`, and otherwise that of `formatDouble`.
   */
  printDoubles({ byteOffset, length }: Float64Array, mayHaveExponent = false): void {
    this.arena.lend(kernel.boundPrintedDoubles(byteOffset, length), (buffer) =>
      kernel.printDoubles(byteOffset, length, mayHaveExponent, this.address, buffer),
    );
  }

  /** Prints integers in kernel memory with so many of their digits behind a point: 150 with two places is `1.50`. */
  printScaled({ byteOffset, length }: BigInt64Array, places: number): void {
    this.arena.lend(length * (LONGEST_SCALED_TEXT + places), (buffer) =>
      kernel.printScaled(byteOffset, length, places, this.address, buffer),
    );
  }

  /** Prints counts since 1970 in kernel memory as ISO times: of seconds with so many places, or of days if negative. */
  printTimes({ byteOffset, length }: BigInt64Array, places: number, isUtc: boolean): void {
    this.arena.lend(length * LONGEST_TIME_TEXT, (buffer) =>
      kernel.printTimes(byteOffset, length, places, isUtc, this.address, buffer),
    );
  }

  fill(rows: number, kind: number, start = 0, end = 0): void {
    for (let row = 0; row < rows; row++) this.set(row, kind, start, end);
  }
}

/** Turns columns into rows of encoded cells, end to end. */
export class RowEncoder {
  /** Where each row of the last call went. */
  readonly spans = new Cells();
  private readonly buffer = new Region();
  private readonly addresses = new Region();

  /** With `asKeys`, cells lose their types. `gap` bytes are left free before each row. */
  encode(columns: readonly Cells[], rows: number, asKeys: boolean, gap = 0): Cells {
    const { buffer, spans } = this;
    const addresses = this.addresses.reserve(columns.length * 4);
    for (let i = 0; i < columns.length; i++) heapWords[(addresses >> 2) + i] = columns[i].address;
    spans.reserve(rows);
    const least = rows * (gap + columns.length * (VECTOR_BYTES + 1));
    buffer.reserve(least);
    while (
      kernel.encodeRows(addresses, columns.length, rows, asKeys, gap, buffer.address, buffer.end, spans.address) ===
      BUFFER_TOO_SMALL
    ) {
      // Each attempt touches all of its buffer, so the next must be the last.
      const text = columns.reduce((bytes, cells) => bytes + cells.totalLength(rows), 0);
      buffer.reserve(Math.max(buffer.capacity + 1, text + least));
    }
    return spans;
  }
}
