import { NULL, NUMBER, STRING, TEXT } from '../../../common/cell-kinds';
import { TOPIC } from '../../../common/notes';
import { ByteBuilder } from '../../../common/records';
import { quoted } from '../../../common/text';
import type { Batch, Field } from '../../../kernel/batch';
import { Cells } from '../../../kernel/cells';
import { heap, kernel } from '../../../kernel/instance';
import type { JsonColumns } from '../../../kernel/json-columns';
import { BLANK_LINE } from '../../../kernel/layout';
import { Region } from '../../../kernel/region';
import {
  addEmptyRow,
  type Block,
  type BlockReader,
  BYTE_ORDER_MARK,
  type Consumed,
  findLineEnd,
  isBlank,
  LF,
  nextLine,
  startsWith,
} from '../block';
import { MAX_JSON_ROWS } from '../json/lines';

const BEFORE_KEY = Buffer.from('{"key":');
const BEFORE_VALUE = Buffer.from(',"value":');
const AFTER_VALUE = Buffer.from('}');
const MAX_JSON_BYTES = 1 << 20;
const SHOWN_BYTES = 200;

/** Rewrites a line as JSON. */
export interface PairParser {
  /** What a line should be. */
  readonly expected: string;
  readonly hasTypes: boolean;
  /** The key and then the value, or each element of a value that is a list. */
  readonly json: ByteBuilder;
  /** Where each of those ends. */
  readonly ends: number[];
  /** If not, the key is empty and the value is the record. */
  readonly isPair: boolean;
  /** Whether the key could as well run to a later separator. */
  readonly isAmbiguous: boolean;
  parse(start: number, end: number): boolean;
}

/** Reads Beam's KV text by way of JSON, which gives it paths into nested pairs and maps. */
export class KvLinesReader implements BlockReader {
  readonly byLines = true;
  private readonly json = new ByteBuilder();
  private readonly jsonBuffer = new Region();
  private readonly records = new Cells();
  /**
   * The line that the parser holds. A long list takes several batches, and its line is consumed with the last.
   * The line may move between them, so its places count from its first byte.
   */
  private held: { start: number; end: number; next: number; element: number } | undefined;

  constructor(
    private readonly parser: PairParser,
    private readonly fields: readonly Field[],
    private readonly columns: JsonColumns,
    private readonly comment: Buffer | undefined,
  ) {}

  open(): this {
    this.held = undefined;
    return this;
  }

  read({ start, end, limit }: Block, batch: Batch): Consumed {
    batch.reserve(MAX_JSON_ROWS);
    this.columns.activate();
    let at = start;
    if (this.held) at = this.emit(start, batch);
    else
      while (!this.held && at < end && at < limit && batch.rows < MAX_JSON_ROWS / 2) at = this.readLine(at, end, batch);

    const json = this.json.take();
    const address = this.jsonBuffer.copy(json);
    kernel.scanJsonLines(
      address,
      address + json.length,
      this.columns.root,
      this.records.reserve(batch.rows).address,
      batch.rows,
    );
    for (let row = 0; row < batch.rows; row++) {
      if (this.records.kind(row) === BLANK_LINE) this.records.setKind(row, NULL);
    }
    this.numberRecords(batch);
    this.columns.finish(batch, this.records, json.length);
    // KV text has no types, whatever the JSON made from it says.
    for (const { cells } of this.parser.hasTypes ? [] : this.fields) {
      for (let row = 0; row < batch.rows; row++)
        if (cells.kind(row) === NUMBER || cells.kind(row) === STRING) cells.setKind(row, TEXT);
    }
    return { end: at };
  }

  /** The elements of one line's list are one record. */
  private numberRecords(batch: Batch): void {
    const { lines } = batch;
    const records = batch.records();
    for (let row = 1; row < batch.rows; row++) {
      const goesOn = lines.start(row) === lines.start(row - 1) && this.records.kind(row - 1) !== NULL;
      if (goesOn) records[row] = records[row - 1];
    }
  }

  private readLine(lineStart: number, blockEnd: number, batch: Batch): number {
    const marked = heap[lineStart] === BYTE_ORDER_MARK[0] && startsWith(lineStart, BYTE_ORDER_MARK);
    const start = marked ? lineStart + BYTE_ORDER_MARK.length : lineStart;
    const end = findLineEnd(start, blockEnd);
    const next = nextLine(end, blockEnd);
    if (isBlank(start, end) || startsWith(start, this.comment)) return next;
    let trimmedEnd = end;
    while (isBlank(trimmedEnd - 1, trimmedEnd)) trimmedEnd--;
    if (this.parser.parse(start, trimmedEnd)) {
      if (this.parser.isAmbiguous) {
        const row = this.addBlankRow(batch, start, end);
        batch.note(TOPIC.ambiguousPair, row, heap.toString('utf8', start, Math.min(end, start + SHOWN_BYTES)));
        batch.drop(row);
      }
      this.held = { start: start - lineStart, end: end - lineStart, next: next - lineStart, element: 1 };
      return this.emit(lineStart, batch);
    }
    const reason = `${quoted(heap.toString('utf8', start, end))} is not ${this.parser.expected}; --from names another format`;
    batch.reject(this.addBlankRow(batch, start, end), reason);
    return next;
  }

  /** A row that only stands for its line, which may give no record. */
  private addBlankRow(batch: Batch, start: number, end: number): number {
    this.json.byte(LF);
    return addEmptyRow(batch, this.fields, start, end);
  }

  /** Adds the held line's records while there is space, and gives how far that has consumed the block. */
  private emit(line: number, batch: Batch): number {
    const held = this.held as NonNullable<typeof this.held>;
    const { json } = this;
    const { ends, isPair } = this.parser;
    const { bytes } = this.parser.json;
    for (; held.element < ends.length; held.element++) {
      if (batch.rows === MAX_JSON_ROWS || json.length > MAX_JSON_BYTES) return line;
      if (isPair) {
        json.append(BEFORE_KEY);
        json.append(bytes, 0, ends[0]);
        json.append(BEFORE_VALUE);
      }
      json.append(bytes, ends[held.element - 1], ends[held.element]);
      if (isPair) json.append(AFTER_VALUE);
      json.byte(LF);
      batch.lines.set(batch.rows++, TEXT, line + held.start, line + held.end);
    }
    this.held = undefined;
    return line + held.next;
  }
}
