import { isUtf8 } from 'node:buffer';
import { NULL, TEXT } from '../../../common/cell-kinds';
import { TOPIC } from '../../../common/notes';
import { quoted } from '../../../common/text';
import type { Batch, Field } from '../../../kernel/batch';
import { Cells } from '../../../kernel/cells';
import { heap, kernel } from '../../../kernel/instance';
import { ABSENT, NO_BYTE } from '../../../kernel/layout';
import { Region } from '../../../kernel/region';
import { encodingAdviser } from '../../codecs/encoding-advice';
import { bindColumns, MISSING_COLUMN, NO_COLUMN } from '../bind-columns';
import {
  addEmptyRow,
  afterNuls,
  type Block,
  BlockError,
  type BlockReader,
  BYTE_ORDER_MARK,
  type Consumed,
  commentOf,
  findLineEnd,
  isBlank,
  isBlankLine,
  isLineEnd,
  nextLine,
  type SumCheck,
  startsWith,
} from '../block';
import { afterBlanks, beforeBlanks } from '../line-text';
import type { ReaderOptions } from '../reader-options';
import { END_OF_DATA } from './backslash';
import type { Table } from './describe';
import { BACKTICK, isFence, rowCountIn } from './fence';
import { findRecord } from './find-record';
import { HeaderRepeats } from './header-repeats';
import { indexRows } from './index-rows';
import { HASH } from './preamble';
import { type Dialect, MAX_COLUMNS, type RowIndex, TOO_MANY_COLUMNS } from './row-index';
import { ColumnSumCheck } from './sum-check';
import { fillWholeRows } from './whole-rows';
import { ANOTHER_HEADER_ADVICE, describeComment, describeWidth } from './width-advice';

const OPEN_BRACKET = 0x28;

/** Reads CSV and its relatives, and plain lines as the dialect without a delimiter. */
export class DelimitedReader implements BlockReader {
  readonly byLines = true;
  private table: Table = { dialect: { delimiter: '', quote: '', trims: false }, dataStart: 0, notes: [] };
  private names: readonly string[] | undefined;
  private columns: number[] = [];
  private widths = { min: 1, max: MAX_COLUMNS };
  /** Whether each row has an empty cell after those that have names. */
  private endsEmpty = false;
  /** How many bytes from here on are empty lines or comments that a row is known to follow. */
  private fillerBeforeRow = 0;
  private readonly comment: Buffer | undefined;
  private readonly repeats = new HeaderRepeats();
  private readonly lastCells = new Cells();
  private readonly tallLines = new Cells();
  private readonly odd = new Region();

  constructor(
    private readonly fields: readonly Field[],
    private readonly options: ReaderOptions,
  ) {
    this.comment = commentOf(options);
  }

  /** Gives the columns that the job needs and the file lacks, which --ragged reads as null. */
  open(file: string, table: Table): string[] {
    const { fields, options } = this;
    const { header, dialect } = table;
    const names = table.columns ?? header?.names;
    this.fillerBeforeRow = 0;
    this.table = table;
    this.names = names;
    this.endsEmpty = table.extraCell === 'empty' && !options.ragged;
    const headerFault =
      header && !table.columns ? this.encodingFault(heap.subarray(header.start, header.end)) : undefined;
    this.columns = bindColumns(fields, names, file, options.ragged && table.mayLackColumns, headerFault);
    this.widths = this.allowedWidths();
    const repeated = options.verbatim ? [] : (header?.names ?? names ?? []);
    this.repeats.open(repeated, dialect.quote, table.extraCell === 'empty');
    if (header && headerFault && fields.some(({ role }) => role === 'row' || role === 'textRow'))
      throw new BlockError(header.start, headerFault());
    return fields.filter((_, i) => this.columns[i] === MISSING_COLUMN).map(({ name }) => name);
  }

  /** Words the fault only when asked, since the guess is slow and the job may use none of the names at fault. */
  private encodingFault(header: Buffer): (() => string) | undefined {
    if (isUtf8(header)) return undefined;
    const { encoding } = this.options;
    return () =>
      encoding
        ? `the header is not valid in --encoding ${encoding}`
        : `the header is not UTF-8; ${encodingAdviser(header)(header)}`;
  }

