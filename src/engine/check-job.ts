import { usageError } from '../common/errors';
import { printable, quoted } from '../common/text';
import { checkEncodingName } from '../io/codecs/encodings';
import { compilePattern } from '../io/formats/regex/pattern';
import { checkTarget } from '../io/publish/target';
import { aggregatorOf } from '../ops/aggregators/registry';
import { isGapSpec } from '../ops/buckets';
import { describes } from '../ops/describe/summary';
import type { Query } from '../ops/query';
import { streams } from '../ops/query';
import { hasQuery, type Job } from './job';
import { isSet } from './options/settings';
import { OPTIONS } from './options/table';
import { checkPrinting } from './output/print';

export function refuse(isSo: unknown, message: string): void {
  if (isSo) throw usageError(message);
}

function checkRunner({ runner, cluster, merge, cache }: Job, isStream: boolean): void {
  if (runner === 'local') {
    refuse(cluster.tasks !== undefined, '--tasks needs --runner slurm; on one machine, use --threads');
    refuse(cluster.workDir !== undefined, '--work-dir needs --runner slurm; on one machine, use --temp-dir');
    refuse(cluster.slurmArgs.length > 0, '--slurm-arg is passed to sbatch, so it needs --runner slurm');
    refuse(cluster.dryRun, '--dry-run prints the plan for a cluster, so it needs --runner slurm');
    return;
  }
  refuse(merge, '--runner slurm divides records among tasks, and --merge reads saved state; merge on one machine');
  refuse(cache !== undefined, '--cache keeps whole files, and --runner slurm divides them among tasks; choose one');
  refuse(isStream, 'values without a key or an aggregator are not grouped, so --runner slurm has no state to merge');
}

function checkJoins({ query: { joins = [] }, inputs }: Job): void {
  for (const [i, { file, stem, on }] of joins.entries()) {
    refuse(on.length === 0, `--join ${printable(file)} needs --on after it, as in --on id or --on customer=id`);
    refuse(
      on.some(({ record }) => isGapSpec(record.bucket ?? '')),
      'a session is known only once all records are read, so --on cannot use it',
    );
    refuse(
      joins.findIndex((other) => other.stem === stem) < i,
      `two tables go by ${quoted(stem)}; name one with --as after its --join`,
    );
  }
  const readers = [...(inputs.length === 0 ? ['-'] : inputs), ...joins.map(({ file }) => file)].filter(
    (name) => name === '-',
  );
  refuse(
    joins.some(({ file }) => file === '-') && readers.length > 1,
    'standard input can be read only once, so name a file for the input or the table',
  );
}

/** Throws unless the rest of the query goes with `--describe`. */
export function checkDescribe({ aggregates, pairs, pivot, totals, map, value, explode }: Query): void {
  const [{ flag: _flag, columns: _columns, parameter: _parameter, ...modifiers }] = aggregates;
  refuse(aggregates.length > 1, '--describe has rows and columns of its own, so it takes no other aggregator');
  refuse(
    Object.values(modifiers).some((modifier) => modifier !== undefined),
    '--describe takes no --as or --if; --where chooses its records',
  );
  refuse(pairs, '--describe makes a table, so group it with --by and not --key');
  refuse(pivot !== undefined || totals, '--describe has a row for each column, so it takes no --pivot or --totals');
  refuse(
    (map ?? value ?? explode) !== undefined,
    '--describe looks at the columns of the input, so it takes no --map, --value or --explode; --let adds a column',
  );
}

/** Throws a usage error, with the reason, for any combination of flags that makes no sense. */
export function checkJob(job: Job): void {
  const { query, read, shaping, output } = job;
  const isStream = streams(query) && !job.merge;
  const given = OPTIONS.map(({ field }) => field).filter((field) => isSet(job, field));
  const shapes = given.some((field) => field.startsWith('shaping.'));
  const names = query.lets.map(({ name }) => name).concat(query.value === undefined ? [] : 'value');
  const twice = names.find((name, i) => names.indexOf(name) < i);
  const readsInput = given.some(
    (field) => /^(read|valueFormat|badRows)\./.test(field) && field !== 'valueFormat.dateFormat',
  );

  if (describes(query)) checkDescribe(query);
  refuse(
    !hasQuery(job) && !job.merge,
    'nothing to compute; add an aggregator such as --count, a key with --by or --key, or --value',
  );
  refuse(
    shaping.fill && query.keys.some(({ bucket }) => isGapSpec(bucket ?? '')),
    'sessions have no fixed places, so --fill cannot add the missing ones',
  );
  refuse(twice !== undefined, `the column ${quoted(twice ?? '')} is defined twice`);
  refuse(
    query.map !== undefined && ((read.from ?? 'lines') !== 'lines' || read.delimiter !== undefined),
    '--map gets raw lines, so --from and --delimiter have nothing to split',
  );
  refuse(
    read.records !== undefined &&
      (!['json', 'jsonl'].includes(read.from ?? 'json') || (read.delimiter ?? read.regex ?? query.map) !== undefined),
    '--records reads JSON, so it does not go with another --from, or with --delimiter, --regex or --map',
  );
  refuse(read.delimiter !== undefined && read.delimiter === (read.quote ?? '"'), '--delimiter and --quote must differ');
  refuse(
    query.pivot !== undefined && query.aggregates.length === 0 && !job.merge,
    '--pivot needs an aggregator, such as --count',
  );
  refuse(
    isStream && (job.partial || job.cache !== undefined),
    `values without a key or an aggregator are not grouped, so ${job.partial ? '--partial' : '--cache'} has no state to save`,
  );
  refuse(
    job.partial && shapes,
    '--partial saves every group unshaped; give --having, --sort, --limit and the other flags that reshape results to --merge',
  );
  refuse(
    job.partial && (output.format !== undefined || output.bars),
    '--partial writes saved state, which has no format; give --format to --merge',
  );
  refuse(
    job.merge && job.cache !== undefined,
    '--merge reads saved state already, so --cache would keep only a copy of it',
  );
  refuse(
    job.merge &&
      !hasQuery(job) &&
      (query.where.length + query.lets.length > 0 || query.explode !== undefined || query.joins),
    '--where, --let, --join and --explode work on records, and --merge has only groups; use --having',
  );
  refuse(
    job.merge && !hasQuery(job) && (query.since ?? query.until ?? query.time) !== undefined,
    '--since and --until work on records, and --merge has only groups; give them to the runs with --partial',
  );
  refuse(
    job.merge && !hasQuery(job) && readsInput,
    '--merge reads saved state, so flags about input and bad rows belong to the runs with --partial',
  );
  refuse(
    shaping.batch !== undefined &&
      query.aggregates.length > 0 &&
      aggregatorOf(query.aggregates[query.aggregates.length - 1]).type !== 'list',
    '--batch needs a list to cut as the last aggregate; use --collect, or a key with no aggregator',
  );
  checkPrinting(job);
  checkRunner(job, isStream);
  checkJoins(job);
  for (const call of query.aggregates) aggregatorOf(call);
  if (output.target) checkTarget(output.target);
  if (read.regex !== undefined) compilePattern(read.regex);
  if (read.encoding !== undefined) checkEncodingName(read.encoding);
}
