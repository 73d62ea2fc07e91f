import { usageError } from '../common/errors';
import { quoted } from '../common/text';
import type { Job } from '../engine/job';
import { USUAL_INTERVAL_MS } from '../engine/live/settings';
import { assign } from '../engine/options/option';
import { isObject, name } from '../engine/options/rules';
import { emptySettings, jobOf } from '../engine/options/settings';
import { OPTIONS } from '../engine/options/table';
import type { Start } from './messages';

/** Checks a library job and writes it as the engine has it, with JSON lines for its output. */
export function toEngineJob({ job, paths, isWatched }: Start): Job {
  if (!isObject(job)) throw usageError('the job needs to be an object');
  const unknown = Object.keys(job).find((key) => !OPTIONS.some(({ property }) => property === key));
  if (unknown !== undefined) throw usageError(`a job has no property ${quoted(unknown)}`);
  const settings = emptySettings();
  // In the table's order, so that the order of the caller's properties never matters.
  for (const option of OPTIONS) {
    if (option.property === undefined || job[option.property] === undefined) continue;
    const { rule } = option.value;
    const given = job[option.property];
    if (!rule.accepts(given)) throw usageError(`the job's ${option.property} needs ${rule.needs}`);
    assign(settings, option, rule.convert(given));
  }
  // To the engine, both no path and `-` mean standard input.
  if (paths && (paths.length === 0 || !paths.every((path) => name.accepts(path) && path !== '-')))
    throw usageError('the input needs to be a path, a list of paths, or a stream such as process.stdin');
  const { live } = settings;
  if (isWatched && live.windows) throw usageError('windows gives each row once, so it goes with aggregate, not watch');
  if (!isWatched && (live.everyMs !== undefined || (live.follow && !live.windows)))
    throw usageError('aggregate gives each row once; for the whole result again and again, use watch');
  if (isWatched) live.everyMs ??= USUAL_INTERVAL_MS;
  settings.inputs = [...(paths ?? [])];
  settings.output.format = 'jsonl';
  return jobOf(settings);
}
