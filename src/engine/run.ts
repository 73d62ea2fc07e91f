import { usageError } from '../common/errors';
import { Lifetime } from '../common/lifetime';
import type { SpillStore } from '../common/spill-store';
import type { InputFile } from '../io/files/paths';
import { blockBytesFor } from '../io/read/block-size';
import { holdInputs } from '../io/read/held-inputs';
import { describes } from '../ops/describe/summary';
import { checkResultFlags } from '../ops/result-plan';
import type { Environment } from './environment';
import type { Job, Stats } from './job';
import type { Budget } from './memory/budget';
import { COUNTER, createBudget } from './memory/budget';
import { closeSpillFiles } from './memory/spill-store';
import { totalBytes } from './scan/chunks';
import type { Pool } from './threads/pool';
import { type Setup, ThreadContext } from './threads/thread-context';
import { threadsFor } from './threads/thread-count';

/** What every step of a job needs, even before the run has started. */
export interface RunScope {
  environment: Environment;
  lifetime: Lifetime;
}

/** A job that has been planned on this machine, and the threads that work on it. */
export interface Run extends RunScope {
  /** For a merge, this has the query of the saved state. */
  job: Job;
  /** The main thread. */
  thread: ThreadContext;
  pool: Pool | undefined;
  stats: Stats;
}

export const emptyStats = (): Stats => ({
  files: 0,
  cachedFiles: 0,
  bytes: 0,
  rows: 0,
  badRows: 0,
  groups: 0,
  spills: 0,
  threads: 1,
  formats: [],
});

/** Does some work, and then undoes what it registered. An abort does that at once. */
export async function withinScope<T>(environment: Environment, work: (scope: RunScope) => Promise<T>): Promise<T> {
  const lifetime = new Lifetime();
  environment.signal?.addEventListener('abort', lifetime.tidy);
  try {
    return await work({ environment, lifetime });
  } finally {
    environment.signal?.removeEventListener('abort', lifetime.tidy);
    await lifetime.end();
  }
}

/** Under `--describe`, two bytes of input may begin a group's profile of a column, which takes two thousand. */
const largestBlockOf = ({ query }: Job, { workingBytes }: Budget): number =>
  describes(query) && query.keys.length > 0 ? Math.max(4096, Math.floor(workingBytes / 1024)) : Infinity;

/** Plans the job, with as many threads as these inputs can keep busy. It throws the job's usage errors. */
export async function startRun(
  scope: RunScope,
  job: Job,
  inputs: readonly InputFile[],
  spillStore?: SpillStore,
): Promise<Run> {
  if (job.runner === 'local' && !job.merge) {
    // Registered before the threads' own step, so that it is taken after they have stopped.
    const release = holdInputs(inputs);
    scope.lifetime.onClose(async () => release());
  }
  const threads = threadsFor(job, inputs);
  const stats = { ...emptyStats(), threads };
  const inputBytes = inputs.every(({ size }) => size >= 0) ? totalBytes(inputs) : undefined;
  const budget = createBudget(job.resources, threads);
  const setup: Setup = {
    job,
    seed: Math.floor(Math.random() * 2 ** 30),
    budget,
    blockBytes: job.resources.blockBytes ?? Math.min(blockBytesFor(inputBytes), largestBlockOf(job, budget)),
    inputBytes,
    tables: [],
  };
  let pool: Pool | undefined;
  scope.lifetime.onClose(async () => {
    await pool?.close();
    stats.spills = budget.counters[COUNTER.spills];
    closeSpillFiles(budget);
  });
  async function startPool(): Promise<void> {
    if (threads > 1)
      pool = new (await import('./threads/pool')).Pool(setup, threads - 1, scope.environment.compilerFlags);
  }

  // Workers take a while to start, so they go first unless they need the tables.
  const hasTables = job.query.joins !== undefined && !job.merge;
  if (!hasTables) await startPool();
  const thread = new ThreadContext(setup, 0, scope.environment, spillStore);
  // The columns of a description are checked once they are made.
  if (!describes(job.query)) await checkResultFlags(thread.plan, job.shaping);
  else if (job.shaping.fill)
    throw usageError('--describe has nothing to say of an empty bucket, so it takes no --fill');
  if (hasTables) {
    const { loadTable } = await import('./join/load-table');
    for (const join of thread.plan.joins) setup.tables.push(await loadTable(join, setup, scope.environment, threads));
    await startPool();
  }
  return { ...scope, job, thread, pool, stats };
}
