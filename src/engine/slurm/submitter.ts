import { existsSync } from 'node:fs';
import { dataError, messageOf } from '../../common/errors';
import type { Order, Source, Task } from './order';
import { type Patience, Streak } from './patience';
import type { Queue } from './queue';
import { isLive, isTimeout, type Listing, submitLimitIn } from './replies';
import { logPath, SCRIPT } from './sbatch';
import { newOrderId, resultPath, type WorkFolder } from './work-folder';

export interface Attempt {
  /** Unknown if sbatch timed out, and the job was gone before squeue could show it. */
  slurmId: string | undefined;
  result: string;
  log: string;
  /** Since the task left the queue. */
  absence: Streak;
}

/** What all of a run's submissions share. */
export interface Errand {
  heading: Omit<Order, 'id' | 'sources' | 'tasks'>;
  taskCommand: string[];
  folder: WorkFolder;
  queue: Queue;
  patience: Patience;
  /** Says each thing once. */
  note(message: string): void;
}

type Batch = Pick<Order, 'id' | 'tasks'>;

const jobIdOf = (taskId: string): string => taskId.split('_')[0];

/** Gets tasks into the queue, in arrays as large as Slurm's limits let in. */
export class Submitter {
  /** The latest of each task, by its name. */
  readonly attempts = new Map<string, Attempt>();
  private readonly knownJobs = new Set<string>();
  private readonly timeouts = new Streak();
  private readonly refusals = new Streak();
  private unconfirmed: Batch | undefined;
  private arrayLimit: number | undefined;
  /** No command tells every user their submit limit, or what is left of it, so the size is found by trying. */
  private size = Infinity;

  constructor(private readonly errand: Errand) {}

  /** Takes every listing. A job that is new in it, or a log, shows that an sbatch which timed out went through. */
  reconcile(listing: Listing): void {
    const jobIds = [...listing.keys()].map(jobIdOf);
    const batch = this.unconfirmed;
    this.unconfirmed = undefined;
    if (batch) {
      const jobId = jobIds.find((id) => !this.knownJobs.has(id));
      const { logStem } = this.errand.folder.pathsOf(batch.id);
      if (jobId !== undefined || batch.tasks.some((_, i) => existsSync(logPath(logStem, i)))) this.record(batch, jobId);
    }
    for (const id of jobIds) this.knownJobs.add(id);
  }

  /** Submits as many of the tasks as Slurm takes just now. The others stay due. */
  async submit(due: readonly Task[], sources: Source[], listing: Listing): Promise<void> {
    const { folder, queue, patience } = this.errand;
    this.arrayLimit ??= await queue.arrayLimit();
    let wasRefused = false;
    for (let from = 0; from < due.length; ) {
      const size = Math.min(this.size, Math.max(1, this.arrayLimit));
      // A new id for each try, so that even a job which the controller takes up much later overwrites nothing.
      const batch = { id: newOrderId(), tasks: due.slice(from, from + size) };
      try {
        this.record(batch, await this.send(batch, sources));
        from += size;
        if (!wasRefused) this.size = 2 * size;
      } catch (error) {
        const complaint = messageOf(error);
        if (isTimeout(complaint)) {
          const waited = this.timeouts.extend();
          if (waited > patience.outage) throw error;
          this.unconfirmed = batch;
          return queue.backOff(waited);
        }
        if (!submitLimitIn(complaint)) throw error;
        this.timeouts.end();
        folder.removeOrder(batch.id);
        wasRefused = true;
        this.size = Math.ceil(batch.tasks.length / 2);
        if (batch.tasks.length > 1) continue;
        const hasOwnTasks = from > 0 || [...listing.values()].some(isLive);
        return hasOwnTasks ? this.refusals.end() : this.checkQueueMayDrain(complaint);
      }
    }
  }

  private send(batch: Batch, sources: Source[]): Promise<string> {
    const { heading, taskCommand, folder, queue } = this.errand;
    folder.writeOrder({ ...heading, ...batch, sources }, SCRIPT);
    const { script, order, logStem } = folder.pathsOf(batch.id);
    const size = this.arrayLimit === 0 ? undefined : batch.tasks.length;
    return queue.submit({ size, logStem, command: [script, ...taskCommand, order] });
  }

  private record({ id, tasks }: Batch, jobId: string | undefined): void {
    const { folder } = this.errand;
    this.timeouts.end();
    this.refusals.end();
    if (jobId !== undefined) this.knownJobs.add(jobId);
    for (const [i, { name }] of tasks.entries())
      this.attempts.set(name, {
        slurmId: jobId === undefined || this.arrayLimit === 0 ? jobId : `${jobId}_${i}`,
        result: resultPath(folder.path, name, id),
        log: logPath(folder.pathsOf(id).logStem, i),
        absence: new Streak(),
      });
  }

  /** Slurm refuses even one task, though none of this run's is in the queue. */
  private async checkQueueMayDrain(complaint: string): Promise<void> {
    const { queue, patience, note } = this.errand;
    const isShared = submitLimitIn(complaint) === 'shared';
    const hasOtherJobs = await queue.userHasJobs();
    if (hasOtherJobs) this.refusals.end();
    else if (this.refusals.extend() > (isShared ? patience.outage : patience.ownLimit))
      throw dataError(`Slurm takes not even one task, though you have no other job in its queue: ${complaint}`);
    if (hasOtherJobs || isShared) note(`waiting for other jobs to make room in Slurm's queue: ${complaint}`);
    await queue.backOff(0);
  }
}
