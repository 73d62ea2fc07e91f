import { type Note, type Place, PlacedError } from '../../common/notes';
import type { Batch, Field } from '../../kernel/batch';
import { heap, kernel } from '../../kernel/instance';
import type { InputFile } from '../files/paths';
import { BlockError, type BlockReader, type Seams } from '../formats/block';
import { type Choice, requestedFormat } from '../formats/detect';
import { DEFAULT_MAX_RECORD, type ReadOptions } from '../formats/options';
import type { LineMatcher } from '../formats/regex/matcher';
import { BLOCK_BYTES, nextStride } from './block-size';
import { ColumnSupplier } from './column-supplier';
import { FileOpener } from './file-opener';
import { LineCounter } from './line-counter';
import { RecordColumns } from './record-columns';
import { skipLine, skipStart, tooLong } from './sampling';
import { skimUpTo } from './skim';
import { nameOf, openSource, type Source, type StandardInput } from './sources';
import { TotalsWatch } from './totals-row';
import { Utf8Check } from './utf8-check';
import { InputWindow } from './window';

/** What a job wants of its input, and the batch to put it in. */
export interface Request {
  batch: Batch;
  fields: readonly Field[];
  usesLines: boolean;
  /** Whether what is read goes into state that outlives the reader. */
  savesState?: boolean;
}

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

/** Reads inputs one after the other, from any record to any other, a batch at a time. */
export class InputReader {
  /** What detection has to say about the open file. */
  openingNotes: [topic: string, note: Note][] = [];
  /** The job's columns that the open file's header has. */
  foundColumns: readonly string[] = [];
  /** Those that it lacks, and the names that it has instead. */
  missedColumns: ReadonlyMap<string, string[]> = new Map();
  /** The open file's format, and why it was chosen. */
  choice!: Choice;

  private readonly window: InputWindow;
  private readonly supplier: ColumnSupplier;
  private readonly records: RecordColumns;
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

  constructor(
    private readonly request: Request,
    private readonly options: ReadOptions,
    private readonly standardInput?: StandardInput,
    private readonly blockBytes = BLOCK_BYTES,
  ) {
    const columns = request.fields.filter((field) => field.role === 'column');
    this.records = new RecordColumns(request.batch, request.savesState ?? false);
    const builtIn = this.records.columns.filter(({ name }) => !options.ownColumns?.includes(name));
    this.supplier = new ColumnSupplier(request.batch, request.fields, builtIn);
    const usesLines = request.usesLines || columns.length < request.fields.length;
    this.utf8 = new Utf8Check(
      [...columns.map(({ cells }) => cells), ...(usesLines ? [request.batch.lines] : [])],
      options.encoding,
    );
    this.window = new InputWindow(blockBytes);
    this.totals = new TotalsWatch(!!options.skipFooter);
    this.maxRecord = options.maxRecord ?? DEFAULT_MAX_RECORD;
  }

  /** Whether the open file can be entered in the middle. */
  get splittable(): boolean {
    return this.source?.seekable === true && (this.reader.byLines || this.reader.seams !== undefined);
  }

  /** The position of the next record in a splittable file. */
  get offset(): number {
    return this.window.offset;
  }

  /** How far into the stored bytes the reader has come. */
  get rawOffset(): number {
    return this.source?.seekable ? Math.min(this.window.offset, this.size) : (this.source?.rawBytes ?? 0);
  }

  /** The lines up to the end of the current batch: from the file's start, or from where `enter` went in. */
  get linesRead(): number {
    return this.lines.total;
  }

  /** Once the file is read: its last line, if that may be half written. */
  get unfinishedLine(): Note | undefined {
    if (!this.window.endsMidLine || !this.reader.byLines || !this.source?.mayGrow) return undefined;
    return { file: this.request.batch.file, line: this.linesRead, relative: this.lines.relative, text: '', count: 1 };
  }

  /** Opens a file and stops before its first record. With a spare thread, that one does any decoding. */
  async open(
    input: InputFile,
    { source, hasSpareThread }: { source?: Source; hasSpareThread?: boolean } = {},
  ): Promise<void> {
    await this.close();
    const { window, options } = this;
    this.records.startFile();
    const { opener, matcher } = await this.toolsFor(this.supplier.open(input.path));
    this.matcher = matcher;
    this.request.batch.file = nameOf(input);
    this.size = input.size;
    this.source = source ?? openSource(input, options, this.standardInput, hasSpareThread);
    this.stride = this.blockBytes;
    this.foundColumns = [];
    this.utf8.open();
    window.open(this.source);
    this.lines.restart(await skipStart(window, options.skipLines ?? 0), false);
    try {
      const { opened, choice } = await opener.open(window, nameOf(input), modifiedMsOf(input));
      const { reader, dataStart, notes = [], mayHaveTotals = true } = opened;
      this.lines.beginBlock(window.start);
      this.supplier.keepOwnFields();
      this.reader = reader;
      this.choice = choice;
      this.request.batch.timeColumn = opened.timeColumn ?? choice.format.timeColumn;
      this.foundColumns = opened.foundColumns ?? [];
      this.missedColumns = opened.missedColumns ?? new Map();
      this.openingNotes = notes.map(({ topic, at, text, count }) => [topic, { ...this.placeOf(at), text, count }]);
      this.lines.inBlock = kernel.countLines(window.start, dataStart);
      window.consumeTo(dataStart);
      this.totals.open(
        mayHaveTotals ? { source: this.source, reader, dataOffset: window.offset, size: input.size } : undefined,
      );
    } catch (error) {
      this.lines.beginBlock(window.start);
      throw this.placed(error);
    }
  }

