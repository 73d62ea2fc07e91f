import { type Place, PlacedError, TOPIC } from '../../common/notes';
import type { Batch, Field } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { CELL_BYTES } from '../../kernel/layout';
import type { InputFile } from '../files/paths';
import { BlockError, type BlockReader, type Seams } from '../formats/block';
import { requestedFormat } from '../formats/detect';
import { DEFAULT_MAX_RECORD, type ReadOptions } from '../formats/options';
import type { LineMatcher } from '../formats/regex/matcher';
import { BLOCK_BYTES, nextStride } from './block-size';
import { FileOpener } from './file-opener';
import { LineCounter } from './line-counter';
import type { OpenedInput, RecordReader, TopicNote } from './record-reader';
import { skipLine, skipStart, tooLong } from './sampling';
import { skimUpTo } from './skim';
import { nameOf, type Source } from './sources';
import { TotalsWatch } from './totals-row';
import { Utf8Check } from './utf8-check';
import { InputWindow } from './window';

interface FileTools {
  opener: FileOpener;
  matcher?: LineMatcher;
}

/** How far past a limit a block first reaches, for the record that straddles it. What lies beyond is scanned in vain. */
const OVERHANG_BYTES = 512;
/** More than a closing border or fence takes, after a file's last row. */
const TRAILER_BYTES = 1 << 10;

/** The time as it was listed, which every thread has and by which the cache names the file's entry. */
const modifiedMsOf = ({ stamp, size }: InputFile): number | undefined =>
  stamp && size >= 0 ? Number(stamp[2]) / 1e6 : undefined;

/** Reads the formats that are text, a block at a time. */
export class TextReader implements RecordReader {
  private readonly window: InputWindow;
  /** One for each list of fields that the supplier gives. */
  private readonly toolsByFields = new Map<readonly Field[], FileTools>();
  private matcher: LineMatcher | undefined;
  private readonly utf8: Utf8Check;
  private readonly totals: TotalsWatch;
  private readonly maxRecord: number;
  private source: Source | undefined;
  private reader!: BlockReader;
  private readonly lines = new LineCounter();
  private size = 0;
  /** How long a block to try first. */
  private stride = 0;
  private faultAt: number | undefined;

  constructor(
    protected readonly batch: Batch,
    fields: readonly Field[],
    protected readonly options: ReadOptions,
    private readonly blockBytes: number,
  ) {
    const columns = fields.filter(({ role }) => role === 'column').map(({ cells }) => cells);
    this.utf8 = new Utf8Check(columns.length < fields.length ? [...columns, batch.lines] : columns, options.encoding);
    this.window = new InputWindow(blockBytes);
    this.totals = new TotalsWatch(!!options.skipFooter);
    this.maxRecord = options.maxRecord ?? DEFAULT_MAX_RECORD;
  }

  get splittable(): boolean {
    const { byLines, seams, isSequential } = this.reader;
    return this.source?.seekable === true && !isSequential && (byLines || seams !== undefined);
  }

  get offset(): number {
    return this.window.offset;
  }

  get rawOffset(): number {
    return this.source?.seekable ? Math.min(this.window.offset, this.size) : (this.source?.rawBytes ?? 0);
  }

  get linesRead(): number {
    return this.lines.total;
  }

  async open(input: InputFile, source: Source, fields: readonly Field[]): Promise<OpenedInput> {
    const { window, options } = this;
    this.source = source;
    const { opener, matcher } = await this.toolsFor(fields);
    this.matcher = matcher;
    this.size = input.size;
    this.stride = this.blockBytes;
    this.utf8.open();
    window.open(source);
    this.lines.restart(await skipStart(window, options.skipLines ?? 0), false);
    try {
      const { opened, choice } = await opener.open(window, nameOf(input), modifiedMsOf(input));
      const { reader, dataStart, mayHaveTotals = true, foundColumns = [], missedColumns = new Map() } = opened;
      this.lines.beginBlock(window.start);
      this.reader = reader;
      this.batch.timeColumn = opened.timeColumn ?? choice.format.timeColumn;
      const notes = (opened.notes ?? []).map(
        ({ topic, at, text }): TopicNote => [topic, { ...this.placeAt(at), text, count: 1 }],
      );
      this.lines.inBlock = kernel.countLines(window.start, dataStart);
      window.consumeTo(dataStart);
      this.totals.open(mayHaveTotals ? { source, reader, dataOffset: window.offset, size: input.size } : undefined);
      return { choice, notes, foundColumns, missedColumns };
    } catch (error) {
      this.lines.beginBlock(window.start);
      throw this.placed(error);
    }
  }

  async enter(offset: number, exact: boolean): Promise<void> {
    const { window } = this;
    this.lines.restart(0, true);
    if (offset <= window.offset) return;
    if (this.reader.seams) return this.enterAtSeam(this.reader.seams, offset, exact);
    await skimUpTo(window, offset, this.reader, this.maxRecord);
    window.open(this.source as Source, exact ? offset : offset - 1);
    if (exact) return;
    await skipLine(window);
    await window.fill(BLOCK_BYTES);
    const end = window.wholeLinesEnd(BLOCK_BYTES);
    window.consumeTo(this.reader.findRecord?.({ start: window.start, end, limit: end, isLast: false }) ?? window.start);
  }

