import { counted, quoted } from '../../../common/text';
import type { Batch } from '../../../kernel/batch';
import { heap } from '../../../kernel/instance';
import {
  type Block,
  BlockError,
  type BlockReader,
  type Consumed,
  commentOf,
  findLineEnd,
  isBlank,
  nextLine,
  startsWith,
} from '../block';
import type { ReaderOptions } from '../reader-options';
import { MAX_SPLIT_ROWS, type SplitRow } from '../split-row';
import { decodeCell } from './cells';
import { ContinuedCell } from './continued-cells';
import { inAscii } from './drawing';
import { isCodeFence, isRuleOf, type TableStyle } from './head';
import { isPsqlMessage } from './psql-messages';
import type { TableSplitter } from './splitter';

/** A table, as its first lines describe it. */
export interface Table {
  style: TableStyle;
  names: string[];
  /** The column of each of the job's fields. */
  columns: number[];
  /** The rule under the header, with a character for each byte. */
  rule: string;
  /** Whether there is a rule under every row. */
  isGrid: boolean;
}

const FOOTER = /^(?:\(\d+ [^|)]+\)|\d+ rows? in set\b[^|]*|Empty set\b[^|]*)\s*$/;
/** The bytes that a footer, a message or a code fence can start with. */
const MARKS = new Set(Buffer.from('(`~0123456789ABCDEFGILMNOPRSTUVY'));
const RULE_BYTES = new Set(Buffer.from('+-=:| '));
const NEEDS_MORE = -1;

const lineText = (start: number, end: number): string => heap.toString('latin1', start, findLineEnd(start, end));

export class TableReader implements BlockReader {
  readonly byLines = true;
  private readonly usedCells: number[];
  private readonly comment: Buffer | undefined;

  constructor(
    private readonly table: Table,
    private readonly splitter: TableSplitter,
    private readonly row: SplitRow,
    private readonly options: ReaderOptions,
  ) {
    this.usedCells = row.usedCells(table.columns, table.names.length);
    this.comment = commentOf(options);
  }

  read(block: Block, batch: Batch): Consumed {
    batch.reserve(MAX_SPLIT_ROWS);
    let at = block.start;
    while (at < block.limit && batch.rows < MAX_SPLIT_ROWS) {
      const next = this.readRecord(at, block);
      if (next === NEEDS_MORE) break;
      at = next;
    }
    return { end: at };
  }

  private isRule(start: number, end: number): boolean {
    let at = start;
    while (at < end && (heap[at] > 0x7f || RULE_BYTES.has(heap[at]))) at++;
    if (at === start || heap[at] >= 32) return false;
    const text = heap.toString('latin1', start, at);
    return text === this.table.rule || isRuleOf(this.table.style, text);
  }

  private isDecoration(start: number, end: number): boolean {
    const { style, names } = this.table;
    // Under a header of one column, blanks are all that a null can look like.
    if (isBlank(start, end)) return names.length > 1 || (style === 'psql' ? start === end : style !== 'aligned');
    if (startsWith(start, this.comment)) return true;
    if (this.isRule(start, end)) return style !== 'aligned' || lineText(start, end) === this.table.rule;
    if (!MARKS.has(heap[start])) return false;
    const text = lineText(start, end);
    return isCodeFence(text) || (style !== 'aligned' && (FOOTER.test(text) || isPsqlMessage(text)));
  }

  /** A header is told from a row by what follows it. Gives undefined where the block is too short to tell. */
  private isHeaderBefore(next: number, { end, isLast }: Block): boolean | undefined {
    const { style, isGrid } = this.table;
    if (next === end) return isLast ? false : undefined;
    if (isGrid || !this.isRule(next, end)) return false;
    if (style === 'psql' || style === 'markdown') return true;
    const third = nextLine(next, end);
    if (third === end) return isLast ? false : undefined;
    return style === 'boxed' ? inAscii(lineText(third, end)).startsWith('|') : !/^ *Total\b/.test(lineText(third, end));
  }

  /** Gives the address of the next record. */
  private readRecord(start: number, block: Block): number {
    const { row, table } = this;
    let end = findLineEnd(start, block.end);
    if (this.isDecoration(start, end)) return nextLine(end, block.end);
    end = this.splitRecord(start, end, block);
    if (end === NEEDS_MORE) return NEEDS_MORE;
    const next = nextLine(end, block.end);
    const isHeader = this.isHeaderBefore(next, block);
    if (isHeader === undefined) return NEEDS_MORE;
    if (isHeader) this.checkHeader(start, end, lineText(next, block.end));
    else if (row.count === table.names.length || (this.options.ragged && row.count > 0)) {
      row.resize(table.names.length);
      for (const cell of this.usedCells) decodeCell(table.style, row, cell);
      row.deliver(table.names, table.columns, start, end);
    } else {
      const fault = `is not a row of the table, which has ${counted(table.names.length, 'column')}`;
      row.refuse(start, end, fault);
    }
    return next;
  }

  /** Splits a line, along with those that its cells go on in, and gives the end of the last. */
  private splitRecord(start: number, firstEnd: number, block: Block): number {
    const { row, splitter } = this;
    let cells: ContinuedCell[] | undefined;
    for (let [line, end] = [start, firstEnd]; ; end = findLineEnd(line, block.end)) {
      const next = nextLine(end, block.end);
      if (next === block.end && !block.isLast) return NEEDS_MORE;
      splitter.split(line, end);
      if (row.count !== splitter.width) return end;
      const continued = splitter.continuedCells(line, end, next, block.end);
      if (!cells && continued.length === 0) return end;
      cells ??= this.table.names.map(() => new ContinuedCell(splitter.drawing));
      for (const [i, cell] of cells.entries()) cell.add(splitter.withMargins(i, line, end), continued.includes(i));
      if (continued.length === 0) for (const [i, { text }] of cells.entries()) row.rewrite(i, text);
      else if (next === block.end) row.count = 0;
      if (continued.length === 0 || next === block.end) return end;
      line = next;
    }
  }

  private checkHeader(start: number, end: number, rule: string): void {
    const { row } = this;
    const { style, names } = this.table;
    for (let cell = 0; cell < row.count; cell++) decodeCell(style, row, cell);
    const isSame = row.count === names.length && row.texts().every((text, cell) => text === names[cell]);
    if (!isSame || (style === 'aligned' && rule !== this.table.rule)) {
      const header = quoted(heap.toString('utf8', start, end));
      throw new BlockError(
        start,
        `another table starts here, with the header ${header}; put each in a file of its own`,
      );
    }
  }
}
