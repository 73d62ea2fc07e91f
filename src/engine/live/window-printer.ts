import type { RecordBatch } from '../../common/records';
import type { ResultTable } from '../../common/table';
import { shapingOf } from '../../ops/result-plan';
import { eachWindow } from '../../ops/windows';
import { formatFor } from '../output/choose-format';
import { printResults } from '../output/print';
import { type Results, shaped, type UnshapedResults } from '../results';
import { Handover } from './handover';
import type { LiveRun } from './presenter';

const BLANK_LINE = Buffer.from('\n');

async function* noRows(): AsyncIterable<RecordBatch> {}

/** Shapes each window, and prints them all as one result. Aligned columns need all their rows, so each makes a table. */
export class WindowPrinter {
  private stream: Handover<RecordBatch> | undefined;
  private hasPrinted = false;
  /** What to print if no window ever has a row. */
  private empty: UnshapedResults | undefined;

  constructor(
    private readonly live: LiveRun,
    private readonly keyName: string,
  ) {}

  async print({ table, shape }: UnshapedResults): Promise<void> {
    const { run } = this.live;
    const { job } = run;
    const { columns } = table;
    this.empty = { table: { columns, batches: noRows() }, shape };
    const { isAligned = false } = formatFor(job, { ...shape, columns });
    const keyIndex = columns.findIndex(({ name }) => name === this.keyName);
    const parts: AsyncIterable<ResultTable> | ResultTable[] =
      isAligned || shapingOf(job.query, job.shaping) ? eachWindow(table, keyIndex) : [table];
    for await (const part of parts) {
      const results = await shaped(run, part, shape);
      // A pivot's columns differ from window to window.
      if (isAligned || job.query.pivot !== undefined) await this.printApart(results, isAligned);
      else await this.addToStream(results);
      await run.thread.yieldToEventLoop();
    }
  }

  async end(): Promise<void> {
    const { stream, empty, live } = this;
    if (stream) await stream.end();
    else if (empty && !this.hasPrinted) await this.printApart(await shaped(live.run, empty.table, empty.shape), false);
  }

  private async printApart(results: Results, isSpaced: boolean): Promise<void> {
    const { run, destination } = this.live;
    if (this.hasPrinted && isSpaced) await destination.sink({ shard: 0 }, BLANK_LINE);
    this.hasPrinted = true;
    await printResults(run, results, destination);
  }

  private async addToStream({ shape, batches }: Results): Promise<void> {
    const { run, destination } = this.live;
    this.stream ??= new Handover((all) => printResults(run, { shape, batches: all }, destination));
    for await (const batch of batches) await this.stream.give(batch);
  }
}
