// What a live job's flags imply, and which of them do not go together.

import { formatNamed } from '../../io/output/registry';
import { isBinSpec, isEvenSpec, isGapSpec } from '../../ops/buckets';
import { describes } from '../../ops/describe/summary';
import type { KeyColumn, Query } from '../../ops/query';
import { streams } from '../../ops/query';
import { refuse } from '../check-job';
import type { Environment } from '../environment';
import { isLive, type Job } from '../job';
import { chosenFormat } from '../output/choose-format';

export const USUAL_INTERVAL_MS = 1000;

/** A screen that can be redrawn shows a table, and needs no `--every` to follow files. */
export function withLiveDefaults(job: Job, { redraw }: Environment): Job {
  const { live, output } = job;
  if (!isLive(job) || live.windows || !redraw || output.target) return job;
  return {
    ...job,
    live: { ...live, everyMs: live.everyMs ?? USUAL_INTERVAL_MS },
    output: { ...output, format: output.format ?? 'table' },
  };
}

const isPeriod = (key: KeyColumn): key is Required<KeyColumn> =>
  key.bucket !== undefined && isEvenSpec(key.bucket) && !isBinSpec(key.bucket);

/** The keys whose buckets end for good, unlike those of `%H`. */
export const windowKeysOf = ({ keys }: Query): Required<KeyColumn>[] => keys.filter(isPeriod);

function checkWindows(job: Job): void {
  const { live, query, shaping, output } = job;
  const format = chosenFormat(job);
  const keys = windowKeysOf(query);
  refuse(
    live.everyMs !== undefined,
    '--every repeats the whole result, and --windows prints each part once; choose one',
  );
  refuse(
    query.keys.some(({ bucket }) => isGapSpec(bucket ?? '')),
    'any later record may extend a session, so --windows cannot close one; use --every',
  );
  refuse(keys.length === 0, '--windows needs a key that is bucketed by a period of time, as in --by ts:1m');
  refuse(
    keys.length > 1,
    '--windows needs just one key that is bucketed by a period of time, to say when a window ends',
  );
  refuse(output.target, '--windows only prints, as --output replaces its files whole; redirect it, or use --every');
  refuse(describes(query), '--windows needs an aggregator such as --count; --describe goes with --every');
  refuse(
    format?.isWholeOnlyAtEnd,
    `--format ${format?.name} is whole only at the end, so --windows needs another, such as jsonl`,
  );
  refuse(
    query.totals,
    `${query.subtotals ? '--subtotals' : '--totals'} is over all records, which --windows forgets; use --every`,
  );
  refuse(
    shaping.sequences,
    '--windows shapes each window by itself, so a sequence would start afresh in each; use --every',
  );
  refuse(
    shaping.distinct,
    '--windows shapes each window by itself, so --distinct would forget the earlier rows; use --every',
  );
  refuse(
    query.pivot !== undefined && !(output.format === 'jsonl' || formatNamed(output.format)?.isAligned),
    'with --pivot each window has columns of its own, which one header cannot name; use -f jsonl or -t',
  );
  refuse(
    shaping.fill && query.keys.filter(({ bucket }) => bucket !== undefined).length === 1,
    '--windows shapes each window by itself, so --fill has no gaps to fill; use --every',
  );
}

function checkFollow({ live, inputs, read, badRows }: Job): void {
  refuse(
    inputs.length === 0 || inputs.includes('-'),
    '--follow needs the names of files; a pipe is read as it comes with just --every or --windows',
  );
  refuse(
    !live.windows && live.everyMs === undefined,
    '--follow never ends, so it needs --every 2s or --windows to give results',
  );
  refuse(read.skipFooter, '--follow never comes to the end of a file, so --skip-footer has no last lines to skip');
  refuse(
    badRows.maxPercent !== undefined,
    'a share of bad rows is known only at the end, to which --follow never comes; give --max-bad a count',
  );
}

/** Throws a usage error, with the reason, for what makes no sense in a live run, or outside one. */
export function checkLive(job: Job): void {
  const { live, query } = job;
  refuse(!live.windows && live.latenessMs !== undefined, '--lateness keeps windows open, so it needs --windows');
  refuse(!live.windows && live.idleMs !== undefined, '--idle closes windows, so it needs --windows');
  if (!isLive(job)) return;
  const flag = live.follow ? '--follow' : live.windows ? '--windows' : '--every';
  refuse(job.cache !== undefined, `--cache keeps the state of finished files, and ${flag} reads input as it comes`);
  refuse(job.runner !== 'local', `--runner divides finished files among tasks, and ${flag} reads input as it comes`);
  refuse(job.partial, `--partial saves state once the input has ended, and ${flag} gives results before that`);
  refuse(job.merge, `--merge reads saved state, which is complete, so ${flag} has nothing to wait for`);
  if (live.windows) checkWindows(job);
  refuse(
    chosenFormat(job)?.isBinary && !job.output.target,
    `${flag} gives one result after another, and --format ${job.output.format} holds one; --output replaces a file each time`,
  );
  refuse(
    streams(query),
    `${flag} needs a key or an aggregator; without it, values are printed as they come, as from tail -F`,
  );
  if (live.follow) checkFollow(job);
}
