import { emptyJob, type Job } from '../engine/job';

/** A job, and the settings that concern only the command line. */
export interface Invocation {
  job: Job;
  output: { prefix?: string; shards?: number; suffix?: string };
  /** Which of `--key` and `--by` was given. */
  keyFlag?: string;
  pivotKey?: Job['query']['keys'][number];
  color: 'auto' | 'always' | 'never';
  progress: boolean;
  quiet: boolean;
  stats: boolean;
  /** Gives something to print in the place of running a job. */
  answer?: () => Promise<string>;
}

export function emptyInvocation(): Invocation {
  return { job: emptyJob(), output: {}, color: 'auto', progress: true, quiet: false, stats: false };
}

/** One entry of the registry of flags, from which parsing, help, completion, the man page and the reference are made. */
export interface Flag {
  name: string;
  short?: string;
  alias?: string;
  /** The placeholder of its argument, if it takes one. */
  argument?: string;
  /** The argument that stands where the flag is given without `=`. */
  implied?: string;
  help: string;
  /** What a shell should offer as the argument. A `result` is the name of an output column. */
  completes?: 'column' | 'result' | 'file' | 'folder' | readonly string[];
  apply(invocation: Invocation, text: string): void;
}

export interface FlagGroup {
  title: string;
  /** What holds for all its flags. */
  note?: string;
  flags: Flag[];
}

/** Makes `apply` for a flag that assigns properties of one part of the invocation. */
export const sets =
  <T extends object>(part: (invocation: Invocation) => T) =>
  (values: Partial<T> | ((text: string) => Partial<T>)): Flag['apply'] =>
  (invocation, text) => {
    Object.assign(part(invocation), typeof values === 'function' ? values(text) : values);
  };
