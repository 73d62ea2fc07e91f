import { type BigIntStats, type Dirent, lstatSync, readdirSync, statSync } from 'node:fs';
import { errorCode, fileError } from '../../common/errors';

/** Tells a file from its other versions on this host. No program can set the change time back, as it can the rest. */
export type Stamp = [inode: string, size: string, modified: string, changed: string];

export const stampOf = ({ ino, size, mtimeNs, ctimeNs }: BigIntStats): Stamp => [
  `${ino}`,
  `${size}`,
  `${mtimeNs}`,
  `${ctimeNs}`,
];

export function statInput(path: string): BigIntStats {
  try {
    return statSync(path, { bigint: true });
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Like `statInput`, and says whether the name is a link's, at no cost where it is not. */
export function followInput(path: string): { stats: BigIntStats; isLink: boolean } {
  try {
    const stats = lstatSync(path, { bigint: true });
    const isLink = stats.isSymbolicLink();
    return { stats: isLink ? statInput(path) : stats, isLink };
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export function statIfPresent(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (['ENOTDIR', 'ENAMETOOLONG'].includes(errorCode(error) ?? '')) return undefined;
    throw fileError('read', path, error);
  }
}

export function readFolderEntries(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch (error) {
    throw fileError('read the folder', path, error);
  }
}

export const readFolder = (path: string): string[] => readFolderEntries(path).map(({ name }) => name);
