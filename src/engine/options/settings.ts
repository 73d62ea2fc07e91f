import { usageError } from '../../common/errors';
import { hasAge, type KeyColumn, wholeNameOf } from '../../ops/query';
import { localZoneName } from '../../ops/values/times/zone';
import { emptyJob, hasQuery, type Job } from '../job';
import type { Option } from './option';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;
export type Shell = (typeof SHELLS)[number];

/** What concerns only the command line. */
export interface CommandSettings {
  color: 'auto' | 'always' | 'never';
  progress: boolean;
  quiet: boolean;
  stats: boolean;
  /** What to print in the place of running a job. A shell stands for its completion script. */
  answer?: 'usage' | 'help' | 'version' | Shell;
}

/** What can take its place in the job only once all options are known. */
interface Pending {
  prefix?: string;
  shards?: number;
  suffix?: string;
  partitionBy?: string[];
  pivotKey?: KeyColumn;
  /** The file's words have taken the flag's place before any option is applied. */
  argumentFile?: string;
  /** The option that was applied last. */
  previous?: Option;
  maxBad?: Pick<Job['badRows'], 'maxRows' | 'maxPercent'>;
}

/** All that options can set. */
export interface Settings extends Job {
  command: CommandSettings;
  pending: Pending;
}

type Part =
  | 'query'
  | 'read'
  | 'valueFormat'
  | 'badRows'
  | 'shaping'
  | 'output'
  | 'live'
  | 'resources'
  | 'cluster'
  | 'command'
  | 'pending';

/** The path of one setting, such as `read.quote` or `allowEmpty`. */
export type Field = Exclude<keyof Settings, Part> | { [P in Part]: `${P}.${keyof Settings[P] & string}` }[Part];

export type ValueAt<F extends Field> = F extends `${infer P extends Part}.${infer Name}`
  ? Settings[P][Name & keyof Settings[P]]
  : Settings[F & keyof Settings];

export function emptySettings(): Settings {
  return { ...emptyJob(), command: { color: 'auto', progress: true, quiet: false, stats: false }, pending: {} };
}

function locate(
  settings: Partial<Settings>,
  field: Field,
): [holder: Record<string, unknown> | undefined, name: string] {
  const [first, second] = field.split('.');
  return second ? [Reflect.get(settings, first), second] : [settings, first];
}

export function valueAt(settings: Partial<Settings>, field: Field): unknown {
  const [holder, name] = locate(settings, field);
  return holder?.[name];
}

export function setValueAt(settings: Settings, field: Field, value: unknown): void {
  const [holder, name] = locate(settings, field);
  if (holder) holder[name] = value;
}

const DEFAULTS = emptySettings();

/** Whether a field holds something other than its default. */
export function isSet(settings: Partial<Settings>, field: Field): boolean {
  const value = valueAt(settings, field);
  return value !== undefined && JSON.stringify(value) !== JSON.stringify(valueAt(DEFAULTS, field));
}

/** The job, once every option has been applied. */
export function jobOf({ command: _, pending, ...job }: Settings): Job {
  const { prefix, shards, suffix, partitionBy, pivotKey, maxBad } = pending;
  if (prefix !== undefined)
    job.output.target = { prefix, shards: shards ?? 1, suffix: suffix ?? '', ...(partitionBy && { partitionBy }) };
  else if (partitionBy) throw usageError('--partition-by names files, so it needs --output PREFIX');
  else if (shards !== undefined || suffix !== undefined)
    throw usageError('--shards, --no-shards and --suffix name files, so they need --output PREFIX');
  if (pivotKey) {
    const { keys } = job.query;
    const { column, bucket } = pivotKey;
    if (hasQuery(job) && !keys.some((key) => key.column === column && (bucket ?? key.bucket) === key.bucket))
      keys.push(pivotKey);
    // Only the bucket tells apart two keys of one column, which saved state may have too.
    job.query.pivot = keys.filter((key) => key.column === column).length === 1 ? column : wholeNameOf(pivotKey);
  }
  if (job.query.split && job.query.explode === undefined)
    throw usageError("--split cuts the column of --explode, as in --explode tags --split ';'");
  if (job.query.subtotals) job.query.totals = true;
  if (job.query.timeZone === 'local') job.query.timeZone = localZoneName();
  // Here the clock is read once, for every thread and node.
  if (hasAge(job.query)) job.query.now = Date.now();
  Object.assign(job.badRows, maxBad);
  return job;
}
