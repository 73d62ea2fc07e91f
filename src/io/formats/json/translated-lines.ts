import { NULL, NUMBER, STRING, TEXT } from '../../../common/cell-kinds';
import { ByteBuilder } from '../../../common/records';
import { quoted } from '../../../common/text';
import type { Batch, Field } from '../../../kernel/batch';
import { Cells } from '../../../kernel/cells';
import { heap, kernel } from '../../../kernel/instance';
import { type JsonColumns, TOO_DEEP } from '../../../kernel/json-columns';
import { BLANK_LINE, MALFORMED_LINE } from '../../../kernel/layout';
import { Region } from '../../../kernel/region';
import {
  type Block,
  BlockError,
  type BlockReader,
  type Consumed,
  findLineEnd,
  isBlank,
  LF,
  nextLine,
  startsWith,
} from '../block';
import { textStart } from '../line-text';
import { MAX_JSON_ROWS } from './lines';

/** Writes the lines of a format as JSON objects. */
export interface Translator {
  /** Whether the format tells numbers from strings. */
  readonly hasTypes: boolean;
  /** Adds a line's object to `json`, or says what is wrong with the line, as in "has no key". */
  translate(start: number, end: number, json: ByteBuilder): string | undefined;
  /** Adds as many whole lines as the kernel can take, up to `maxRows` in the batch, and gives where it stopped. */
  translateUsual?(
    block: Pick<Block, 'start' | 'limit' | 'end'>,
    batch: Batch,
    maxRows: number,
    json: ByteBuilder,
  ): number;
}

/** Reads a format whose lines name their own fields by way of JSON, so that names are matched in the same way. */
export class TranslatedLinesReader implements BlockReader {
  readonly byLines = true;
  private readonly json = new ByteBuilder();
  private readonly jsonBuffer = new Region();
  private readonly records = new Cells();

  constructor(
    private readonly translator: Translator,
    private readonly fields: readonly Field[],
    private readonly columns: JsonColumns,
    private readonly comment: Buffer | undefined,
  ) {}

  read({ start, end, limit }: Block, batch: Batch): Consumed {
    const maxRows = batch.mostRows(MAX_JSON_ROWS);
    batch.reserve(maxRows);
    let at = start;
    let lines = 0;
    for (; at < limit && lines < maxRows; lines++) {
      if (this.translator.translateUsual && !this.comment) {
        const before = batch.rows;
        at = this.translator.translateUsual({ start: at, limit, end }, batch, maxRows, this.json);
        lines += batch.rows - before;
        if (at >= limit || lines >= maxRows) break;
      }
      const lineEnd = findLineEnd(at, end);
      this.translate(textStart(at), lineEnd, batch);
      at = nextLine(lineEnd, end);
    }
    this.fillColumns(batch);
    return { end: at, lines };
  }

  private translate(start: number, end: number, batch: Batch): void {
    if (isBlank(start, end) || startsWith(start, this.comment)) return;
    const { json } = this;
    const { length } = json;
    const fault = this.translator.translate(start, end, json);
    batch.lines.set(batch.rows++, TEXT, start, end);
    if (fault) {
      json.length = length;
      batch.reject(batch.rows - 1, `${quoted(heap.toString('utf8', start, end))} ${fault}`);
    }
    json.byte(LF);
  }

  private fillColumns(batch: Batch): void {
    const { columns, records } = this;
    const { rows, lines } = batch;
    const json = this.json.take();
    const address = this.jsonBuffer.copy(json);
    records.reserve(rows);
    columns.activate();
    const scanned = kernel.scanJsonLines(address, address + json.length, columns.root, records.address, rows);
    if (kernel.jsonTooDeep.value) throw new BlockError(lines.start(scanned - 1), TOO_DEEP);
    for (let row = 0; row < rows; row++) {
      if (records.kind(row) !== MALFORMED_LINE && records.kind(row) !== BLANK_LINE) continue;
      batch.reject(row, `${quoted(lines.text(row))} does not end in a valid JSON object`);
      records.setKind(row, NULL);
    }
    columns.finish(batch, records, json.length);
    if (this.translator.hasTypes) return;
    for (const { cells } of this.fields)
      for (let row = 0; row < rows; row++)
        if (cells.kind(row) === NUMBER || cells.kind(row) === STRING) cells.setKind(row, TEXT);
  }
}
