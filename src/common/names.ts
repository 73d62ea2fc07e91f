import { quoted } from './text';

const MAX_LISTED = 30;

/** The form in which names compare when none matches exactly. */
export function foldName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}

type NameIndex = Map<string, number[]>;

/** Searching a wide header anew for each name would take time by the square of its width. */
const indexes = new WeakMap<readonly string[], { length: number; exact: NameIndex; folded?: NameIndex }>();

function indexOf(names: readonly string[]): NameIndex {
  const index: NameIndex = new Map();
  for (const [i, name] of names.entries()) if (!index.get(name)?.push(i)) index.set(name, [i]);
  return index;
}

/** The indexes of the exact matches or, failing those, of the loose ones. More than one is ambiguous. */
export function matchName(wanted: string, names: readonly string[]): number[] {
  let known = indexes.get(names);
  if (known?.length !== names.length) {
    known = { length: names.length, exact: indexOf(names) };
    indexes.set(names, known);
  }
  const exact = known.exact.get(wanted);
  if (exact) return [...exact];
  known.folded ??= indexOf(names.map(foldName));
  return foldName(wanted) === '' ? [] : [...(known.folded.get(foldName(wanted)) ?? [])];
}

/** The zero-based index that a name such as `col3` stands for, or -1. */
export function positionOf(name: string): number {
  return /^col[1-9]\d{0,8}$/.test(name) ? Number(name.slice(3)) - 1 : -1;
}

/** Says that a column is unknown, suggests the nearest and lists the real ones. */
export function describeUnknownColumn(wanted: string, names: readonly string[]): string {
  const problem = `unknown column ${quoted(wanted)}`;
  if (names.length === 0) return problem;
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const distances = names.map((name) => distance(foldName(wanted), foldName(name.slice(0, 200))));
  const least = distances.reduce((a, b) => Math.min(a, b));
  const guess =
    least <= Math.max(2, wanted.length / 2) ? ` (did you mean ${quoted(names[distances.indexOf(least)])}?)` : '';
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return `${problem}${guess}; the columns are ${names.slice(0, MAX_LISTED).map(quoted).join(', ')}${more}`;
}

const MAX_PATHS = 200;

/** The names and dotted paths that some records offer, for suggestions. */
export function pathsIn(records: readonly unknown[]): string[] {
  const paths = new Set<string>();
  const visit = (value: unknown, prefix: string): void => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return;
    for (const [key, member] of Object.entries(value)) {
      if (paths.size >= MAX_PATHS || prefix.length > MAX_PATHS) return;
      paths.add(prefix + key);
      visit(member, `${prefix}${key}.`);
    }
  };
  for (const record of records) visit(record, '');
  return [...paths];
}

export const isAmong = (name: string, names: readonly string[]): boolean => matchName(name, names).length > 0;
