import { withoutControls } from '../../common/descriptors';
import { createSha256 } from '../../common/node-sha256';
import type { Stored } from '../../common/spill-store';
import type { Part, Sink } from '../../io/output/write';
import type { Batch } from '../../kernel/batch';
import { describes } from '../../ops/describe/summary';
import { printDescription } from '../describe/print';
import { printResults } from '../output/print';
import { groupedResults } from '../results';
import type { Ending, LiveRun, Presenter } from './presenter';

const BLANK_LINE = Buffer.from('\n');

/** A result as text that waits in the thread's spill store, since only all of it shows whether it has changed. */
interface Printout {
  writes: { sink: Sink; part: Part; stored: Stored }[];
  digest: string;
  /** What a table left out to fit the screen. */
  cutNote?: string;
}

/** `--every`: gives the whole result so far. */
export class Every implements Presenter {
  private shownDigest: string | undefined;
  private shownRows: number;

  constructor(
    private readonly live: LiveRun,
    readonly intervalMs: number,
  ) {
    const { run, destination } = live;
    // Where a result replaces the last, even that of empty files is worth showing.
    this.shownRows = run.job.live.follow && (destination.isReplaced || this.redraw) ? -1 : 0;
  }

  add(batch: Batch): Promise<void> {
    return this.live.groups.add(batch);
  }

  async tick(): Promise<void> {
    const { journal, turns } = this.live;
    if (journal.report.rows !== this.shownRows) await this.give();
    else await turns.take(() => journal.catchUp());
  }

  async end(ending: Ending): Promise<void> {
    if (ending === 'failed') return;
    if (this.shownDigest === undefined || this.live.journal.report.rows !== this.shownRows) await this.give();
  }

  private get redraw() {
    const { job, environment } = this.live.run;
    return job.output.target ? undefined : environment.redraw;
  }

  private async give(): Promise<void> {
    const { turns, journal, run } = this.live;
    let fresh = await turns.take(async () => {
      this.shownRows = journal.report.rows;
      const printout = await this.print();
      const { shownDigest } = this;
      this.shownDigest = printout.digest;
      if (printout.digest === shownDigest) return undefined;
      if (this.redraw) return this.frameOf(printout);
      await this.publish(printout, shownDigest === undefined);
      return undefined;
    });
    if (!fresh) return;
    // Outside the turn, since the screen may first wait for a drawing of its own, which takes one.
    await this.redraw?.(async () => {
      const { text, cutNote } = fresh ?? (await turns.take(async () => this.frameOf(await this.print())));
      fresh = undefined;
      if (cutNote) run.environment.noteCut?.(cutNote);
      return text;
    });
  }

  private async print(): Promise<Printout> {
    const { run, groups, journal, destination } = this.live;
    await journal.catchUp();
    const whole = { ...journal.whole, pieces: (await groups.mergePieces()).kept };
    const writes: Printout['writes'] = [];
    const hash = createSha256();
    const holding =
      (sink: Sink): Sink =>
      (part, bytes) => {
        hash.update(JSON.stringify(part)).update(bytes);
        writes.push({ sink, part, stored: run.thread.spillStore.put(bytes) });
      };
    let cutNote: string | undefined;
    const screen = destination.screen && {
      ...destination.screen,
      note(message: string) {
        cutNote = message;
      },
    };
    const held = { ...destination, screen, sink: holding(destination.sink), tableSink: holding(destination.tableSink) };
    run.stats.groups = 0;
    if (describes(run.job.query)) await printDescription(run, whole, held);
    else await printResults(run, await groupedResults(run, whole), held);
    return { writes, digest: hash.digest('hex'), cutNote };
  }

  private frameOf({ writes, cutNote }: Printout): { text: Uint8Array; cutNote?: string } {
    const { job, thread, environment } = this.live.run;
    const text = Buffer.concat(writes.map(({ stored }) => thread.spillStore.fetch(stored)));
    // A table escapes its own cells, and only a file can be a terminal.
    const isSafe = job.output.format === 'table' || !environment.outputFile;
    return { text: isSafe ? text : withoutControls(text), cutNote };
  }

  private async publish({ writes, cutNote }: Printout, isFirst: boolean): Promise<void> {
    const { run, destination } = this.live;
    if (!isFirst && !destination.isReplaced) await destination.sink({ shard: 0 }, BLANK_LINE);
    for (const { sink, part, stored } of writes) await sink(part, run.thread.spillStore.fetch(stored));
    run.environment.signal?.throwIfAborted();
    await destination.publishSoFar();
    if (cutNote) destination.screen?.note(cutNote);
  }
}
