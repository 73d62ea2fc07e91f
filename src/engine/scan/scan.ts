import type { Place } from '../../common/notes';
import { addFormatChoice, addMissedField, addNote } from '../../common/report';
import type { InputFile } from '../../io/files/paths';
import type { InputReader } from '../../io/read/input-reader';
import type { OpenedInput, RecordReader } from '../../io/read/record-reader';
import type { Source } from '../../io/read/sources';
import type { Batch } from '../../kernel/batch';
import { withSpiller } from '../memory/group-spiller';
import { BadRowLog } from './bad-rows';
import { addToReport } from './batch-report';
import type { Chunk, Work } from './chunks';
import type { ScanContext } from './context';
import { emptyScanResult, failureOf, type ScanResult } from './scan-result';

/** Says whether a scan is to go on with that chunk. */
export type TakesChunk = (chunk: number) => boolean;

/** Where a scan begins. Without an offset, the start of the chunk's first record is guessed, and must be checked later. */
export interface ScanStart {
  chunk: number;
  offset?: number;
}

/** One input of a live run, which may read several at once. */
export interface LiveInput {
  input: InputFile;
  reader: InputReader;
  /** Missing for a regular file that is read as it stands. */
  source?: Source;
  /** The report and the rejects, which all the run's inputs add to. */
  whole: ScanResult;
  /** Is called between blocks, when the batch is not in use. */
  giveWay(): Promise<void>;
}

/**
 * The one read loop: it gives batches that are ready to be grouped, from a chunk on, through as many as it may take.
 * A fault in the input ends it without a throw, since an earlier part of the input may hold an earlier one.
 */
export class Scan {
  /** Complete once `next` has given nothing. The groups are its caller's to add. */
  readonly result: ScanResult;
  /** The chunk that is being read. */
  chunk: number;
  readonly badRows: BadRowLog;
  private openInput = -1;
  private countedOffset = 0;
  private peeked: Batch | undefined;
  /** The rest of the block that was read last. */
  private parts: Iterator<Batch, undefined> | undefined;
  private isOver: boolean;

  private constructor(
    private readonly thread: ScanContext,
    private readonly input: InputReader,
    private readonly work: Work,
    private readonly start: ScanStart,
    private readonly live?: LiveInput,
  ) {
    this.chunk = start.chunk;
    this.isOver = work.chunks.length === 0;
    this.result = emptyScanResult({ chunk: start.chunk, offset: start.offset ?? work.chunks[start.chunk]?.start ?? 0 });
    if (live) Object.assign(this.result, { report: live.whole.report, rejects: live.whole.rejects });
    this.badRows = new BadRowLog(thread, this.result);
  }

  static async from(thread: ScanContext, work: Work, start: ScanStart): Promise<Scan> {
    return new Scan(thread, await thread.inputReader(), work, start);
  }

  static ofLiveInput(thread: ScanContext, live: LiveInput): Scan {
    return new Scan(
      thread,
      live.reader,
      { inputs: [live.input], chunks: [{ input: 0, start: 0 }] },
      { chunk: 0 },
      live,
    );
  }

  private get reader(): RecordReader {
    return this.input.records;
  }

  /** The next batch that has rows. It is valid until the next call. */
  async next(takes: TakesChunk): Promise<Batch | undefined> {
    const batch = await this.peek(takes);
    this.peeked = undefined;
    return batch;
  }

  /** Like `next`, but the batch is given again. */
  async peek(takes: TakesChunk): Promise<Batch | undefined> {
    try {
      while (!this.peeked && !this.isOver) {
        this.peeked = await this.readBatch();
        if (!this.peeked) this.endChunk(takes);
      }
    } catch (error) {
      this.fail(error);
    }
    if (this.isOver) await this.close();
    return this.peeked;
  }

  /** Where a record of the present batch stands. */
  placeOf(record: number): Place {
    return this.reader.placeOf(record);
  }

  /** Once a bad row has ended the scan: the rows before it in its batch, if there are any. */
  rowsBeforeBadRow(): Batch | undefined {
    const { batch } = this.thread.plan.columns;
    const { stoppedAt } = this.badRows;
    if (stoppedAt === undefined) return undefined;
    while (batch.rows > 0 && batch.recordOf(batch.rows - 1) >= stoppedAt) batch.rows--;
    return batch.rows > 0 ? batch : undefined;
  }

  /** Ends the scan at the chunk that is being read. */
  fail(error: unknown): void {
    this.isOver = true;
    this.peeked = undefined;
    this.result.failure = failureOf(error);
    this.result.end = { chunk: this.chunk, offset: 0 };
    try {
      this.input.confirmUnchanged();
    } catch (change) {
      // What looked like bad data may be the seam between two versions.
      this.result.failure = failureOf(change);
      this.result.report.badRows = undefined;
    }
  }

