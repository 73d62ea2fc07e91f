import { type Dirent, lstatSync, readdirSync, statSync } from 'node:fs';
import { dataError, errorCode, fileError, usageError } from '../../common/errors';
import { printable } from '../../common/text';
import { followInput, readFolder, statIfPresent } from './look-up';
import { parseNamePattern } from './name-pattern';

export const WILDCARD = /[*?[{]|[+@!]\(/;
const MAX_ALTERNATIVES = 100_000;
const GLOBSTAR = Symbol('**');

/** What a pattern asks of one name in a path. */
type Step = string | RegExp | typeof GLOBSTAR;

export interface MatchOptions {
  allowEmpty: boolean;
  note(message: string): void;
}

export const isHidden = (name: string): boolean => /^[._]/.test(name);

/** The paths that a pattern matches, as in bash with `globstar` and `extglob`. They come in no order, and may repeat. */
export function matchPattern(pattern: string, { allowEmpty, note }: MatchOptions): string[] {
  const folder = existingFolderOf(pattern);
  const alternatives = expandBraces(pattern.slice(folder.length));
  return alternatives.flatMap((alternative) => {
    const steps = stepsOf(alternative);
    const matches = walk(folder, steps);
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

/** `folder` is empty, or ends in a slash. */
function walk(folder: string, [step, ...rest]: readonly Step[]): string[] {
  if (step === GLOBSTAR) return walkGlobstar(folder, rest, folder !== '' || rest[0] === '');
  const names = typeof step === 'string' ? [step] : readFolder(folder || '.').filter((name) => step.test(name));
  const paths = names.map((name) => folder + name);
  if (rest.length === 0) return typeof step === 'string' ? paths.filter(exists) : paths;
  return paths.filter(isFolder).flatMap((path) => walk(`${path}/`, rest));
}

/** `**` never goes through a link to a folder. In bash it may end at one, unless it starts the pattern. */
function walkGlobstar(folder: string, rest: readonly Step[], endsAtLinks: boolean): string[] {
  const below = readFolderEntries(folder || '.').flatMap((entry) => {
    if (isHidden(entry.name)) return [];
    const path = folder + entry.name;
    const itself = rest.length === 0 ? [path] : [];
    if (entry.isDirectory()) return itself.concat(walkGlobstar(`${path}/`, rest, endsAtLinks));
    return rest.length > 0 && endsAtLinks && entry.isSymbolicLink() && isFolder(path) ? walk(`${path}/`, rest) : itself;
  });
  return rest.length === 0 ? below : walk(folder, rest).concat(below);
}

function readFolderEntries(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch (error) {
    throw fileError('read the folder', path, error);
  }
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