  private get dialect(): Dialect {
    return this.table.dialect;
  }

  /** What a row that is no record may start with, where its width would not give it away. */
  private get watchedByte(): number {
    const { isFenced, hasRowCount, widthBelowComments, header } = this.table;
    if (this.comment) return this.comment[0];
    if (widthBelowComments && !(header && widthBelowComments > 1 && !this.options.ragged)) return HASH;
    return isFenced ? BACKTICK : hasRowCount ? OPEN_BRACKET : NO_BYTE;
  }

  private allowedWidths(): { min: number; max: number } {
    const { names, columns } = this;
    if (this.options.ragged) return { min: 1, max: MAX_COLUMNS };
    if (!names) return { min: Math.max(0, ...columns) + 1, max: Math.max(MAX_COLUMNS, ...columns) + 1 };
    if (this.table.endsInText) return { min: names.length, max: MAX_COLUMNS };
    if (this.endsEmpty) return { min: names.length + 1, max: names.length + 1 };
    // Rows may lack the delimiter that the header ends in.
    return { min: names.length - Number(names.length > 1 && names.at(-1) === ''), max: names.length };
  }

  read(block: Block, batch: Batch): Consumed {
    const consumed = this.readRows(block, batch);
    this.fillerBeforeRow = Math.max(0, this.fillerBeforeRow - (consumed.end - block.start));
    return consumed;
  }

  private readRows(block: Block, batch: Batch): Consumed {
    const { start, end } = block;
    // These may hide a quote from the index or feign one, so they are passed before it is built.
    if (startsWith(start, BYTE_ORDER_MARK)) return { end: start + BYTE_ORDER_MARK.length };
    if (this.startsWithNul(start)) return { end: afterNuls(start, end) };
    if (startsWith(start, this.comment)) return { end: nextLine(start, end) };

    const index = indexRows(start, end, this.dialect);
    if (index.rows === 0) return this.refuseUnfinished(index, block, batch);
    let rows = this.blankIsNull ? this.rowsBeforeLastBlanks(index, block) : index.rows;
    if (rows === 0) return { end: block.isLast ? end : start };
    while (rows > 1 && index.rowStart(rows - 1) >= block.limit) rows--;

    batch.reserve(rows);
    batch.rows = rows;
    for (const row of index.survey(rows, this.widths, this.repeats, this.watchedByte, batch.lines, this.odd)) {
      if (this.handleOddRow(index, row, batch)) continue;
      batch.rows = rows = row;
      break;
    }
    if (this.endsEmpty) this.checkLastCells(index, batch);
    const innerLineEnds = index.lineEndsWithin(rows);
    if (innerLineEnds?.length !== 0) this.noteSwallowedRows(batch, innerLineEnds);
    for (const [i, field] of this.fields.entries()) {
      if (field.role !== 'column')
        fillWholeRows(
          field,
          (row) => this.textsOf(index, row, batch),
          rows,
          this.names ?? [],
          this.options.nulls ?? [],
        );
      else if (this.columns[i] === NO_COLUMN) field.cells.fill(rows, ABSENT);
      else if (this.columns[i] === MISSING_COLUMN) field.cells.fill(rows, NULL);
      else {
        index.extractColumn(this.columns[i], rows, field.cells, batch.arena);
        if (this.columns[i] !== this.restColumn) continue;
        for (let row = 0; row < rows; row++)
          if (index.width(row) > this.restColumn + 1) field.cells.set(row, TEXT, ...this.restOf(index, row, batch));
      }
    }
    return { end: index.rowStart(rows), lines: innerLineEnds && rows + innerLineEnds.length };
  }

  /** The column that takes the rest of the line, if one does. */
  private get restColumn(): number {
    return this.table.endsInText && this.names ? this.names.length - 1 : Number.NaN;
  }

  private restOf(index: RowIndex, row: number, { lines }: Batch): [start: number, end: number] {
    const end = beforeBlanks(lines.start(row), lines.end(row));
    return [afterBlanks(index.cellStart(row, this.restColumn), end), end];
  }