  /** Goes to a record: the one at `offset` if that is `exact`, else the likeliest first one at or after it. */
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

  /** The next records that start before the position `limit`, if there are any. The batch is reused. */
  async next(limit: number): Promise<Batch | undefined> {
    const { window, maxRecord } = this;
    const left = limit - window.offset;
    if (left <= 0 && (this.reader.seams?.isAtSeam() ?? true)) return undefined;
    for (let size = left > 0 ? Math.min(this.stride, left + OVERHANG_BYTES) : this.stride; ; ) {
      this.lines.beginBlock(window.start);
      if (this.readBlock(size, limit)) return this.finishBatch(this.request.batch);
      if (window.isLast && size >= window.length) return undefined;
      const tried = Math.min(size, window.length);
      if (tried > maxRecord + 2)
        throw this.placed(
          tooLong(window.start, maxRecord, this.reader.byLines && window.wholeLinesEnd(tried) > window.start),
        );
      if (tried === size) size = Math.min(size * 2, maxRecord + 4);
      await window.fill(size > this.blockBytes ? size : Math.min(size, window.length + 1));
    }
  }

  /** Once `next` has given nothing: the note on the file's last row, if that was read here and looks like totals. */
  async findTotalsRow(): Promise<[topic: string, note: Note] | undefined> {
    const { window, totals } = this;
    if (!totals.hasSuspect) return undefined;
    await window.fill(TRAILER_BYTES);
    const isAtEnd = window.isLast && window.length < TRAILER_BYTES;
    return isAtEnd ? totals.conclude(heap.toString('latin1', window.start, window.end)) : undefined;
  }

  /** The place of an address in the current batch. Asking in ascending order is quickest. */
  placeOf(address: number): Place {
    return { file: this.request.batch.file, line: this.lines.lineAt(address), relative: this.lines.relative };
  }

  bytesAt(start: number, end: number): Buffer {
    return heap.subarray(start, end);
  }

  /** Throws if the open file has been truncated or rewritten. */
  confirmUnchanged(): void {
    this.source?.confirmUnchanged();
  }

  async close(): Promise<void> {
    const { source } = this;
    this.source = undefined;
    await source?.close();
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
    const tools = { opener: new FileOpener(this.request.batch, matcher?.otherFields ?? fields, options), matcher };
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
    return error instanceof BlockError ? new PlacedError(this.placeOf(error.at), error.message) : error;
  }

  private readBlock(size: number, limit: number): boolean {
    const { window, reader } = this;
    const { batch } = this.request;
    const { start } = window;
    const end = reader.byLines ? window.wholeLinesEnd(size) : Math.min(start + size, window.end);
    const isLast = window.isLast && end === window.end;
    if (end === start && (reader.byLines || !isLast)) return false;
    const block = { start, end, limit: window.addressOf(limit, end), isLast };
    batch.begin(start, end);
    try {
      const consumed = reader.read(block, batch);
      if (consumed.end === start && batch.rows === 0) return false;
      if (consumed.end - start > this.maxRecord) this.checkLengths(batch);
      this.lines.inBlock = consumed.lines ?? kernel.countLines(start, consumed.end);
      window.consumeTo(consumed.end);
      this.stride = nextStride(this.stride, block, consumed.end - start, this.blockBytes);
    } catch (error) {
      throw this.placed(error);
    }
    return true;
  }

  /** Leaves out the rows of the block just read that do not match `--regex`, or are not UTF-8. */
  private async finishBatch(batch: Batch): Promise<Batch> {
    const { window, matcher } = this;
    const { blockStart } = this.lines;
    if (matcher) await matcher.apply(batch).catch((error) => Promise.reject(this.placed(error)));
    this.supplier.prepareBuiltIns(this.choice.format.name === 'lines');
    this.utf8.check(batch, blockStart, Math.max(window.start, batch.rows > 0 ? batch.lines.end(batch.rows - 1) : 0));
    batch.compact();
    this.records.countBatch();
    this.supplier.fill();
    // The last row that matches need not be the file's last.
    if (!matcher) this.totals.watch(batch, blockStart, window.start, (at) => this.placeOf(at));
    return batch;
  }

  private checkLengths({ lines, rows }: Batch): void {
    for (let row = 0; row < rows; row++)
      if (lines.length(row) > this.maxRecord) throw tooLong(lines.start(row), this.maxRecord);
  }
}
