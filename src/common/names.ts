import { quoted } from './text';

const MAX_LISTED = 30;

/** The form in which names compare when none matches exactly. */
export function foldName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}

/** The indexes of the exact matches or, failing those, of the loose ones. More than one is ambiguous. */
export function matchName(wanted: string, names: readonly string[]): number[] {
  const where = (test: (name: string) => boolean): number[] => [...names.keys()].filter((i) => test(names[i]));
  const first = names.indexOf(wanted);
  if (first >= 0 && !names.includes(wanted, first + 1)) return [first];
  if (first >= 0) return where((name) => name === wanted);
  const folded = foldName(wanted);
  return folded === '' ? [] : where((name) => foldName(name) === folded);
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
