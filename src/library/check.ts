// A caller in plain JavaScript has no compiler, and a misspelt property must not be ignored in silence.
import { usageError } from '../common/errors';
import { quoted } from '../common/text';
import { INPUT_FORMATS, isBucketSpec } from '../engine/job';
import type { Aggregate, Job } from './types';

interface Rule {
  needs: string;
  accepts(value: unknown): boolean;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const text: Rule = { needs: 'a string', accepts: (value) => typeof value === 'string' };
const name: Rule = { needs: 'a string that is not empty', accepts: (value) => text.accepts(value) && value !== '' };
const flag: Rule = { needs: 'true or false', accepts: (value) => typeof value === 'boolean' };
const number: Rule = { needs: 'a number', accepts: Number.isFinite };
const bucket: Rule = { needs: 'a bucket', accepts: (value) => typeof value === 'string' && isBucketSpec(value) };

const whole = (least: number, most = Number.MAX_SAFE_INTEGER): Rule => ({
  needs: `a whole number ${most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`}`,
  accepts: (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
});
const oneOf = (choices: readonly unknown[]): Rule => ({
  needs: `one of ${choices.join(', ')}`,
  accepts: (value) => choices.includes(value),
});
const optional = (rule: Rule): Rule => ({ ...rule, accepts: (value) => value === undefined || rule.accepts(value) });
const either = (a: Rule, b: Rule): Rule => ({
  needs: `${a.needs} or ${b.needs}`,
  accepts: (value) => a.accepts(value) || b.accepts(value),
});
const listOf = (rule: Rule): Rule => ({
  needs: `a list, each item ${rule.needs}`,
  accepts: (value) => Array.isArray(value) && value.every(rule.accepts),
});
const shaped = (rules: Record<string, Rule>): Rule => ({
  needs: `{ ${Object.keys(rules).join(', ')} }`,
  accepts: (value) =>
    isObject(value) &&
    Object.keys({ ...rules, ...value }).every((key) => Object.hasOwn(rules, key) && rules[key].accepts(value[key])),
});

const AGGREGATE: Record<keyof Aggregate, Rule> = {
  op: name,
  of: optional(either(name, listOf(name))),
  parameter: optional(number),
  as: optional(name),
};

const JOB: Record<keyof Job, Rule> = {
  by: listOf(either(text, shaped({ column: name, bucket }))),
  aggregates: listOf(shaped(AGGREGATE)),
  where: name,
  let: {
    needs: 'an object of expressions',
    accepts: (value) => isObject(value) && Object.values(value).every(name.accepts),
  },
  value: name,
  map: name,
  explode: name,
  tz: name,
  dateFormat: name,
  pivot: name,
  share: listOf(name),
  having: name,
  sort: listOf(shaped({ column: name, descending: optional(flag) })),
  limit: whole(0),
  batch: whole(1),
  totals: flag,
  precision: whole(0, 1000),
  from: oneOf(INPUT_FORMATS),
  delimiter: { needs: 'a character', accepts: (value) => typeof value === 'string' && /^[^\r\n]+$/.test(value) },
  header: flag,
  encoding: name,
  comment: name,
  skipLines: whole(0),
  skipFooter: whole(0),
  ragged: flag,
  verbatim: flag,
  nulls: listOf(text),
  numbers: oneOf(['decimal-comma', 'thousands']),
  skipBad: flag,
  allowEmpty: flag,
  threads: whole(1),
  memory: whole(2 ** 20),
  tempDir: name,
};

export function checkTypes(job: unknown, paths: readonly unknown[] | undefined): void {
  if (!isObject(job)) throw usageError('the job needs to be an object');
  for (const [key, value] of Object.entries(job)) {
    if (!Object.hasOwn(JOB, key)) throw usageError(`a job has no property ${quoted(key)}`);
    const rule = optional(JOB[key as keyof Job]);
    if (!rule.accepts(value)) throw usageError(`the job's ${key} needs ${rule.needs}`);
  }
  // To the engine, both no path and `-` mean standard input.
  if (paths && (paths.length === 0 || !paths.every((path) => name.accepts(path) && path !== '-')))
    throw usageError('the input needs to be a path, a list of paths, or a stream such as process.stdin');
}