  async next(limit: number): Promise<boolean> {
    const { window, maxRecord } = this;
    const left = limit - window.offset;
    if (left <= 0 && (this.reader.seams?.isAtSeam() ?? true)) return false;
    for (let size = left > 0 ? Math.min(this.stride, left + OVERHANG_BYTES) : this.stride; ; ) {
      this.lines.beginBlock(window.start);
      if (this.readBlock(size, limit)) {
        if (this.matcher) await this.matcher.apply(this.batch).catch((error) => Promise.reject(this.placed(error)));
        return true;
      }
      if (window.isLast && size >= window.length) return false;
      const tried = Math.min(size, window.length);
      if (tried > maxRecord + 2)
        throw this.placed(
          tooLong(window.start, maxRecord, this.reader.byLines && window.wholeLinesEnd(tried) > window.start),
        );
      if (tried === size) size = Math.min(size * 2, maxRecord + 4);
      await window.fill(size > this.blockBytes ? size : Math.min(size, window.length + 1));
    }
  }

  fillLines(cells: Cells): void {
    const { lines, rows } = this.batch;
    heap.copyWithin(cells.address, lines.address, lines.address + rows * CELL_BYTES);
  }

  finishBatch(): void {
    const { window, batch } = this;
    const { blockStart } = this.lines;
    this.utf8.check(batch, blockStart, Math.max(window.start, batch.rows > 0 ? batch.lines.end(batch.rows - 1) : 0));
    batch.compact();
    // The last row that matches need not be the file's last.
    if (!this.matcher) this.totals.watch(batch, blockStart, window.start, (record) => this.placeOf(record));
  }

  placeOf(record: number): Place {
    return this.placeAt(this.faultAt ?? this.batch.lines.start(record));
  }

  textOf(record: number): Buffer {
    return this.batch.lines.bytes(record);
  }

  async closingNotes(isWholeRest: boolean): Promise<TopicNote[]> {
    const { window } = this;
    const notes = await this.noteOnTotalsRow();
    if (!isWholeRest || !window.endsMidLine || !this.reader.byLines || !this.source?.mayGrow) return notes;
    const lastLine = { file: this.batch.file, line: this.linesRead, relative: this.lines.relative };
    return [...notes, [TOPIC.unfinishedLine, { ...lastLine, text: '', count: 1 }]];
  }

  private async noteOnTotalsRow(): Promise<TopicNote[]> {
    const { window, totals } = this;
    if (!totals.hasSuspect) return [];
    await window.fill(TRAILER_BYTES);
    const isAtEnd = window.isLast && window.length < TRAILER_BYTES;
    const note = isAtEnd && (await totals.conclude(heap.toString('latin1', window.start, window.end)));
    return note ? [note] : [];
  }

  protected placeAt(address: number): Place {
    return { file: this.batch.file, line: this.lines.lineAt(address), relative: this.lines.relative };
  }

  private async toolsFor(fields: readonly Field[]): Promise<FileTools> {
    const { options, toolsByFields } = this;
    const known = toolsByFields.get(fields);
    if (known) return known;
    let matcher: LineMatcher | undefined;
    if (options.regex !== undefined) {
      const { LineMatcher } = await import('../formats/regex/matcher');
      const isPlainLines = requestedFormat(options)?.name === 'lines';
      matcher = new LineMatcher(options.regex, fields, isPlainLines, options.nulls ?? []);
    }
    const tools = { opener: new FileOpener(this.batch, matcher?.otherFields ?? fields, options), matcher };
    toolsByFields.set(fields, tools);
    return tools;
  }

  private async enterAtSeam(seams: Seams, offset: number, exact: boolean): Promise<void> {
    const { window } = this;
    const source = this.source as Source;
    window.open(source, offset - 1);
    await window.fill(BLOCK_BYTES);
    if (window.length === 0) return window.open(source, offset);
    window.consumeTo(exact ? window.start + 1 : seams.find(window.start, window.end));
    seams.enterAfter(heap[window.start - 1]);
  }

  private placed(error: unknown): unknown {
    return error instanceof BlockError ? new PlacedError(this.placeAt(error.at), error.message) : error;
  }

  private readBlock(size: number, limit: number): boolean {
    const { window, reader, batch } = this;
    const { start } = window;
    const end = reader.byLines ? window.wholeLinesEnd(size) : Math.min(start + size, window.end);
    const isLast = window.isLast && end === window.end;
    if (end === start && (reader.byLines || !isLast)) return false;
    const block = {
      start,
      end,
      limit: window.addressOf(limit, end),
      isLast,
      isLive: this.source?.pauses !== undefined,
    };
    batch.begin(start, end);
    try {
      const consumed = reader.read(block, batch);
      if (consumed.end === start && batch.rows === 0) return false;
      if (consumed.end - start > this.maxRecord) this.checkLengths(batch);
      this.lines.inBlock = consumed.lines ?? kernel.countLines(start, consumed.end);
      this.faultAt = consumed.faultAt;
      window.consumeTo(consumed.end);
      this.stride = nextStride(this.stride, block, consumed.end - start, this.blockBytes);
    } catch (error) {
      throw this.placed(error);
    }
    return true;
  }

  private checkLengths({ lines, rows }: Batch): void {
    for (let row = 0; row < rows; row++)
      if (lines.length(row) > this.maxRecord) throw tooLong(lines.start(row), this.maxRecord);
  }
}