  private textsOf(index: RowIndex, row: number, batch: Batch): string[] {
    const texts = index.texts(row);
    if (texts.length > this.restColumn + 1)
      texts[this.restColumn] = heap.toString('utf8', ...this.restOf(index, row, batch));
    return texts;
  }

  findRecord(block: Block): number {
    return findRecord(block, this.dialect, (width) => this.fits(width));
  }

  checkSums(row: Buffer): SumCheck {
    return new ColumnSumCheck(row, this.dialect);
  }

  private startsWithNul(at: number): boolean {
    return heap[at] === 0 && this.dialect.delimiter !== '\0';
  }

  /** Under a header of one column, an empty line is all that a null can look like. */
  private get blankIsNull(): boolean {
    return (
      this.table.header !== undefined &&
      this.names?.length === 1 &&
      this.fields.length + this.dialect.delimiter.length > 0
    );
  }

  /** Empty lines are nulls only between rows, so those that end a block wait until a row is seen to follow. */
  private rowsBeforeLastBlanks(index: RowIndex, { start, end }: Block): number {
    const isFiller = (at: number): boolean =>
      startsWith(at, this.comment) ||
      isBlankLine(at, end) ||
      (!!this.table.isFenced && isFence(at, findLineEnd(at, end)));
    let { rows } = index;
    while (rows > 0 && isFiller(index.rowStart(rows - 1))) rows--;
    if (rows > 0) return rows;
    if (this.fillerBeforeRow === 0) {
      let at = start;
      while (at < end && isFiller(at)) at = nextLine(at, end);
      if (at === end) return 0;
      this.fillerBeforeRow = at - start;
    }
    return index.rows;
  }

  private fits(width: number): boolean {
    return width >= this.widths.min && width <= this.widths.max;
  }

  /** Deals with a block whose first record does not end properly. Reading goes on after the line that opened the quote. */
  private refuseUnfinished(index: RowIndex, { start, end, isLast }: Block, batch: Batch): Consumed {
    if (index.fault === 'too many cells') throw new BlockError(start, TOO_MANY_COLUMNS);
    if (!index.fault && !isLast) return { end: start };
    const lineEnd = findLineEnd(index.openCell, end);
    const fault = index.fault ? 'is never closed, or has text after its closing quote' : 'is never closed';
    const cell = quoted(heap.toString('utf8', index.openCell, Math.min(lineEnd, index.openCell + 400)));
    const isEscaped = this.dialect.backslash && !index.fault && !cell.slice(1, -1).includes(this.dialect.quote || '\n');
    const reason = isEscaped
      ? `the input ends in a backslash, after ${cell}`
      : `the quote that opens ${cell} ${fault}; --quote '' reads quotes as text, and --escape '\\' reads \\" as one`;
    batch.reserve(1);
    batch.reject(addEmptyRow(batch, this.fields, start, lineEnd), reason);
    return { end: nextLine(lineEnd, end), faultAt: index.openCell };
  }

