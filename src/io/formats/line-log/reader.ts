import { TEXT } from '../../../common/cell-kinds';
import { RECORD_COLUMNS } from '../../../common/record-columns';
import { quoted } from '../../../common/text';
import type { Batch } from '../../../kernel/batch';
import type { Cells } from '../../../kernel/cells';
import { heap, kernel } from '../../../kernel/instance';
import { BLANK_LINE, MALFORMED_LINE } from '../../../kernel/layout';
import { MESSAGE_TIME } from '../../../kernel/log-layout';
import { type Block, type BlockReader, type Consumed, commentOf, nextLine, startsWith } from '../block';
import type { FormatReader, ReaderContext, Sample } from '../format';
import { isBlankByte } from '../line-text';
import { LogColumns } from './columns';
import type { LogSyntax } from './syntax';

const MAX_ROWS = 1 << 13;
const SHOWN_BYTES = 400;

const isIndented = (at: number, end: number): boolean => at < end && isBlankByte(heap[at]);

function afterIndented(start: number, end: number): number {
  let at = start;
  while (isIndented(at, end)) at = nextLine(at, end);
  return at;
}

/** Reads a log of one record on each line, which the kernel parses. */
class LogReader implements BlockReader {
  readonly byLines = true;
  readonly isSequential: boolean;
  private readonly followTimes: ((times: Cells, rows: number) => void) | undefined;

  constructor(
    private readonly syntax: LogSyntax,
    private readonly columns: LogColumns,
    private readonly comment: Buffer | undefined,
    private readonly file: Pick<Sample, 'modifiedMs'>,
    /** Set for a job that only counts what detection took for a log. A line of another form is a record then. */
    private readonly takesAnyLine: boolean,
  ) {
    this.followTimes = columns.cellsOf(MESSAGE_TIME) && syntax.followTimes?.();
    this.isSequential = this.followTimes !== undefined;
  }

  findRecord({ start, end }: Block): number {
    return this.syntax.continuedColumn === undefined ? start : afterIndented(start, end);
  }

  read(block: Block, batch: Batch): Consumed {
    const { syntax, columns } = this;
    const { start, end } = block;
    const goesOn = syntax.continuedColumn !== undefined;
    const limit = goesOn && block.limit > start ? afterIndented(nextLine(block.limit - 1, end), end) : block.limit;
    const { lines } = batch;
    batch.reserve(MAX_ROWS);
    do {
      syntax.beforeScan?.(batch, MAX_ROWS, this.file);
      const addresses = columns.reserve(MAX_ROWS);
      batch.rows = kernel.scanLog(syntax.format, start, limit, lines.address, MAX_ROWS, addresses, columns.width);
    } while (columns.widen(kernel.logWidth.value));
    let consumed = kernel.logLinesEnd.value;
    if (goesOn && (consumed === end ? !block.isLast && !block.isLive : isIndented(consumed, end))) {
      // The last record may go on in lines that were not scanned.
      let last = batch.rows - 1;
      while (last > 0 && isIndented(lines.start(last), end)) last--;
      if (last > 0 || batch.rows < MAX_ROWS)
        [batch.rows, consumed] = [last, last > 0 ? nextLine(lines.end(last - 1), end) : start];
    }
    if (goesOn && lines.holds(MALFORMED_LINE, batch.rows)) this.joinContinuedLines(batch);
    if (this.comment || lines.holds(BLANK_LINE, batch.rows) || lines.holds(MALFORMED_LINE, batch.rows))
      for (let row = 0; row < batch.rows; row++) this.handleOddLine(row, batch);
    this.followTimes?.(columns.cellsOf(MESSAGE_TIME) as Cells, batch.rows);
    columns.finish(batch, kernel.logWidth.value);
    return { end: consumed, lines: batch.rows };
  }

  private joinContinuedLines({ lines, rows }: Batch): void {
    const messages = this.columns.cellsOf(this.syntax.continuedColumn as number);
    for (let row = 0, next = 0; row < rows; row = next) {
      const isOrphan = isIndented(lines.start(row), lines.end(row));
      for (next = row + 1; next < rows && isIndented(lines.start(next), lines.end(next)); next++)
        lines.setKind(next, BLANK_LINE);
      if (isOrphan) lines.setKind(row, BLANK_LINE);
      if (next === row + 1 || lines.kind(row) !== TEXT) continue;
      const more = heap.toString('latin1', lines.end(row), lines.end(next - 1));
      const indent = /[ \t]+/.exec(more)?.[0] ?? '';
      const rest = Buffer.from(
        more
          .replaceAll('\r', '')
          .replaceAll(`\n${indent}`, '\n')
          .replace(/[ \t\n]+$/, ''),
        'latin1',
      );
      lines.set(row, TEXT, lines.start(row), lines.end(next - 1));
      if (!messages || rest.length === 0) continue;
      const message = Buffer.concat([messages.bytes(row), rest]);
      const at = messages.arena.take(message.length);
      messages.set(row, TEXT, at, at + message.copy(heap, at));
    }
  }

  private handleOddLine(row: number, batch: Batch): void {
    const { lines } = batch;
    const kind = lines.kind(row);
    const start = lines.start(row);
    if (kind === BLANK_LINE || startsWith(start, this.comment)) batch.drop(row);
    else if (kind === MALFORMED_LINE) {
      const text = heap.toString('utf8', start, Math.min(lines.end(row), start + SHOWN_BYTES));
      if (this.syntax.isMark?.(text)) batch.drop(row);
      const advice = text.startsWith('#') ? "--comment '#' skips such lines" : '--regex reads lines of another form';
      if (!this.takesAnyLine) batch.reject(row, `${quoted(text)} is not ${this.syntax.description}; ${advice}`);
    }
    lines.setKind(row, TEXT);
  }
}

export function logReader({ batch, fields, options, isNamed }: ReaderContext, syntax: LogSyntax): FormatReader {
  let columns: LogColumns | undefined;
  const takesAnyLine = !isNamed && fields.every(({ name, isSupplied }) => isSupplied && RECORD_COLUMNS.includes(name));
  return {
    needsNoSample: true,
    open({ start, modifiedMs }) {
      columns ??= new LogColumns(syntax, fields, options.nulls ?? [], batch.file);
      return {
        reader: new LogReader(syntax, columns, commentOf(options), { modifiedMs }, takesAnyLine),
        dataStart: start,
      };
    },
  };
}
