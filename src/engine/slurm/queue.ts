import { type ChildProcess, execFile, spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { dataError, type KvaggError, messageOf, usageError } from '../../common/errors';
import { printable } from '../../common/text';
import type { Host } from '../environment';
import { type Patience, Streak } from './patience';
import { arrayLimitIn, isLive, isTimeout, LISTING_FORMAT, type Listing, parseListing } from './replies';
import { type Submission, sbatchArguments, slurmEnvironment } from './sbatch';

const PROGRAMS = ['sbatch', 'squeue', 'scancel', 'scontrol'];
const CANCEL_PATIENCE_MS = 15_000;
const CANCEL_TRIES = 4;
const LONGEST_BACK_OFF_MS = 10_000;
const REFUSED_OPTION = /invalid|unrecognized|ambiguous|requires an argument/i;

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Looks without running them, since even `sbatch --version` waits a minute for a missing configuration. */
export function checkSlurmInstalled({ env }: Host): void {
  const folders = (env.PATH ?? '').split(delimiter);
  const missing = PROGRAMS.find((program) => !folders.some((folder) => isExecutable(resolve(folder, program))));
  if (missing)
    throw usageError(
      `--runner slurm needs ${missing}, which is not on the PATH; run kvagg on a host that submits jobs`,
    );
}

/** Slurm's own commands, for the jobs of one name. None runs in a shell. */
export class Queue {
  private readonly env: Host['env'];
  private child: ChildProcess | undefined;
  private hasSubmitted = false;

  constructor(
    host: Host,
    private readonly jobName: string,
    private readonly slurmArgs: readonly string[],
    private readonly patience: Patience,
  ) {
    this.env = slurmEnvironment(host.env);
  }

  async arrayLimit(): Promise<number> {
    return arrayLimitIn(await this.insist('scontrol', ['show', 'config']));
  }

  /** Gives the id of the job. It asks only once, since a submission that timed out may have gone through. */
  async submit(submission: Submission): Promise<string> {
    this.hasSubmitted = true;
    const args = sbatchArguments(this.jobName, this.slurmArgs, submission);
    const answer = await this.ask('sbatch', args).catch((error: KvaggError) => {
      throw this.slurmArgs.length > 0 && REFUSED_OPTION.test(error.message) ? usageError(error.message) : error;
    });
    const id = /^(\d+)(;.*)?$/m.exec(answer)?.[1];
    if (id === undefined) throw dataError(`sbatch gave no job id: ${printable(answer.trim())}`);
    return id;
  }

  /** Includes the tasks that have ended, for as long as the controller remembers them. */
  list(): Promise<Listing> {
    return this.squeue('--array', '--states=all', `--name=${this.jobName}`);
  }

  /** Whether the user has a job of any name that is yet to end, apart from one that kvagg itself runs in. */
  async userHasJobs(): Promise<boolean> {
    const listing = await this.squeue(`--user=${process.getuid?.()}`);
    listing.delete(this.env.SLURM_JOB_ID ?? '');
    return [...listing.values()].some(isLive);
  }

  /** Cancels what a killed run left in the queue. */
  async cancelOrphans(): Promise<void> {
    await this.insist('scancel', [`--name=${this.jobName}`]).catch((error: KvaggError) => {
      if (isTimeout(error.message)) throw error;
    });
  }

  /** Cancels before it returns, as the process may be about to exit. Gives false if Slurm did not confirm it. */
  cancel(): boolean {
    this.child?.kill();
    if (!this.hasSubmitted) return true;
    const deadline = Date.now() + CANCEL_PATIENCE_MS;
    for (let tries = 0; tries < CANCEL_TRIES && Date.now() < deadline; tries++) {
      const options = { env: this.env, timeout: Math.max(1, deadline - Date.now()) };
      const { status, stderr } = spawnSync('scancel', ['--quiet', `--name=${this.jobName}`], options);
      if (!isTimeout(String(stderr))) return status === 0;
    }
    return false;
  }

  /** Pauses for longer the longer the trouble has lasted, to spare a busy controller. */
  backOff(waitedMs: number): Promise<void> {
    return sleep(Math.min(LONGEST_BACK_OFF_MS, Math.max(this.patience.retry, waitedMs / 2)));
  }

  /** Any failure is tried again, since the jobs run on whatever ails squeue. */
  private async squeue(...filters: string[]): Promise<Listing> {
    const args = ['--all', '--noheader', ...filters, `--format=${LISTING_FORMAT}`];
    return parseListing(await this.insist('squeue', args, () => true));
  }

  private async insist(program: string, args: string[], mayPass = isTimeout): Promise<string> {
    for (const silence = new Streak(); ; ) {
      try {
        return await this.ask(program, args);
      } catch (error) {
        const waited = silence.extend();
        if (!mayPass(messageOf(error)) || waited > this.patience.outage) throw error;
        await this.backOff(waited);
      }
    }
  }

  private ask(program: string, args: string[]): Promise<string> {
    return new Promise((resolve, reject) => {
      this.child = execFile(program, args, { env: this.env, maxBuffer: Infinity }, (error, stdout, stderr) => {
        if (!error) return resolve(stdout);
        const lines = (stderr.trim() || error.message).split('\n').map((line) => line.replace(/^\w+: (error: )?/, ''));
        reject(dataError(`${program} failed: ${printable(lines.join('; '))}`));
      });
    });
  }
}
