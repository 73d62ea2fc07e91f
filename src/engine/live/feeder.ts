import type { InputFile } from '../../io/files/paths';
import type { InputReader } from '../../io/read/input-reader';
import { LiveSource } from '../../io/read/live-source';
import { openSource, type Source, StreamSource } from '../../io/read/sources';
import type { Batch } from '../../kernel/batch';
import { readOptionsOf } from '../job';
import { adviseOnFiles } from '../scan/advice';
import { noStateError, showsValues } from '../scan/faults';
import { Scan } from '../scan/scan';
import { errorOf } from '../scan/scan-result';
import type { LiveRun } from './presenter';

/** A pipe that has been silent for this long has paused. */
export const PAUSE_MS = 50;
/** Each followed file keeps a reader, so all but the first few make do with small blocks. */
const FULL_READERS = 16;
const SMALL_BLOCK_BYTES = 15 << 10;

/** Reads the inputs of a live run. Each takes turns with the others, and with the results. */
export class Feeder {
  private readonly freeReaders: InputReader[] = [];
  private lastTurn = performance.now();
  private fileCount = 0;
  private readerCount = 0;

  /** Aborting `halt` ends all reading at its next turn. */
  constructor(
    private readonly live: LiveRun,
    private readonly add: (batch: Batch) => Promise<void>,
    private readonly halt: AbortSignal,
  ) {}

  /** How long it is since any input was worked on. */
  readonly quietMs = (): number => performance.now() - this.lastTurn;

  /** Reads one input after another, each to its end. */
  async readInOrder(inputs: readonly InputFile[]): Promise<void> {
    const { job, environment } = this.live.run;
    this.fileCount = inputs.length;
    for (const input of inputs) {
      const stream = input.size < 0 ? openSource(input, readOptionsOf(job), environment.standardInput) : undefined;
      await this.read(input, stream, PAUSE_MS);
    }
  }

  /** Reads the job's files as they grow, until it is halted. */
  async follow(): Promise<void> {
    const { followFiles } = await import('./follow-files');
    const options = readOptionsOf(this.live.run.job);
    await followFiles(this.live, this.halt, async (path, chunks, use) => {
      this.fileCount++;
      await this.read({ path, size: -1 }, new StreamSource(chunks, path, options), 0, use);
      this.fileCount--;
    });
  }

  private async read(
    input: InputFile,
    stream: Source | undefined,
    pauseMs: number,
    use?: (reader: InputReader) => void,
  ): Promise<void> {
    const { run, journal, turns } = this.live;
    const { batch } = run.thread.plan.columns;
    let endTurn = await turns.begin();
    const standAside = async <T>(waiting: Promise<T>): Promise<T> => {
      // Another input may use the batch meanwhile.
      const { file, suppliedColumns, timeColumn } = batch;
      this.lastTurn = performance.now();
      endTurn();
      try {
        return await waiting;
      } finally {
        this.lastTurn = performance.now();
        endTurn = await turns.begin();
        Object.assign(batch, { file, suppliedColumns, timeColumn }).foundFields.clear();
      }
    };
    const unlessHalted = async <T>(waiting: Promise<T>): Promise<T> => {
      const value = await standAside(waiting);
      this.halt.throwIfAborted();
      return value;
    };

    try {
      this.halt.throwIfAborted();
      // A reader's kernel memory is never freed, so each is used again.
      const reader = this.freeReaders.pop() ?? (await this.newReader());
      use?.(reader);
      const source = stream && new LiveSource(stream, pauseMs, unlessHalted);
      const giveWay = (): Promise<void> => unlessHalted(Promise.resolve());
      journal.files++;
      await this.drain(Scan.ofLiveInput(run.thread, { input, reader, source, whole: journal.whole, giveWay }));
      this.freeReaders.push(reader);
    } finally {
      endTurn();
    }
  }

  private newReader(): Promise<InputReader> {
    return this.live.run.thread.newInputReader(++this.readerCount > FULL_READERS ? SMALL_BLOCK_BYTES : undefined);
  }

  private async drain(scan: Scan): Promise<void> {
    const { run, journal } = this.live;
    const takesNoMore = (): boolean => false;
    journal.openScans.add(scan);
    for (let batch = await scan.next(takesNoMore); batch; batch = await scan.next(takesNoMore)) {
      if (showsValues(journal.report, run.job)) throw noStateError('there are no groups to watch');
      await this.add(batch);
    }
    journal.openScans.delete(scan);
    const { failure } = scan.result;
    if (!failure) return;
    // The rows before a bad one still close windows, wherever their batch began.
    const before = scan.rowsBeforeBadRow();
    if (before) await this.add(before);
    await journal.checkBadRows(false);
    throw errorOf(adviseOnFiles(failure, run.job, this.fileCount));
  }
}
