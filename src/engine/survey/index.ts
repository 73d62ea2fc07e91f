import { mayBeSet } from '../../ops/column-sets';
import { describes } from '../../ops/describe/summary';
import type { Job } from '../job';
import type { RunScope } from '../run';
import type { PeekRules } from './peek';
import { peekAtInputs } from './peek';
import { planDescribe } from './plan-describe';
import { planJoins } from './plan-joins';
import { listedNamesOf, planSets, rulesForNames } from './plan-sets';

/** Gives the job with the columns that its sets, its joins and `--describe` stand for. That takes a look at the input. */
export async function withColumnsFound(scope: RunScope, job: Job): Promise<Job> {
  const { query } = job;
  const listed = listedNamesOf(job);
  const isDescribed = describes(query);
  // A mapper makes its own columns.
  const needsInput = query.map === undefined && (isDescribed || query.joins || listed.some(mayBeSet));
  const joinKeys = query.joins?.flatMap(({ on }) => on.map(({ record }) => record.column)) ?? [];
  const rules = rulesForNames([...listed, ...joinKeys]);
  const describing: PeekRules = {
    ...rules,
    readsLogs: true,
    isHeader: (names, isLikely) => isLikely || rules.isHeader(names, isLikely),
  };
  const inputs = needsInput ? await peekAtInputs(scope, job, isDescribed ? describing : rules) : [];
  const joined = query.joins ? await planJoins(scope, job, inputs) : job;
  const planned =
    query.map === undefined || query.recordColumns ? planSets(joined, inputs, scope.environment.note) : joined;
  return isDescribed ? planDescribe(planned, inputs, scope.environment.note) : planned;
}
