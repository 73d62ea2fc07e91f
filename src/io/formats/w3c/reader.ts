import { matchName, positionOf } from '../../../common/names';
import { counted } from '../../../common/text';
import type { Batch, Field } from '../../../kernel/batch';
import { heap } from '../../../kernel/instance';
import { NO_COLUMN } from '../bind-columns';
import {
  type Block,
  type BlockReader,
  type Consumed,
  commentOf,
  findLineEnd,
  isBlank,
  isLineEnd,
  nextLine,
  startsWith,
} from '../block';
import type { FormatReader, ReaderContext } from '../format';
import { textStart } from '../line-text';
import { MAX_SPLIT_ROWS, SplitRow } from '../split-row';
import { afterDirective, NO_DIRECTIVES, undoZeekEscapes } from './directives';
import { splitAtBlanks, splitAtByte } from './split';

const [HASH, TAB, BACKSLASH] = Buffer.from('#\t\\');
/** The column that joins `date` and `time`, which the format keeps apart. */
const TIMESTAMP = 'timestamp';
const ZEEK_START = Buffer.from('#separator');

function findColumn({ role, name, optional, isSupplied }: Field, names: readonly string[]): number {
  if (role !== 'column') return NO_COLUMN;
  if (names.includes(name)) return names.indexOf(name);
  const matches = optional && !isSupplied ? [] : matchName(name, names);
  if (matches.length === 1) return matches[0];
  return positionOf(name) < names.length ? positionOf(name) : NO_COLUMN;
}

/** Reads each line by the list of fields above it. A field that the list lacks is null. */
class W3cReader implements BlockReader {
  readonly byLines = true;
  private readonly row: SplitRow;
  private readonly comment: Buffer | undefined;
  private directives = NO_DIRECTIVES;
  /** The names that a job may use, and the column of each of its fields among them. */
  private offered: string[] = [];
  private columns: number[] = [];
  private usedCells: number[] = [];
  private timeCells: number[] | undefined;
  private nullWords: Buffer[] = [];
  private hasReportedFields = false;

  constructor(private readonly context: ReaderContext) {
    this.row = new SplitRow(context.batch, context.fields, context.options.nulls);
    this.comment = commentOf(context.options);
  }

  read({ start, end, limit }: Block, batch: Batch): Consumed {
    batch.reserve(MAX_SPLIT_ROWS);
    this.hasReportedFields = false;
    let at = start;
    let lines = 0;
    for (; at < limit && lines < MAX_SPLIT_ROWS; lines++) {
      const from = textStart(at);
      const to = findLineEnd(from, end);
      if (heap[from] === HASH) this.follow(from, to);
      else if (!isBlank(from, to) && !startsWith(from, this.comment)) this.readEntry(from, to, batch);
      at = nextLine(to, end);
    }
    return { end: at, lines };
  }

  skim({ start, end, limit }: Block): void {
    const bytes = heap.subarray(start, end);
    for (let found = bytes.indexOf(HASH); found >= 0; ) {
      let line = start + found;
      while (line > start && !isLineEnd(heap[line - 1])) line--;
      if (line >= limit) return;
      const lineEnd = findLineEnd(start + found, end);
      if (textStart(line) === start + found) this.follow(start + found, lineEnd);
      found = bytes.indexOf(HASH, lineEnd - start);
    }
  }

  private follow(start: number, end: number): void {
    const directives = afterDirective(heap.toString('utf8', start, end), this.directives);
    if (directives === this.directives) return;
    this.directives = directives;
    const { names, isZeek, unsetField, emptyField } = directives;
    const timeCells = [names.indexOf('date'), names.indexOf('time')];
    this.offered = timeCells.includes(-1) || names.includes(TIMESTAMP) ? names : [...names, TIMESTAMP];
    this.columns = this.context.fields.map((field) => findColumn(field, this.offered));
    this.timeCells = this.columns.includes(names.length) ? timeCells : undefined;
    this.usedCells = this.row.usedCells([...this.columns, ...(this.timeCells ?? [])], names.length);
    this.nullWords = (isZeek ? [unsetField, emptyField] : [unsetField]).map((word) => Buffer.from(word));
    this.hasReportedFields = false;
  }

  private readEntry(start: number, end: number, batch: Batch): void {
    const { row } = this;
    const { names } = this.directives;
    this.split(start, end);
    if (names.length === 0 || (row.count !== names.length && !this.context.options.ragged)) {
      const fault =
        names.length === 0
          ? 'comes before any #Fields line'
          : `has ${counted(row.count, 'field')}, but the list of fields above it names ${names.length}`;
      row.refuse(start, end, fault);
      return;
    }
    row.resize(names.length);
    for (const cell of this.usedCells) this.decode(cell);
    if (this.timeCells) this.addTimestamp(this.timeCells);
    row.deliver(names, this.columns, start, end);
    if (!this.hasReportedFields) this.reportFields(batch);
  }

  private split(start: number, end: number): void {
    const { row } = this;
    const { names, isZeek, separator } = this.directives;
    if (isZeek || separator !== ' ') {
      splitAtByte(start, end, separator.charCodeAt(0), !isZeek, row);
      return;
    }
    let tab = start;
    while (tab < end && heap[tab] !== TAB) tab++;
    if (tab < end) splitAtByte(start, end, TAB, true, row);
    // A tab may also be no more than one of the blanks, or stand in a string.
    if (tab < end && (row.count === names.length || row.count * 2 > names.length + 2)) return;
    splitAtBlanks(start, end, true, row);
  }

  private decode(cell: number): void {
    const { row } = this;
    for (const word of this.nullWords) if (row.is(cell, word)) row.clear(cell);
    if (this.directives.isZeek && row.holds(cell, BACKSLASH)) row.rewrite(cell, undoZeekEscapes(row.byteText(cell)));
  }

  private addTimestamp([dateCell, timeCell]: number[]): void {
    const { row } = this;
    const [date, time] = [row.byteText(dateCell), row.byteText(timeCell)];
    row.add(0, 0);
    if (date && time) row.rewrite(row.count - 1, `${date}T${time}${this.directives.zone}`);
  }

  private reportFields(batch: Batch): void {
    this.hasReportedFields = true;
    for (const [i, { role, name, optional, unless }] of this.context.fields.entries()) {
      if (this.columns[i] !== NO_COLUMN) batch.foundFields.add(name);
      else if (role !== 'column' || optional || (unless && findColumn(unless, this.offered) !== NO_COLUMN)) continue;
      else if (!batch.missedFields.has(name)) batch.missedFields.set(name, this.offered);
    }
  }
}

export const w3cReader = (context: ReaderContext): FormatReader => ({
  needsNoSample: true,
  open: ({ start }) => ({
    reader: new W3cReader(context),
    dataStart: start,
    timeColumn: startsWith(start, ZEEK_START) ? 'ts' : TIMESTAMP,
  }),
});
