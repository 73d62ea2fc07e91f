import { type BigIntStats, readdirSync, statSync } from 'node:fs';
import { errorCode, fileError } from '../../common/errors';
import { printable } from '../../common/text';

export interface FoundFile {
  path: string;
  stats: BigIntStats;
  /** Whether it was named itself, rather than matched by a pattern or met in a folder. */
  isNamed: boolean;
}

type Note = (message: string) => void;

const WILDCARD = /[*?[{]|[+@!]\(/;
const EXTENDED_GLOB = /[*?+@!]\(/;

/** The files that one argument stands for: itself, or a folder's files or a pattern's matches in byte order. */
export function listFiles(argument: string, note: Note): FoundFile[] {
  const stats = WILDCARD.test(argument) ? statIfPresent(argument) : statInput(argument);
  if (stats && !stats.isDirectory()) return [{ path: argument, stats, isNamed: true }];
  // A map, since `**` matches a folder and the files in it too.
  const found = new Map<string, BigIntStats>();

  function visit(path: string, ancestors: readonly string[]): void {
    if (found.has(path)) return;
    const stats = statInput(path);
    if (stats.isDirectory()) {
      const identity = `${stats.dev}:${stats.ino}`;
      if (ancestors.includes(identity)) return;
      const folder = path.endsWith('/') ? path : `${path}/`;
      const lineage = [...ancestors, identity];
      for (const name of readFolder(path)) if (!/^[._]/.test(name)) visit(folder + name, lineage);
    } else if (stats.isFile() || ancestors.length === 0) found.set(path, stats);
    else note(`skipped ${printable(path)}, which is not a regular file`);
  }

  for (const path of stats ? [argument] : matchPattern(argument)) visit(path, []);
  return [...found]
    .map(([path, stats]) => ({ bytes: Buffer.from(path), file: { path, stats, isNamed: false } }))
    .sort((a, b) => Buffer.compare(a.bytes, b.bytes))
    .map(({ file }) => file);
}

export function statInput(path: string): BigIntStats {
  try {
    return statSync(path, { bigint: true });
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export function statIfPresent(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(errorCode(error) ?? '')) return undefined;
    throw fileError('read', path, error);
  }
}

export function readFolder(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    throw fileError('read the folder', path, error);
  }
}

function matchPattern(pattern: string): string[] {
  const glob = require('fast-glob') as typeof import('fast-glob');
  const folder = existingFolderOf(pattern);
  const rest = pattern.slice(folder.length);
  // To a shell, and to whoever saved "report (1).csv", brackets alone are text.
  const source = EXTENDED_GLOB.test(rest) ? rest : rest.replace(/(?<!\\)[()]/g, '[$&]');
  const spelt = glob.generateTasks(source).flatMap((task) => task.positive.flatMap((one) => one.split('/')));
  const isWanted = (name: string) => !name.startsWith('_') || spelt.some((part) => asksFor(part, name));
  try {
    return glob
      .sync(source, { cwd: folder || '.', onlyFiles: false, followSymbolicLinks: !source.includes('**') })
      .filter((match) => match.split('/').every(isWanted))
      .map((match) => folder + match);
  } catch (error) {
    throw fileError('read the folder', (error as NodeJS.ErrnoException).path ?? pattern, error);
  }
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

/** Whether a part of a pattern spells out the underscore that a name starts with. */
function asksFor(part: string, name: string): boolean {
  const wildcard = part.search(WILDCARD);
  return wildcard < 0 ? part === name : wildcard > 0 && name.startsWith(part.slice(0, wildcard));
}
