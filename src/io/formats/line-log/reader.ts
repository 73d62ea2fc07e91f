import { TEXT } from '../../../common/cell-kinds';
import { quoted } from '../../../common/text';
import type { Batch } from '../../../kernel/batch';
import { heap, kernel } from '../../../kernel/instance';
import { BLANK_LINE, MALFORMED_LINE } from '../../../kernel/layout';
import { type Block, type BlockReader, type Consumed, commentOf, startsWith } from '../block';
import type { FormatReader, ReaderContext, Sample } from '../format';
import { LogColumns } from './columns';
import type { LogSyntax } from './syntax';

const MAX_ROWS = 1 << 13;
const SHOWN_BYTES = 400;

/** Reads a log of one record on each line, which the kernel parses. */
class LogReader implements BlockReader {
  readonly byLines = true;

  constructor(
    private readonly syntax: LogSyntax,
    private readonly columns: LogColumns,
    private readonly comment: Buffer | undefined,
    private readonly file: Pick<Sample, 'modifiedMs'>,
  ) {}

  read({ start, limit }: Block, batch: Batch): Consumed {
    const { syntax, columns } = this;
    const { lines } = batch;
    batch.reserve(MAX_ROWS);
    do {
      syntax.beforeScan?.(batch, MAX_ROWS, this.file);
      const addresses = columns.reserve(MAX_ROWS);
      batch.rows = kernel.scanLog(syntax.format, start, limit, lines.address, MAX_ROWS, addresses, columns.width);
    } while (columns.widen(kernel.logWidth.value));
    if (this.comment || lines.holds(BLANK_LINE, batch.rows) || lines.holds(MALFORMED_LINE, batch.rows))
      for (let row = 0; row < batch.rows; row++) this.handleOddLine(row, batch);
    columns.finish(batch, kernel.logWidth.value);
    return { end: kernel.logLinesEnd.value, lines: batch.rows };
  }

  private handleOddLine(row: number, batch: Batch): void {
    const { lines } = batch;
    const kind = lines.kind(row);
    const start = lines.start(row);
    if (kind === BLANK_LINE || startsWith(start, this.comment)) batch.drop(row);
    else if (kind === MALFORMED_LINE) {
      const text = heap.toString('utf8', start, Math.min(lines.end(row), start + SHOWN_BYTES));
      const advice = text.startsWith('#') ? "--comment '#' skips such lines" : '--regex reads lines of another form';
      batch.reject(row, `${quoted(text)} is not ${this.syntax.description}; ${advice}`);
    }
    lines.setKind(row, TEXT);
  }
}

export function logReader({ batch, fields, options }: ReaderContext, syntax: LogSyntax): FormatReader {
  let columns: LogColumns | undefined;
  return {
    needsNoSample: true,
    open({ start, modifiedMs }) {
      columns ??= new LogColumns(syntax, fields, options.nulls ?? [], batch.file);
      return { reader: new LogReader(syntax, columns, commentOf(options), { modifiedMs }), dataStart: start };
    },
  };
}
