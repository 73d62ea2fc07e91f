import type { Batch } from '../../kernel/batch';
import { Watermark } from '../../ops/columns/watermark';
import { hasImpliedKey } from '../../ops/query';
import { markClosed } from '../../ops/windows';
import { unshapedResults } from '../results';
import { storedBytes } from '../scan/scan-result';
import type { Ending, LiveRun, Presenter } from './presenter';
import { windowKeysOf } from './settings';
import { WindowPrinter } from './window-printer';

const TICK_MS = 250;
/** Closed windows are printed after at least so many rows, however fast those come. */
const ROWS_AT_ONCE = 1 << 18;
/** Printing saves the open groups anew, so it also waits for a row for so many bytes of them. */
const OPEN_BYTES_PER_ROW = 16;

/** `--windows`: prints the groups of the windows that have closed, and forgets them. */
export class Windows implements Presenter {
  readonly intervalMs = TICK_MS;
  private readonly watermark: Watermark;
  private readonly printer: WindowPrinter;
  /** Which of the plan's keys holds the window. */
  private readonly keyIndex: number;
  private printedBefore = -Infinity;
  private rowsToWait = ROWS_AT_ONCE;

  constructor(private readonly live: LiveRun) {
    const { job, thread } = live.run;
    const [key] = windowKeysOf(job.query);
    this.keyIndex = job.query.keys.indexOf(key) + Number(hasImpliedKey(job.query));
    this.watermark = new Watermark(thread.plan.columns, key, job.live.latenessMs ?? 0);
    this.printer = new WindowPrinter(live, thread.plan.resultColumns[this.keyIndex].name);
  }

  async add(batch: Batch): Promise<void> {
    await this.live.groups.add(batch);
    this.watermark.advance(batch);
    this.rowsToWait -= batch.rows;
    if (this.rowsToWait <= 0 && this.hasClosed) await this.printClosed();
  }

  tick(quietMs: () => number): Promise<void> {
    const { run, turns, journal } = this.live;
    return turns.take(() => {
      if (quietMs() >= (run.job.live.idleMs ?? Infinity)) this.watermark.closeAll();
      return this.hasClosed ? this.printClosed() : journal.catchUp();
    });
  }

  /** Only the end of the input closes the open windows, which would otherwise pass for whole ones. */
  end(ending: Ending): Promise<void> {
    return this.live.turns.take(async () => {
      if (ending === 'complete') this.watermark.closeAll();
      if (ending !== 'failed' || this.hasClosed) await this.printClosed();
      if (ending !== 'failed') await this.printer.end();
    });
  }

  private get hasClosed(): boolean {
    return this.watermark.closedBefore > this.printedBefore;
  }

  private async printClosed(): Promise<void> {
    const { run, groups, journal } = this.live;
    await journal.catchUp();
    const { watermark, keyIndex } = this;
    const ranks = new Map(watermark.takeClosed().map((place, i) => [place, i * groups.nextRank]));
    const rankOf = (label: string): number | undefined => ranks.get(watermark.placeOf(label));
    const { kept, left } = await groups.mergePieces((aggregation) => markClosed(aggregation, keyIndex, rankOf));
    this.rowsToWait = Math.max(ROWS_AT_ONCE, storedBytes(kept) / OPEN_BYTES_PER_ROW);
    this.printedBefore = watermark.closedBefore;
    await this.printer.print(await unshapedResults(run, { ...journal.whole, pieces: left }));
  }
}
