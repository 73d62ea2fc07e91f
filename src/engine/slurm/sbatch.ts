// How a job array is spelt for sbatch.
import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';

/** The same for every job. Its arguments are the paths of Node, kvagg and the order, which the shell only hands on. */
export const SCRIPT = `#!/bin/sh\nexec "$@" "\${SLURM_ARRAY_TASK_ID:-0}"\n`;

/** Any other word would be taken for the script, or would take the next option for its value. */
const WHOLE_OPTION = /^(--[a-z][\w-]*(=|$)|-[A-Za-z]\S)/;
/** The options that kvagg sets, or that would hide the jobs from it. */
const RESERVED = /^(--(array|output|error|job-name|requeue|wait|wrap|test-only|clusters?)(=|$)|-[aoeJWM])/;

export interface Submission {
  /** Undefined for a single task on a cluster that allows no arrays. */
  size: number | undefined;
  /** A task's log is this, its index, and `.log`. */
  logStem: string;
  /** The script and its arguments. */
  command: string[];
}

export const logPath = (logStem: string, index: number | '%a'): string => `${logStem}${index}.log`;

export function checkSlurmArgs(slurmArgs: readonly string[]): void {
  for (const word of slurmArgs) {
    if (!WHOLE_OPTION.test(word))
      throw usageError(`--slurm-arg needs an option and its value in one word, such as --time=30, not ${quoted(word)}`);
    if (RESERVED.test(word))
      throw usageError(`--slurm-arg ${quoted(word)} would keep kvagg from following its tasks; leave it out`);
  }
}

export function sbatchArguments(jobName: string, slurmArgs: readonly string[], submission: Submission): string[] {
  const { size, logStem, command } = submission;
  return [
    ...slurmArgs,
    '--parsable',
    // kvagg retries lost tasks itself, so that it can count the tries.
    '--no-requeue',
    `--job-name=${jobName}`,
    ...(size === undefined ? [] : [`--array=0-${size - 1}`]),
    `--output=${logPath(logStem.replaceAll('%', '%%'), size === undefined ? 0 : '%a')}`,
    ...command,
  ];
}

/** The most tasks in one array, from what `scontrol show config` prints. It is 0 where arrays are turned off. */
export function arrayLimitIn(config: string): number {
  const setting = (pattern: RegExp): number => Number(pattern.exec(config)?.[1] ?? Infinity);
  return Math.min(setting(/^MaxArraySize\s*=\s*(\d+)/m), setting(/\bmax_array_tasks=(\d+)/));
}
