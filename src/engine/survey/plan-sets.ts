import { usageError } from '../../common/errors';
import { describeUnknownColumn, matchName, positionOf } from '../../common/names';
import { quoted } from '../../common/text';
import {
  expandSets,
  isPositional,
  leftOutAmong,
  mayBeSet,
  mayLeaveOut,
  membersOf,
  namesIn,
} from '../../ops/column-sets';
import type { Job } from '../job';
import type { Peeked, PeekRules } from './peek';

const isAmong = (name: string, names: readonly string[]): boolean => matchName(name, names).length > 0;

/** A set implies a header if it asks for names, as a single name does. */
export function rulesForSets({ query }: Job): PeekRules {
  const used = namesIn(query).map((name) => (mayLeaveOut(name) ? name.slice(1) : name));
  const asksFor = (name: string, header: string[], isLikely: boolean): boolean => {
    if (isAmong(name, header)) return positionOf(name) < 0;
    if (!mayBeSet(name) || isPositional(name)) return false;
    return name === '*' ? isLikely : !name.startsWith('col') || membersOf(name, header).length > 0;
  };
  return {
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
export function planSets(job: Job, inputs: Peeked[]): Job {
  const defined = job.query.lets.map(({ name }) => name);
  const names = [...new Set([...inputs.flatMap((input) => input.names), ...defined])];
  const areKnown = inputs.every(({ isFixed }) => isFixed);
  const sets = new Set<string>();
  const unmatched: string[] = [];
  function resolve(name: string, keys: readonly string[]): string[] {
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
  const query = expandSets(job.query, {
    resolve,
    leftOutBy(name) {
      const leftOut = leftOutAmong(name, names);
      if (leftOut || names.includes(name)) return leftOut;
      if (names.length > 0 && areKnown) throw emptySetError(name.slice(1), names);
      unmatched.push(name.slice(1));
      return [name.slice(1)];
    },
  });
  return {
    ...job,
    query,
    watchedSets:
      areKnown || sets.size === 0
        ? undefined
        : { sets: [...sets], known: [...names, ...unmatched, ...query.keys.map(({ column }) => column)] },
  };
}
