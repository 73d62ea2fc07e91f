import { usageError } from '../../common/errors';
import { isAmong, matchName } from '../../common/names';
import { quoted } from '../../common/text';
import type { Selected } from '../../ops/column-sets';
import { mayBeSet, mayLeaveOut } from '../../ops/column-sets';
import { analyseExpression } from '../../ops/expression/analyse';
import { isStandardGlobal } from '../../ops/expression/globals';
import type { RecordColumn } from '../../ops/query';
import type { AdditionPlan } from '../../ops/shape/additions';
import { planAdditions } from '../../ops/shape/additions';
import type { ShapingFlags } from '../../ops/shape/shaping';
import type { Job } from '../job';

/** Stands in a selection for the whole of a JSON record. */
export const OWN_FIELDS = '';

/** The names that the flags which shape rows read, other than those that they make. */
function namesReadBy(shaping: ShapingFlags, added: readonly AdditionPlan[]): string[] {
  const conditions = [shaping.having ?? [], shaping.assertions ?? []].flat();
  const inExpressions = conditions.flatMap((source) => {
    const { columns, wholeRow } = analyseExpression(source, source === shaping.having ? '--having' : '--assert');
    return Array.from(columns.values(), ({ name }) => name).filter((name) => !(wholeRow && name === 'row'));
  });
  const sorted = shaping.sort.map(({ column }) => column);
  const sets = [...(shaping.per ?? []), ...(shaping.within ?? [])].filter((name) => !mayBeSet(name));
  return [
    ...sorted,
    ...sets,
    ...[...added.flatMap(({ reads }) => reads), ...inExpressions].filter(
      (name) => name !== 'row' && !isStandardGlobal(name),
    ),
  ];
}

/**
 * Writes out what a job that selects records must read: the columns that it prints, and those that it only sorts or
 * computes by. `leftOut` are the fields that OWN_FIELDS goes without.
 */
export function planRecords(job: Job, leftOut: string[] = []): Job {
  const { shaping } = job;
  const plans = planAdditions(shaping);
  const added = plans.flatMap(({ names }) => names);
  const columns: RecordColumn[] = [];
  const select = (shaping.select ?? []).map(({ column, name = column }): Selected => {
    if (added.includes(column)) return { column, name };
    columns.push(column === OWN_FIELDS ? { name, column, spreadsAllBut: leftOut } : { name, column });
    return { column: name };
  });
  const find = (name: string): RecordColumn | undefined =>
    columns[
      matchName(
        name,
        columns.map((each) => each.name),
      )[0]
    ];
  for (const name of namesReadBy(shaping, plans)) {
    const column = mayLeaveOut(name) ? name.slice(1) : name;
    if (!find(name) && !isAmong(name, added)) columns.push({ name: column, column, isHidden: true });
  }
  for (const { op, of } of [...(shaping.sequences ?? []), ...shaping.share.map((of) => ({ op: 'share', of }))]) {
    const column = added.includes(of) ? undefined : find(of);
    if (column && column.needs !== 'numbers') column.needs = op === 'change' ? 'numbers or times' : 'numbers';
  }
  const seen = new Set<string>();
  const twice = columns.find(({ name }) => seen.has(name) || !seen.add(name));
  if (twice)
    throw usageError(`--select would make a second column named ${quoted(twice.name)}; rename one, as in NEW=OLD`);
  return { ...job, shaping: { ...shaping, select }, query: { ...job.query, recordColumns: columns } };
}
