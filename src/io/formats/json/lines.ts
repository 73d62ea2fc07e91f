import { NULL } from '../../../common/cell-kinds';
import { quoted } from '../../../common/text';
import type { Batch } from '../../../kernel/batch';
import { heap, kernel } from '../../../kernel/instance';
import { type JsonColumns, TOO_DEEP } from '../../../kernel/json-columns';
import { BLANK_LINE, MALFORMED_LINE } from '../../../kernel/layout';
import { type Block, BlockError, type BlockReader, type Consumed, nextLine, startsWith } from '../block';
import { textStart } from '../line-text';
import { withEndMark } from './tokens';

export const MAX_JSON_ROWS = 1 << 13;

const SHOWN_BYTES = 400;

/** A message shows only the start of a long line, so it says where the damage is too. */
function describeMalformed(start: number, end: number): string {
  const shown = (from: number): string => heap.toString('utf8', from, Math.min(end, from + SHOWN_BYTES));
  const text = shown(start);
  const problem = `${quoted(text)} is not a valid JSON object`;
  const comment = /^(#|\/\/)/.exec(text)?.[0];
  if (comment) return `${problem}; --comment '${comment}' skips such lines`;
  const open = /^[ \t]*[{[]/.exec(text)?.[0];
  if (!open) return `${problem}; --from names another format`;
  const fault = withEndMark(end, () => kernel.skipJsonValue(start + open.length - 1)) || kernel.jsonFaultAt.value;
  if (fault >= end) return `${problem}: it breaks off; --from json reads objects of several lines`;
  return `${problem}: it goes wrong at ${quoted(shown(fault))}`;
}

/** Reads one JSON object or array from each line. */
export class JsonLinesReader implements BlockReader {
  readonly byLines = true;

  constructor(
    private readonly columns: JsonColumns,
    private readonly comment: Buffer | undefined,
  ) {}

  read({ start, end, limit }: Block, batch: Batch): Consumed {
    if (textStart(start) > start) return { end: textStart(start) };
    const { lines } = batch;
    batch.reserve(batch.mostRows(MAX_JSON_ROWS));
    this.columns.activate();
    batch.rows = kernel.scanJsonLines(
      start,
      Math.min(end, limit),
      this.columns.root,
      lines.address,
      batch.mostRows(MAX_JSON_ROWS),
    );
    let consumed = kernel.jsonLinesEnd.value;
    if (kernel.jsonTooDeep.value) {
      if (batch.rows === 1) throw new BlockError(start, TOO_DEEP);
      consumed = lines.start(--batch.rows);
    }
    if (lines.holds(BLANK_LINE, batch.rows) || lines.holds(MALFORMED_LINE, batch.rows)) {
      const marked = this.findMarkedLine(batch);
      if (marked < batch.rows) [batch.rows, consumed] = [marked, nextLine(lines.end(marked - 1), end)];
      for (let row = 0; row < batch.rows; row++) this.handleOddLine(row, batch);
    }
    this.columns.finish(batch, lines, consumed - start);
    return { end: consumed, lines: batch.rows };
  }

  /** The batch ends before a line that starts with a byte-order mark or NULs, so that the next read passes them. */
  private findMarkedLine({ lines, rows }: Batch): number {
    let row = 0;
    while (row < rows && !(lines.kind(row) === MALFORMED_LINE && textStart(lines.start(row)) > lines.start(row))) row++;
    return row;
  }

  private handleOddLine(row: number, batch: Batch): void {
    const { lines } = batch;
    const kind = lines.kind(row);
    if (kind !== BLANK_LINE && kind !== MALFORMED_LINE) return;
    if (kind === BLANK_LINE || startsWith(lines.start(row), this.comment)) batch.drop(row);
    else batch.reject(row, describeMalformed(lines.start(row), lines.end(row)));
    lines.setKind(row, NULL);
  }
}
