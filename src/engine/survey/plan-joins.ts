import { dataError } from '../../common/errors';
import { isAmong } from '../../common/names';
import { printable } from '../../common/text';
import type { Join } from '../../ops/query';
import { inputsOf } from '../find-inputs';
import type { Job } from '../job';
import { digestOfTable, tableJobOf } from '../join/load-table';
import type { RunScope } from '../run';
import { checkInputs } from '../slurm/plan';
import type { Peeked } from './peek';
import { peekAtInputs } from './peek';
import { rulesForNames } from './plan-sets';

/** Tells each join its table's columns, and which of them the input has too. */
export async function planJoins(scope: RunScope, job: Job, inputs: readonly Peeked[]): Promise<Job> {
  const { query, cache, runner } = job;
  const own = [...inputs.flatMap(({ names, partitions = [] }) => [...names, ...partitions])];
  const joins: Join[] = [];
  for (const join of query.joins ?? []) {
    const tableJob = tableJobOf(job, join);
    const keys = join.on.map(({ table }) => table);
    const tables = await peekAtInputs(scope, tableJob, rulesForNames(keys));
    const columns = [...new Set(tables.flatMap(({ names }) => names))];
    if (columns.length === 0 && !query.optional)
      throw dataError(
        `the table ${printable(join.file)} is empty: it has not even a header; if that is expected, --optional reads its columns as null`,
      );
    const files = inputsOf(tableJob, () => {});
    if (runner !== 'local') checkInputs(files);
    const digest = cache === undefined && runner === 'local' ? undefined : digestOfTable(files);
    // The record's side of a key is the input's, unless an earlier table gives it.
    const earlier = joins.flatMap((each) => each.columns ?? []);
    const recordKeys = join.on.map(({ record }) => record.column).filter((name) => !isAmong(name, earlier));
    const isShadowed = (name: string): boolean =>
      isAmong(name, [...own, ...recordKeys]) || (isAmong(name, keys) && isAmong(name, earlier));
    joins.push({ ...join, columns, shadowed: columns.filter(isShadowed), digest });
  }
  return { ...job, query: { ...query, joins } };
}
