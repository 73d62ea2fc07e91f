import { closeSync, fchmodSync, fsyncSync, mkdirSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, fileError } from '../../common/errors';

// Some file systems cannot sync a folder, and a drop box cannot be opened for it.
const CANNOT_SYNC_FOLDER = ['EINVAL', 'ENOTSUP', 'EISDIR', 'EPERM', 'EACCES'];

/** Runs a step of writing `path`, and words its failure. A closed pipe is left for the caller to recognise. */
export function writing<T>(path: string, step: () => T, advice = ''): T {
  try {
    return step();
  } catch (error) {
    throw errorCode(error) === 'EPIPE' ? error : fileError('write', path, error, advice);
  }
}

/** Runs a step whose failure harms nothing, such as tidying that the next run would do again. */
export function attempt(step: () => void): void {
  try {
    step();
  } catch {}
}

export function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

/** Gives a staged file the permissions of the one that it will replace, so that a private file stays private. */
export function inheritMode(file: number, replaced: string): void {
  const stats = statSync(replaced, { throwIfNoEntry: false });
  if (stats?.isFile()) attempt(() => fchmodSync(file, stats.mode & 0o777));
}

export function syncFolder(path: string): void {
  try {
    withFile(path, 'r', fsyncSync);
  } catch (error) {
    if (!CANNOT_SYNC_FOLDER.includes(errorCode(error) ?? '')) throw error;
  }
}

/** Makes a folder and its missing parents, and gives those that it made, innermost first. */
export function makeFolders(path: string): string[] {
  if (statSync(path, { throwIfNoEntry: false })) return [];
  const parents = dirname(path) === path ? [] : makeFolders(dirname(path));
  try {
    mkdirSync(path);
    return [path, ...parents];
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return parents;
    throw error;
  }
}
