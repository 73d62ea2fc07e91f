import { dataError } from '../../common/errors';
import { Exclusive } from '../../common/exclusive';
import { isPauseDue, pause } from '../../common/pacing';
import type { SpillStore } from '../../common/spill-store';
import { InputReader } from '../../io/read/input-reader';
import { Aggregation } from '../../ops/aggregation';
import type { LoadedTable } from '../../ops/join/table-builder';
import { LongLists } from '../../ops/long-lists';
import { Plan } from '../../ops/plan';
import { watchSets } from '../../ops/watch-sets';
import type { Environment } from '../environment';
import { type Job, readOptionsOf } from '../job';
import { mapFunctionOf } from '../mapper/map-function';
import { type Budget, COUNTER, MIB } from '../memory/budget';
import { SharedSpillStore } from '../memory/spill-store';
import type { ScanContext } from '../scan/context';

/** What all the threads of a run start from. */
export interface Setup {
  job: Job;
  seed: number;
  budget: Budget;
  blockBytes: number;
  /** The size of all the input, unless some of it is a pipe. */
  inputBytes: number | undefined;
  /** Those of `--join`, unless no input is to be read. */
  tables: LoadedTable[];
}

/** What one thread owns while it works on a job. Only the main thread has the environment. */
export class ThreadContext implements ScanContext {
  readonly job: Job;
  readonly plan: Plan;
  readonly aggregation: Exclusive<Aggregation>;
  readonly lists: LongLists;
  private reader: InputReader | undefined;
  private mapFunction: ReturnType<typeof mapFunctionOf> | undefined;
  private hasTables = false;
  private uncountedBytes = 0;

  constructor(
    readonly setup: Setup,
    index: number,
    private readonly environment?: Environment,
    readonly spillStore: SpillStore = new SharedSpillStore(setup.budget),
  ) {
    this.job = setup.job;
    this.plan = new Plan(this.job.query, this.job.valueFormat, setup.seed);
    if (this.job.watchedSets) watchSets(this.plan.columns, this.job.watchedSets);
    this.aggregation = new Exclusive(new Aggregation(this.plan));
    this.lists = new LongLists(this.spillStore, String(index));
  }

  async inputReader(): Promise<InputReader> {
    this.reader ??= await this.newInputReader();
    return this.reader;
  }

  /** Only reading input loads the mapper, so a merge never runs it. */
  async newInputReader(maxBlockBytes = Infinity): Promise<InputReader> {
    const { read, query, partial, cache, runner } = this.job;
    const savesState = partial || cache !== undefined || runner !== 'local';
    const { mapper, columns } = this.plan;
    const { batch, fields } = columns;
    if (!this.hasTables) for (const [i, table] of this.setup.tables.entries()) this.plan.joins[i].load(table);
    this.hasTables = true;
    if (mapper && query.map !== undefined) {
      this.mapFunction ??= mapFunctionOf(query.map);
      mapper.map = await this.mapFunction;
    }
    const options = {
      ...readOptionsOf(this.job),
      from: mapper ? 'lines' : read.from,
    } as const;
    return new InputReader(
      {
        batch,
        fields: mapper ? [mapper.input] : fields,
        savesState,
        keepsRejects: this.job.badRows.rejects !== undefined,
        limits: this.setup.budget,
      },
      options,
      this.environment?.standardInput,
      Math.min(this.setup.blockBytes, maxBlockBytes),
    );
  }

  countBytesRead(bytes: number): void {
    this.uncountedBytes += bytes;
    if (this.uncountedBytes < MIB) return;
    Atomics.add(this.setup.budget.counters, COUNTER.readMib, Math.floor(this.uncountedBytes / MIB));
    this.uncountedBytes %= MIB;
  }

  /** About how much all the threads have read. */
  private get bytesRead(): number {
    return Atomics.load(this.setup.budget.counters, COUNTER.readMib) * MIB + this.uncountedBytes;
  }

  /** Pauses if that is due, shows progress, and ends the thread's work once the run is over. */
  async yieldToEventLoop(): Promise<void> {
    if (!this.environment && Atomics.load(this.setup.budget.counters, COUNTER.isOver))
      throw dataError('the run is over');
    if (!this.environment || !isPauseDue()) return;
    await pause();
    this.environment.signal?.throwIfAborted();
    // On a cluster the tasks do the reading, so there are no bytes to show.
    if (this.job.runner === 'local') this.environment.progress?.(this.bytesRead, this.setup.inputBytes);
  }
}
