import { lstatSync, statSync } from 'node:fs';
import { dataError, errorCode, fileError, usageError } from '../../common/errors';
import { printable } from '../../common/text';
import { glob } from './glob';
import { followInput, statIfPresent } from './look-up';
import { isHidden, type NamePattern, parseNamePattern } from './name-pattern';

export const WILDCARD = /[*?[{]|[+@!]\(/;
const MAX_ALTERNATIVES = 100_000;
const GLOBSTAR = Symbol('**');

/** What a pattern asks of one name in a path. */
type Step = string | NamePattern | typeof GLOBSTAR;

export interface MatchOptions {
  allowEmpty: boolean;
  note(message: string): void;
  /** Told of each manifest of partitions in a folder that is read whole. */
  onManifest?(path: string): void;
}

/** The paths that a pattern matches, as in bash with `globstar` and `extglob`. They come in no order, and may repeat. */
export function matchPattern(pattern: string, { allowEmpty, note }: MatchOptions): string[] {
  const folder = existingFolderOf(pattern);
  const alternatives = expandBraces(pattern.slice(folder.length));
  return alternatives.flatMap((alternative) => {
    const steps = stepsOf(alternative);
    const matches = walk([folder], steps);
    if (matches.length > 0 || alternatives.length === 1 || allowEmpty) return matches;

    const wildcard = steps.findIndex((step) => typeof step !== 'string');
    const literal = folder + steps.slice(0, wildcard < 0 ? undefined : wildcard).join('/');
    const missing = `${printable(literal)}, which ${printable(pattern)} names, is missing`;
    if (wildcard < 0) throw dataError(`${missing}; use --allow-empty if that is expected`);
    if (wildcard > 0 && !exists(literal)) note(missing);
    return [];
  });
}

/** The longest start of a pattern that names a folder, and so is no pattern however it is spelt. */
function existingFolderOf(pattern: string): string {
  let folder = '';
  for (const part of pattern.split('/').slice(0, -1)) {
    if (!statIfPresent(`${folder}${part}/`)) break;
    folder += `${part}/`;
  }
  return folder;
}

function expandBraces(pattern: string): string[] {
  if (!pattern.includes('{')) return [pattern];
  const { expand } = require('brace-expansion') as typeof import('brace-expansion');
  // The library halves escaped backslashes, and stops at its limits without a word.
  const limits = { max: MAX_ALTERNATIVES + 1, maxLength: Number.POSITIVE_INFINITY, maxSteps: Number.POSITIVE_INFINITY };
  const alternatives = expand(pattern.replaceAll('\\\\', '\\\\\\\\'), limits);
  if (alternatives.length <= MAX_ALTERNATIVES) return alternatives;
  throw usageError(`the braces in ${printable(pattern)} give more than ${MAX_ALTERNATIVES} names; use a wildcard`);
}

function stepsOf(pattern: string): Step[] {
  return pattern
    .split('/')
    .filter((part, i, parts) => part !== '**' || parts[i - 1] !== '**')
    .map((part) => (part === '**' ? GLOBSTAR : parseNamePattern(part)));
}

/** Each folder is empty, or ends in a slash. Each name is a step of its own, since only `**` stops at links. */
function walk(folders: readonly string[], [step, ...rest]: readonly Step[]): string[] {
  if (step === GLOBSTAR) return walkGlobstar(folders, rest);
  const paths =
    typeof step === 'string'
      ? folders.map((folder) => folder + step)
      : glob(folders, step.glob, step.accepts).map(({ path }) => path);
  if (rest.length === 0) return typeof step === 'string' ? paths.filter(exists) : paths;
  return walk(
    paths.filter(isFolder).map((path) => `${path}/`),
    rest,
  );
}

/** `**` never goes through a link to a folder. In bash it may end at one, unless it starts the pattern. */
function walkGlobstar(folders: readonly string[], rest: readonly Step[]): string[] {
  const below = glob(folders, '**', (name) => !isHidden(name));
  if (rest.length === 0) return below.map(({ path }) => path);
  const endsAtLinks = folders[0] !== '' || rest[0] === '';
  const ends = below.filter(
    ({ path, dirent }) => dirent.isDirectory() || (endsAtLinks && dirent.isSymbolicLink() && isFolder(path)),
  );
  return walk([...folders, ...ends.map(({ path }) => `${path}/`)], rest);
}

/** Says no where a path leads nowhere, and throws where that cannot be told. */
function probe(path: string, test: () => boolean): boolean {
  try {
    return test();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP'].includes(errorCode(error) ?? '')) return false;
    throw fileError('read', path, error);
  }
}

const exists = (path: string): boolean => probe(path, () => Boolean(lstatSync(path)));

function isFolder(path: string): boolean {
  // A name that is not UTF-8 is listed with this character, and would pass for one that is gone.
  if (path.includes('\ufffd')) return followInput(path).stats.isDirectory();
  return probe(path, () => statSync(`${path}/`).isDirectory());
}
