// A job from top to bottom. Start reading here.

import { dataError, KvaggError, messageOf, ResultsUnwanted, usageError } from '../common/errors';
import { mayBeSet, namesIn } from '../ops/column-sets';
import { DESCRIBE, describes } from '../ops/describe/summary';
import { mayStream } from '../ops/query';
import { checkJob } from './check-job';
import type { Environment } from './environment';
import { hasQuery, isLive, type Job, type Stats } from './job';
import { checkLive, withLiveDefaults } from './live/settings';
import { type Destination, openDestination } from './output/destination';
import { printResults } from './output/print';
import type { RejectsFile } from './output/rejects';
import { readInput } from './read-input';
import { groupedResults, streamedResults } from './results';
import { type RunScope, withinScope } from './run';

/** Runs a job to its end. Nothing is published unless all of it succeeds. */
export async function execute(given: Job, environment: Environment): Promise<Stats> {
  try {
    return await executeQuery(withLiveDefaults(withDefaultQuery(given), environment), environment);
  } catch (error) {
    const wasMeantForRecords = !hasQuery(given) && !given.merge && !given.shaping.select && isShapingMistake(error);
    throw wasMeantForRecords ? usageError(`${messageOf(error)}; ${SELECT_ADVICE}`) : error;
  }
}

const isShapingMistake = (error: unknown): boolean =>
  error instanceof KvaggError &&
  error.kind === 'usage' &&
  /^--(?:sort|having|derive|share|per|assert)\b/.test(error.message);

async function executeQuery(job: Job, environment: Environment): Promise<Stats> {
  checkLive(job);
  checkJob(job);
  return withinScope(job.strict ? refusingDoubts(environment) : environment, async (scope) => {
    if (job.cluster.dryRun) return (await import('./slurm/dry-run')).printPlan(scope, await withColumns(scope, job));
    // The output is locked first, so that a run which could not publish reads nothing.
    const destination = await openDestination(scope, job);
    // Opening a FIFO cannot be called off once it has begun.
    environment.signal?.throwIfAborted();
    const rejects = await rejectsFileOf(scope, job);
    if (isLive(job)) {
      const { runLive } = await import('./live/run-live');
      return runLive(scope, job, { destination, rejects }, withColumns);
    }
    const planned = await withColumns(scope, job);
    async function succeed(): Promise<void> {
      rejects?.publish();
      await clearWorkFolder(planned);
    }
    const stats = await runJob(scope, planned, destination, rejects).catch(async (error) => {
      if (error instanceof ResultsUnwanted) await succeed();
      throw error;
    });
    await succeed();
    return stats;
  });
}

const refusingDoubts = (environment: Environment): Environment => ({
  ...environment,
  note(message, kind) {
    if (kind === 'doubt') throw dataError(`${message} (--strict makes this doubt an error)`);
    environment.note(message);
  },
});

const SELECT_ADVICE = "to work on the records, add --select '*'";

/** Without groups, `--select` asks for the records. A job that asks nothing of its input asks what is in it. */
function withDefaultQuery(job: Job): Job {
  const { query, shaping } = job;
  if (shaping.select && mayStream(query) && !job.merge && query.pivot === undefined)
    return { ...job, query: { ...query, recordColumns: [] } };
  if (hasQuery(job) || job.merge || query.pivot !== undefined) return job;
  if (shaping.distinct || shaping.sequences || query.joins)
    throw usageError(`nothing to compute; ${SELECT_ADVICE}, or an aggregator such as --count`);
  return { ...job, query: { ...job.query, aggregates: [{ flag: DESCRIBE, columns: [] }] } };
}

/** Saved state has its columns already. */
async function withColumns(scope: RunScope, job: Job): Promise<Job> {
  const { query, merge } = job;
  if (merge || !(describes(query) || query.joins || query.recordColumns || namesIn(query).some(mayBeSet))) return job;
  return (await import('./survey')).withColumnsFound(scope, job);
}

async function rejectsFileOf(scope: RunScope, job: Job): Promise<RejectsFile | undefined> {
  const name = job.badRows.rejects;
  return name === undefined ? undefined : (await import('./output/rejects')).openRejects(scope, job, name);
}

async function runJob(scope: RunScope, job: Job, destination: Destination, rejects?: RejectsFile): Promise<Stats> {
  const reading = await readInput(scope, job, rejects);
  const { run } = reading;

  if ('values' in reading) await printResults(run, await streamedResults(run, reading.values), destination);
  else if (job.partial) await (await import('./saved/save')).saveState(run, reading.groups, destination);
  else if (describes(run.job.query))
    await (await import('./describe/print')).printDescription(run, reading.groups, destination);
  else await printResults(run, await groupedResults(run, reading.groups), destination);

  scope.environment.signal?.throwIfAborted();
  await destination.commit();
  return run.stats;
}

/** What the tasks saved is kept until the results are out, so that a failure to write them costs no more than that. */
async function clearWorkFolder(job: Job): Promise<void> {
  if (job.runner === 'slurm') (await import('./slurm/work-folder')).WorkFolder.of(job).clear();
}