  async close(): Promise<void> {
    await this.input.close();
    this.badRows.flush();
  }

  /** Gives nothing at the end of the chunk. */
  private async readBatch(): Promise<Batch | undefined> {
    const chunk = this.work.chunks[this.chunk];
    if (chunk.input !== this.openInput) await this.open(chunk);
    for (;;) {
      const batch = await this.readOpenFile(chunk);
      const member = !batch && chunk.start === 0 && (await this.input.openNextMember());
      if (!member) return batch;
      this.countedOffset = 0;
      this.noteOpening(member);
    }
  }

  private async readOpenFile(chunk: Chunk): Promise<Batch | undefined> {
    const { thread } = this;
    const { report } = this.result;
    const { reader } = this;
    if (!reader.splittable && chunk.start > 0) return undefined;
    const limit = (reader.splittable ? chunk.end : undefined) ?? Infinity;
    for (let batch = await this.nextPart(limit); batch; batch = await this.nextPart(limit)) {
      addToReport(report, batch, reader);
      this.badRows.take(batch, reader);
      this.countBytes();
      await thread.yieldToEventLoop();
      if (batch.rows > 0) return batch;
    }
    this.countBytes();
    for (const [topic, note] of await reader.closingNotes(limit === Infinity)) addNote(report, topic, note);
    return undefined;
  }

  private async nextPart(limit: number): Promise<Batch | undefined> {
    const part = this.parts?.next().value;
    if (part) return part;
    if (this.live) await this.live.giveWay();
    const block = await this.input.next(limit);
    if (!block) return undefined;
    const { plan, job, spillStore } = this.thread;
    this.result.report.rows += block.rows + block.badRows.length;
    this.parts = plan.prepare(block, { account: spillStore, keepsRecordsWhole: job.badRows.skip });
    return this.parts.next().value;
  }

  private endChunk(takes: TakesChunk): void {
    const { reader, result } = this;
    const endsFile = !reader.splittable || this.work.chunks[this.chunk].end === undefined;
    result.end = { chunk: this.chunk + 1, offset: endsFile ? 0 : reader.offset };
    result.lastLines = reader.linesRead;
    this.isOver = !takes(this.chunk + 1);
    if (endsFile || this.isOver) this.input.confirmUnchanged();
    if (!this.isOver) this.chunk++;
  }

  private async open({ input, start }: Chunk): Promise<void> {
    const { result } = this;
    const { offset } = this.start;
    this.openInput = input;
    this.countedOffset = 0;
    const { inputs, chunks } = this.work;
    // If the only input is cut for threads but has to be decoded, the other threads find nothing to read.
    const hasSpareThread = start === 0 && inputs.length === 1 && chunks.length > 1;
    const opened = await this.input.open(inputs[input], { source: this.live?.source, hasSpareThread });
    const { reader } = this;
    result.withinFile = start > 0;
    if (start === 0) return this.noteOpening(opened);
    if (reader.splittable) await reader.enter(offset ?? start, offset !== undefined);
    result.start = { chunk: this.start.chunk, offset: reader.splittable ? reader.offset : 0 };
    this.countedOffset = reader.rawOffset;
  }

  private noteOpening({ choice, notes, foundColumns, missedColumns }: OpenedInput): void {
    const { report } = this.result;
    const { file } = this.thread.plan.columns.batch;
    addFormatChoice(report, { format: choice.format.name, reason: choice.reason, files: 1 });
    for (const [topic, note] of notes) addNote(report, topic, note);
    for (const name of foundColumns) report.foundFields.add(name);
    for (const [name, names] of missedColumns) addMissedField(report, name, { file, names });
  }

  private countBytes(): void {
    const bytes = this.reader.rawOffset - this.countedOffset;
    this.countedOffset += bytes;
    this.result.report.bytes += bytes;
    this.thread.countBytesRead(bytes);
  }
}

/** Groups all the rows of a scan. */
export function groupRows(thread: ScanContext, scan: Scan, takes: TakesChunk): Promise<ScanResult> {
  return withSpiller(thread, 0, async (spiller) => {
    const { result } = scan;
    try {
      for (let batch = await scan.next(takes); batch; batch = await scan.next(takes)) spiller.add(batch);
      if (result.failure) return result;
      result.rankLimit = spiller.aggregation.groups.nextRank;
      result.pieces = spiller.finish();
    } catch (error) {
      await scan.close();
      scan.fail(error);
    }
    return result;
  });
}
