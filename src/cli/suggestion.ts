import type { Flag } from '../engine/options/option';

/** More edits than a slip takes make another word, which means another job. */
const maxEditsIn = (name: string): number => (name.length > 8 ? 2 : 1);

const lettersOf = (name: string): string => [...name].sort().join('');
/** `--group-by`, `--groupBy` and `--group_by` are one habit, but `-f` and `-F` are two. */
const plainly = (name: string): string => (name.length === 1 ? name : name.toLowerCase().replace(/[-_]/g, ''));

const namesOf = ({ flag, alias }: Flag): string[] => (alias ? [flag, alias] : [flag]);

function meantBy(typed: string, flags: readonly Flag[]): string[] {
  const isTyped = (name: string): boolean => plainly(name) === plainly(typed);
  const own = flags.flatMap(namesOf).filter(isTyped);
  return own.length > 0 ? own : flags.filter(({ knownAs }) => knownAs?.some(isTyped)).map(({ flag }) => flag);
}

function nearestTo(typed: string, names: string[]): string[] {
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const near = names
    // Swapped letters are one slip.
    .map((name) => ({ name, edits: lettersOf(name) === lettersOf(typed) ? 1 : distance(name, typed) }))
    .filter(({ name, edits }) => edits <= maxEditsIn(name) && typed.length > 2);
  const fewest = Math.min(...near.map(({ edits }) => edits));
  return near.filter(({ edits }) => edits === fewest).map(({ name }) => name);
}

/**
 * What to add to the error for an unknown flag: those that other tools call so, or else the nearest in spelling.
 * `name` is the flag as parsed, which is one letter of `word` where that has a single dash.
 */
export function suggestionFor(word: string, name: string, flags: readonly Flag[]): string {
  let meant = meantBy(word.replace(/^-+|=.*/gs, ''), flags);
  if (meant.length === 0)
    meant = word.startsWith('--') ? nearestTo(name, flags.flatMap(namesOf)) : meantBy(name, flags);
  const listed = meant.map((flag) => `--${flag}`).sort();
  return listed.length === 0 ? '' : ` (Did you mean ${listed.length > 1 ? 'one of ' : ''}${listed.join(', ')}?)`;
}