  /** Drops, rejects or lets through a row that the kernel wondered about. False means that the batch must end before it. */
  private handleOddRow(index: RowIndex, row: number, batch: Batch): boolean {
    const start = batch.lines.start(row);
    const end = batch.lines.end(row);
    if (startsWith(start, BYTE_ORDER_MARK) || this.startsWithNul(start)) return false;
    if (startsWith(start, this.comment)) {
      if (!isLineEnd(heap[end]) || findLineEnd(start, end) < end) return false;
      batch.drop(row);
      return true;
    }
    const width = index.width(row);
    if (width > MAX_COLUMNS) {
      if (row === 0) throw new BlockError(start, TOO_MANY_COLUMNS);
      return false;
    }
    const keepsBlanks = !this.dialect.trims && this.dialect.delimiter !== ' ' && end > start && this.fits(width);
    if (width === 1 && !keepsBlanks && isBlank(start, end)) {
      if (!this.blankIsNull) batch.drop(row);
      return true;
    }
    if (width === 1 && this.isMarker(start, end)) {
      batch.drop(row);
      return true;
    }
    if (heap[start] === HASH && width !== (this.table.widthBelowComments ?? width)) {
      batch.reject(row, describeComment(batch.lines.text(row), this.table));
      return true;
    }
    const cells = (width > 1 && !this.options.verbatim) || !this.fits(width) ? index.texts(row) : [];
    const likeness = width > 1 && !this.options.verbatim ? this.likenessOf(cells, batch.lines.bytes(row)) : undefined;
    if (likeness === 'reordered') {
      if (row > 0) return false;
      const fault = `${quoted(batch.lines.text(row))} is the header again, in another order`;
      throw new BlockError(start, `${fault}; ${ANOTHER_HEADER_ADVICE}`);
    }
    // Where the others end in a delimiter, a row may do without it.
    const lacksOnlyEnd = this.endsEmpty && width === this.names?.length && cells.at(-1) !== '';
    if (likeness) {
      batch.note(likeness === 'same' ? TOPIC.repeatedHeader : TOPIC.bareDelimiters, row);
      batch.drop(row);
    } else if (!this.fits(width) && !lacksOnlyEnd) this.rejectWidth(cells, row, batch);
    return true;
  }

  /** Whether a line only marks where the data starts or ends. */
  private isMarker(start: number, end: number): boolean {
    if (heap[start] === OPEN_BRACKET && this.table.header && (this.table.hasRowCount || !this.fits(1)))
      return rowCountIn(heap.toString('latin1', start, Math.min(end, start + 64))) >= 0;
    if (isFence(start, end)) return this.table.isFenced || !this.fits(1);
    return !!this.dialect.backslash && heap.toString('latin1', start, Math.min(end, start + 3)) === END_OF_DATA;
  }

  private likenessOf(cells: string[], line: Buffer): 'empty' | 'same' | 'reordered' | undefined {
    if (cells.some((cell) => cell !== '')) return this.repeats.compare(cells);
    // A dump writes out its nulls.
    return this.dialect.backslash && line.includes('\\N') ? undefined : 'empty';
  }

  private rejectWidth(cells: string[], row: number, batch: Batch): void {
    batch.reject(row, describeWidth(batch.lines.text(row), cells, this.table, this.widths.min));
  }

  private checkLastCells(index: RowIndex, batch: Batch): void {
    const last = this.widths.max - 1;
    index.extractColumn(last, batch.rows, this.lastCells.reset(batch.rows), this.lastCells.arena);
    for (let row = 0; row < batch.rows; row++)
      if (this.lastCells.kind(row) !== NULL) this.rejectWidth(index.texts(row), row, batch);
  }

  private noteSwallowedRows(batch: Batch, innerLineEnds: Int32Array | undefined): void {
    const { delimiter, backslash } = this.dialect;
    const width = this.names?.length ?? 0;
    if (width < 2 || backslash || this.options.quote !== undefined || !/^[^ \x80-\uffff]$/.test(delimiter)) return;
    const tall = innerLineEnds && this.tallRows(batch, innerLineEnds);
    const [lines, rows] = tall ? [this.tallLines, tall.length] : [batch.lines, batch.rows];
    const next = (from: number): number =>
      kernel.findSwallowingRow(lines.address, from, rows, delimiter.charCodeAt(0), width);
    for (let row = next(0); row < rows; row = next(row + 1)) batch.note(TOPIC.swallowedRows, tall?.[row] ?? row);
  }

  /** Lists the rows of three lines or more, and puts their text in `tallLines`. */
  private tallRows(batch: Batch, innerLineEnds: Int32Array): number[] {
    const lines = this.tallLines.reserve(innerLineEnds.length);
    const rows: number[] = [];
    for (let i = 1; i < innerLineEnds.length; i++) {
      const row = innerLineEnds[i];
      const isSecond = row === innerLineEnds[i - 1] && (i === 1 || row !== innerLineEnds[i - 2]);
      if (isSecond) lines.setFrom(rows.push(row) - 1, batch.lines, row);
    }
    return rows;
  }
}
