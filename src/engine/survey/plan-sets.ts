import { usageError } from '../../common/errors';
import { describeUnknownColumn, isAmong, positionOf } from '../../common/names';
import type { Notify } from '../../common/notes';
import { flagWithValue } from '../../common/shell';
import { quoted } from '../../common/text';
import {
  expandAmong,
  expandSelection,
  expandSets,
  isPositional,
  leftOutAmong,
  mayBeSet,
  mayLeaveOut,
  membersOf,
  namesIn,
} from '../../ops/column-sets';
import type { Job } from '../job';
import { chosenFormat } from '../output/choose-format';
import type { Peeked, PeekRules } from './peek';
import { OWN_FIELDS, planRecords } from './plan-records';

/** The names in the job's lists of the input's columns. */
export const listedNamesOf = ({ query, shaping }: Job): string[] =>
  query.recordColumns ? (shaping.select ?? []).map(({ column }) => column) : namesIn(query);

/** A set implies a header if it asks for names, as a single name does. */
export function rulesForNames(names: readonly string[]): PeekRules {
  const used = names.map((name) => (mayLeaveOut(name) ? name.slice(1) : name));
  const asksFor = (name: string, header: string[], isLikely: boolean): boolean => {
    if (isAmong(name, header)) return positionOf(name) < 0;
    if (!mayBeSet(name) || isPositional(name)) return false;
    return name === '*' ? isLikely : !name.startsWith('col') || membersOf(name, header).length > 0;
  };
  return {
    names: used,
    readsLogs: used.some((name) => (mayBeSet(name) ? !isPositional(name) : positionOf(name) < 0)),
    missingPosition: (names) => used.flatMap((name) => name.split('..')).find((end) => positionOf(end) >= names.length),
    isHeader: (header, isLikely) => used.some((name) => asksFor(name, header, isLikely)),
  };
}

function emptySetError(set: string, names: string[]): Error {
  const ends = set.includes('*') ? [set.replaceAll('*', '')] : set.split('..');
  const unknown = ends.find((end) => !isAmong(end, names)) ?? '';
  const advice = describeUnknownColumn(unknown, names).slice(describeUnknownColumn(unknown, []).length);
  return usageError(`${quoted(set)} matches no column${advice}`);
}

/**
 * Writes each set out as the columns that it has in any input. An input that lacks one of them then fails as it would
 * for that name, and one that may bring more later on is watched.
 */
export function planSets(job: Job, inputs: Peeked[], note: Notify): Job {
  const { lets, split, joins = [], recordColumns } = job.query;
  const defined = [...(recordColumns && split?.name ? [split.name] : []), ...lets.map(({ name }) => name)];
  const names = [...new Set([...inputs.flatMap((input) => input.names), ...defined])];
  const areKnown = inputs.every(({ isFixed }) => isFixed);
  const sets = new Set<string>();
  const unmatched: string[] = [];
  function resolve(name: string, keys: readonly string[]): string[] {
    const table = mayBeSet(name) && joins.find(({ stem }) => name.startsWith(`${stem}.`));
    if (table)
      return expandAmong(
        name,
        (table.columns ?? []).map((column) => `${table.stem}.${column}`),
      );
    if (!mayBeSet(name) || isAmong(name, names) || names.some((path) => path.startsWith(`${name}.`))) return [name];
    sets.add(name);
    const members = name.includes('*')
      ? membersOf(name, names).filter((member) => !keys.some((key) => isAmong(key, [member])))
      : [...new Set(inputs.flatMap((input) => membersOf(name, input.names)))];
    if (members.length > 0) return members;
    if (names.length > 0 && inputs.every(({ isFixed, isHeadless }) => isFixed || isHeadless))
      throw emptySetError(name, names);
    // A later record may have a field of this very name.
    unmatched.push(name);
    return [name];
  }
  function leftOutBy(name: string): string[] | undefined {
    const leftOut = leftOutAmong(name, names);
    if (leftOut || names.includes(name)) return leftOut;
    if (names.length > 0 && areKnown) throw emptySetError(name.slice(1), names);
    unmatched.push(name.slice(1));
    return [name.slice(1)];
  }

  let planned = { ...job, query: expandSets(job.query, { resolve, leftOutBy }) };
  if (recordColumns) {
    const listed = listedNamesOf(job);
    const hasOwnFields =
      job.query.map !== undefined ||
      inputs.some(({ isFixed, isHeadless, isNested }) => isNested || (!isFixed && !isHeadless));
    const keepsOwnFields =
      hasOwnFields && !job.output.target?.partitionBy && /^jsonl?$/.test(chosenFormat(job)?.name ?? '');
    const changed = [...defined, ...(job.query.explode === undefined ? [] : [split?.name ?? job.query.explode])];
    const expand = (name: string): string[] =>
      name === '*' && keepsOwnFields
        ? [OWN_FIELDS, ...new Set(changed)]
        : name === '*' && names.length === 0 && job.query.map === undefined
          ? []
          : resolve(name, []);
    const select = expandSelection(job.shaping.select ?? [], expand, leftOutBy);
    const leftOut = listed.filter(mayLeaveOut).flatMap((name) => leftOutBy(name) ?? []);
    planned = planRecords({ ...planned, shaping: { ...job.shaping, select } }, leftOut);
    if (listed.length === 1 && listed[0] === '*' && lets.length + job.query.where.length === 0)
      for (const { stem } of joins)
        note(`'*' is only the input's columns; ${flagWithValue('--select', `*,${stem}.*`)} adds the table's`);
  }
  const known = [...names, ...unmatched, ...planned.query.keys.map(({ column }) => column)];
  return {
    ...planned,
    watchedSets: (areKnown && !job.live.follow) || sets.size === 0 ? undefined : { sets: [...sets], known },
  };
}
