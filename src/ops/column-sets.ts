// Sets of columns: `q*`, `col4..col9`, `col4..` and `first..last`. In a list, `-k` leaves a column or a set out.
import { usageError } from '../common/errors';
import { matchName, positionOf } from '../common/names';
import { quoted } from '../common/text';
import { aggregatorOf } from './aggregators/registry';
import type { AggregateCall, Query } from './query';

/** No table is wider. */
const MAX_POSITION = 1 << 16;

/** Whether a name is spelt as a set. It is one only if no column has that name. */
export const mayBeSet = (name: string): boolean =>
  name.includes('*') || (name.includes('..') && name !== '..') || mayLeaveOut(name);

export const mayLeaveOut = (name: string): boolean => /^-./s.test(name);

export const namesIn = ({ keys, aggregates }: Query): string[] => [
  ...keys.map(({ column }) => column),
  ...aggregates.flatMap(({ columns }) => columns),
];

function endsOf(set: string): [first: string, last: string] {
  const dots = set.indexOf('..');
  return [set.slice(0, dots), set.slice(dots + 2)];
}

export const isPositional = (set: string): boolean =>
  !set.includes('*') && endsOf(set).every((end) => end === '' || positionOf(end) >= 0);

function fitsPattern(pattern: string, name: string): boolean {
  const [first, ...parts] = pattern.split('*');
  const last = parts.pop() ?? '';
  let at = first.length;
  for (const part of parts) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}

/** Whether a column belongs to a set, whatever other columns there are. */
export function isInOpenSet(set: string, name: string): boolean {
  if (set.includes('*')) return fitsPattern(set, name);
  const [first, last] = endsOf(set);
  return isPositional(set) && last === '' && positionOf(name) >= positionOf(first);
}

/** The columns of a set, among those of one input. */
export function membersOf(set: string, names: readonly string[]): string[] {
  if (set.includes('*')) return names.filter((name) => fitsPattern(set, name));
  const ends = endsOf(set);
  const isByName = (end: string): boolean => matchName(end, names).length > 0;
  const [first, last] = ends.map((end, i) => {
    if (end === '') return i === 0 ? 0 : names.length - 1;
    return isByName(end) ? matchName(end, names)[0] : positionOf(end);
  });
  if (first < 0 || last < first || last >= MAX_POSITION) return [];
  if (ends.some(isByName) && last < names.length) return names.slice(first, last + 1);
  return Array.from({ length: last - first + 1 }, (_, i) => `col${first + i + 1}`);
}

/** The columns that a name stands for among these. A set that matches none stays as it is, to be refused as unknown. */
export function expandAmong(name: string, names: readonly string[]): string[] {
  const members = mayBeSet(name) && !names.includes(name) ? membersOf(name, names) : [];
  return members.length > 0 ? members : [name];
}

/** What the names in a query's lists stand for. */
export interface SetResolver {
  /** `flag` is missing for a key, and `taken` holds the keys otherwise. */
  resolve(name: string, taken: readonly string[], flag?: string): string[];
  /** The columns that `-k` leaves out, unless that is a column's name. */
  leftOutBy(name: string): string[] | undefined;
}

/** Writes out the items of one list. If they only leave columns out, it is from all. */
export function expandList<T>(
  items: readonly T[],
  nameOf: (item: T) => string,
  expand: (item: T, name: string) => T[],
  leftOutBy: SetResolver['leftOutBy'],
): T[] {
  const exclusions = items.map((item) => (mayLeaveOut(nameOf(item)) ? leftOutBy(nameOf(item)) : undefined));
  const named = items.filter((_, i) => !exclusions[i]);
  const all =
    named.length === 0 && items.length > 0
      ? expand(items[0], '*')
      : named.flatMap((item) => expand(item, nameOf(item)));
  const leftOut = new Set(exclusions.flat());
  return all.filter((item) => !leftOut.has(nameOf(item)));
}

