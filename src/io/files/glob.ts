// Runs fast-glob. It reads the disk through us, so that every failure to list a folder is an error, and
// so that it meets no character that it would misread.
import type { Dirent } from 'node:fs';
import { resolve } from 'node:path';
import { readFolderEntries } from './look-up';

/** Signs that mean something to fast-glob, line breaks, characters of two code units, and the stand-ins themselves. */
const ODD_CHARACTER = /[^\w.\-\u00a0-\u2027\u202a-\ud7ff]/gu;
const STAND_IN = /[\ue000-\u{10ffff}]/gu;
const FIRST_STAND_IN = 0xe000;
const standIns = new Map<string, string>();
const originals = new Map<string, string>();

function standInFor(char: string): string {
  const standIn = standIns.get(char) ?? String.fromCodePoint(FIRST_STAND_IN + standIns.size);
  standIns.set(char, standIn);
  originals.set(standIn, char);
  return standIn;
}

const encode = (name: string): string => name.replace(ODD_CHARACTER, standInFor);
const decode = (path: string): string => path.replace(STAND_IN, (standIn) => originals.get(standIn) ?? standIn);

/** A pattern that matches just this text. A bare dot would make `*.*` miss `a.`. */
export const escapeGlob = (text: string): string => encode(text).replaceAll('.', '[.]');

const ROOT = resolve('/');

type Entry = Pick<Dirent, 'name' | 'isDirectory' | 'isSymbolicLink'>;

/**
 * What matches below these folders, each of which is empty or ends in a slash. It goes through no link, and sees only
 * the names that `isVisible` accepts. The pattern's own text must have been through `escapeGlob`.
 */
export function glob(
  folders: readonly string[],
  pattern: string,
  isVisible: (name: string) => boolean,
): { path: string; dirent: Entry }[] {
  const fastGlob = require('fast-glob') as typeof import('fast-glob');
  // The folders are shown as /0, /1 and so on. So the pattern is compiled once, and `link/..` is not tidied away.
  const realPath = (path: string): string => decode(path).replace(/^\/?(\d+)\/?/, (_, i) => folders[i]);
  function readdirSync(path: string): Entry[] {
    if (path === ROOT)
      return folders.map((_, i) => ({ name: `${i}`, isDirectory: () => true, isSymbolicLink: () => false }));
    return readFolderEntries(realPath(path.slice(ROOT.length)) || '.')
      .filter(({ name }) => isVisible(name))
      .map((entry) => Object.assign(entry, { name: encode(entry.name) }));
  }
  const entries = fastGlob.sync(`*/${pattern}`, {
    cwd: ROOT,
    fs: { readdirSync: readdirSync as unknown as typeof import('node:fs').readdirSync },
    braceExpansion: false,
    dot: true,
    followSymbolicLinks: false,
    objectMode: true,
    onlyFiles: false,
    unique: false,
  });
  return entries.filter(({ path }) => path.includes('/')).map(({ path, dirent }) => ({ path: realPath(path), dirent }));
}
