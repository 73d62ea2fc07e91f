import type { FormatChoice } from '../common/report';
import type { ReadOptions } from '../io/formats/options';
import type { OutputTarget } from '../io/publish/target';
import type { Query, ValueFormat } from '../ops/query';
import type { ShapingFlags } from '../ops/shape/shaping';
import type { WatchedSets } from '../ops/watch-sets';

/** Everything that a run is to do, as plain data, so that it crosses to a worker or a cluster node unchanged. */
export interface Job {
  /** Files, patterns and folders; `-` or none at all is standard input. */
  inputs: string[];
  allowEmpty: boolean;
  allowIncomplete: boolean;
  /** Whether a doubt about how to read the input is an error. */
  strict?: boolean;
  read: Omit<ReadOptions, 'verbatim' | 'nulls' | 'groupedDigits'>;
  valueFormat: ValueFormat;
  query: Query;
  /** Set by the engine where later records could add to a set of columns. */
  watchedSets?: WatchedSets;
  badRows: { skip: boolean; rejects?: string; maxRows?: number; maxPercent?: number };
  shaping: ShapingFlags;
  output: {
    format?: string;
    header: boolean;
    bars: boolean;
    color: boolean;
    human?: boolean;
    delimiter?: string;
    target?: OutputTarget;
  };
  /** Write saved state in the place of results. */
  partial: boolean;
  /** The inputs are saved state. */
  merge: boolean;
  cache?: string;
  live: LiveSettings;
  resources: Resources;
  runner: (typeof RUNNERS)[number];
  cluster: ClusterSettings;
}

/** How to give results while the input is still open. */
export interface LiveSettings {
  follow: boolean;
  everyMs?: number;
  windows: boolean;
  latenessMs?: number;
  idleMs?: number;
}

export const isLive = ({ live }: Job): boolean => live.follow || live.windows || live.everyMs !== undefined;

export const RUNNERS = ['local', 'slurm'] as const;

export interface ClusterSettings {
  tasks?: number;
  workDir?: string;
  /** Options for sbatch, one word each. */
  slurmArgs: string[];
  dryRun: boolean;
}

export interface Resources {
  threads?: number;
  /** In bytes. */
  memory?: number;
  tempDir?: string;
  /** Tests set these three very low, to take the paths of large inputs with small ones. */
  blockBytes?: number;
  splitBytes?: number;
  workingBytes?: number;
}

export interface Stats {
  files: number;
  cachedFiles: number;
  bytes: number;
  rows: number;
  badRows: number;
  groups: number;
  spills: number;
  threads: number;
  /** The formats of the files that were read here, and why each was chosen. */
  formats: FormatChoice[];
}

export function emptyJob(): Job {
  return {
    inputs: [],
    allowEmpty: false,
    allowIncomplete: false,
    read: {},
    valueFormat: { nulls: [], verbatim: false },
    query: { keys: [], aggregates: [], pairs: false, lets: [], where: [], totals: false },
    badRows: { skip: false },
    shaping: { sort: [], share: [] },
    output: { header: true, bars: false, color: false },
    partial: false,
    merge: false,
    live: { follow: false, windows: false },
    resources: {},
    runner: 'local',
    cluster: { slurmArgs: [], dryRun: false },
  };
}

export const readOptionsOf = ({ read, valueFormat }: Job): ReadOptions => ({
  ...read,
  verbatim: valueFormat.verbatim,
  nulls: valueFormat.nulls,
  groupedDigits: !!valueFormat.numbers,
});

/** Whether the job says what to compute, which a merge may leave to its input. */
export function hasQuery({ query }: Job): boolean {
  return (
    query.keys.length + query.aggregates.length > 0 ||
    query.value !== undefined ||
    query.map !== undefined ||
    query.recordColumns !== undefined
  );
}
