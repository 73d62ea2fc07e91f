// How a job array is written for sbatch.
import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import type { Host } from '../environment';
import { EXITED } from './task-log';

/** The same for every job. Its arguments are the paths of Node, kvagg and the order, which the shell only hands on. */
export const SCRIPT = `#!/bin/sh
"$@" "\${SLURM_ARRAY_TASK_ID:-0}"
status=$?
echo "${EXITED} $status" >&2
exit $status
`;

/** Any other word would be taken for the script, or would take the next option for its value. */
const WHOLE_OPTION = /^(--[a-z][\w-]*(=|$)|-[A-Za-z]\S)/;
/** The options that kvagg sets, or that would hide the jobs from it. */
const RESERVED_NAMES = 'array output error job-name requeue wait wrap test-only clusters quiet'.split(' ');
/** Their letters, also after others that take no value. */
const RESERVED_LETTER = /^-[HOsv]*[aoeJWMQ]/;
const RESERVED_VARIABLE = /^SBATCH_(ARRAY_INX|OUTPUT|ERROR|JOB_NAME|REQUEUE|WAIT|WRAP|TEST_ONLY|CLUSTERS|QUIET)$/;
/** Defaults that would narrow what the other commands see, and the index of an array that kvagg itself runs in. */
const MISLEADING_VARIABLE = /^(SQUEUE|SCANCEL|SCONTROL|SLURM_ARRAY)_/;

export interface Submission {
  /** Undefined for a single task on a cluster that allows no arrays. */
  size: number | undefined;
  /** A task's log is this, its index, and `.log`. */
  logStem: string;
  /** The script and its arguments. */
  command: string[];
}

export const logPath = (logStem: string, index: number | '%a'): string => `${logStem}${index}.log`;

/** sbatch takes any start of a long option for the whole. */
function isReserved(word: string): boolean {
  const start = /^--([^=]+)/.exec(word)?.[1];
  return start === undefined ? RESERVED_LETTER.test(word) : RESERVED_NAMES.some((name) => name.startsWith(start));
}

/** The environment for Slurm's commands, without what would keep kvagg from following its tasks. */
export function slurmEnvironment(env: Host['env']): Host['env'] {
  const isHarmful = ([name, value = '']: [string, string | undefined]): boolean =>
    // All the commands heed this one, so they agree as long as it leaves sbatch no choice.
    name === 'SLURM_CLUSTERS' ? /,|^all$/i.test(value) : RESERVED_VARIABLE.test(name) || MISLEADING_VARIABLE.test(name);
  return Object.fromEntries(Object.entries(env).filter((variable) => !isHarmful(variable)));
}

export function checkSlurmArgs(slurmArgs: readonly string[]): void {
  for (const word of slurmArgs) {
    if (!WHOLE_OPTION.test(word))
      throw usageError(`--slurm-arg needs an option and its value in one word, such as --time=30, not ${quoted(word)}`);
    if (isReserved(word))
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