function expandCall(call: AggregateCall, keys: string[], { resolve, leftOutBy }: SetResolver): AggregateCall[] {
  const expand = (name: string): string[] => resolve(name, keys, call.flag);
  if (aggregatorOf(call).takes === 'tuple')
    return [{ ...call, columns: expandList(call.columns, String, (_, name) => expand(name), leftOutBy) }];
  const choices = call.columns.map(expand);
  const lists = choices.reduce<string[][]>(
    (starts, names) => starts.flatMap((start) => names.map((name) => [...start, name])),
    [[]],
  );
  if (lists.length > 1 && call.name !== undefined)
    throw usageError(`--as gives one name, but ${quoted(call.columns.join(':'))} stands for ${lists.length} columns`);
  const isSet = aggregatorOf(call).picksRecord && choices[0][0] !== call.columns[0];
  return lists.map((columns) => ({ ...call, columns, ...(isSet && { takesNulls: true }) }));
}

/** The calls that one flag's list made, or might have. */
function listsOf(calls: readonly AggregateCall[]): AggregateCall[][] {
  const lists: AggregateCall[][] = [];
  for (const [i, call] of calls.entries()) {
    const isSameList = call.flag === calls[i - 1]?.flag && call.condition === calls[i - 1].condition;
    if (isSameList && aggregatorOf(call).takes !== 'tuple') lists[lists.length - 1].push(call);
    else lists.push([call]);
  }
  return lists;
}

/** The same query with every set written out. */
export function expandSets(query: Query, resolver: SetResolver): Query {
  const { resolve, leftOutBy } = resolver;
  const keys = expandList(
    query.keys,
    ({ column }) => column,
    (key, name) => resolve(name, []).map((column) => ({ ...key, column })),
    leftOutBy,
  );
  const taken = keys.map(({ column }) => column);
  const aggregates = listsOf(query.aggregates).flatMap((calls) =>
    calls[0].columns.length === 0 || aggregatorOf(calls[0]).takes === 'tuple'
      ? calls.flatMap((call) => expandCall(call, taken, resolver))
      : expandList(
          calls,
          ({ columns }) => columns[0],
          (call, name) => expandCall({ ...call, columns: call.columns.with(0, name) }, taken, resolver),
          leftOutBy,
        ),
  );
  return { ...query, keys, aggregates };
}

/** Writes out the sets of a merge's flags as the saved query has them. */
export function expandSetsLike(query: Query, saved: Query): Query {
  return expandSets(query, {
    resolve(name, _taken, flag) {
      const calls = saved.aggregates.filter((call) => call.flag === flag);
      const listed = flag ? calls.flatMap(({ columns }) => columns) : saved.keys.map(({ column }) => column);
      return expandAmong(name, [...new Set(listed)]);
    },
    leftOutBy: (name) => (namesIn(saved).includes(name) ? undefined : expandAmong(name.slice(1), namesIn(saved))),
  });
}

/** Writes out a list among the columns of a result. */
export const expandNames = (list: readonly string[], names: readonly string[]): string[] =>
  expandList(
    list,
    String,
    (_, name) => expandAmong(name, names),
    (name) => leftOutAmong(name, names),
  );

/** The columns that `-k` leaves out of these. Nothing if it is a column's name, or there is no `k`. */
export function leftOutAmong(name: string, names: readonly string[]): string[] | undefined {
  if (names.includes(name)) return undefined;
  const members = expandAmong(name.slice(1), names).flatMap((member) => matchName(member, names));
  return members.length > 0 ? members.map((index) => names[index]) : undefined;
}

/** Writes out the sets of `--select`. A set leaves out what the list has already, or names by itself. */
export function expandSelection(
  select: readonly Selected[],
  expand: (name: string) => string[],
  leftOutBy: SetResolver['leftOutBy'],
): Selected[] {
  const taken = new Set(select.map(({ column, name = column }) => name));
  const expandItem = ({ name }: Selected, set: string): Selected[] => {
    const members = expand(set);
    if (members.length === 1 && members[0] === set) return [{ column: set, name }];
    if (name !== undefined && members.length > 1)
      throw usageError(`--select gives the one name ${quoted(name)} to ${members.length} columns`);
    return members.filter((column) => !taken.has(column) && taken.add(column)).map((column) => ({ column, name }));
  };
  return expandList(select, ({ column }) => column, expandItem, leftOutBy);
}

export interface Selected {
  column: string;
  name?: string;
}
