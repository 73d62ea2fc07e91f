import { closeSync, fsyncSync, openSync, readdirSync, renameSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { dataError } from '../../common/errors';
import { printable } from '../../common/text';
import { writeAll } from '../../common/write-all';
import { folderPart } from '../path-text';
import { BlockBuffer } from './block-buffer';
import { findDestination } from './destination';
import { attempt, inheritAccess, makeFolders, removeIfEmpty, syncFolder, writing } from './disk';
import { isRunning, newOwnerToken, parseOwnerToken } from './owner';

export interface StagedFile {
  write(bytes: Uint8Array): void;
  /** Does all that needs space on the disk, and leaves only the renaming to `commit`. */
  finish(): void;
  commit(): void;
  /** Leaves the old file as it was. It never throws, and does nothing after a commit or another abort. */
  abort(): void;
}

const BLOCK_BYTES = 64 * 1024;
const STAGED_PREFIX = '.kvagg-staged-';

/**
 * Writes one file that appears whole or not at all.
 * `sync: false` is for a file whose reader would notice the damage that a power cut can do.
 */
export function stageFile(name: string, { sync = true } = {}): StagedFile {
  const destination = findDestination(name);
  if (destination.kind !== 'file') throw dataError(`cannot write ${printable(name)}: it is not a regular file`);
  const { path } = destination;
  const staged = folderPart(path) + STAGED_PREFIX + newOwnerToken();
  const madeFolders = writing(name, () => makeFolders(dirname(path)));
  clearDeadFiles(dirname(path));
  const file = writing(name, () => openSync(staged, 'wx'));
  const buffer = new BlockBuffer(BLOCK_BYTES, (block) => writeAll(file, block));
  let state: 'open' | 'closed' | 'over' = 'open';

  function abort(): void {
    if (state === 'over') return;
    if (state === 'open') attempt(() => closeSync(file));
    state = 'over';
    attempt(() => unlinkSync(staged));
    removeIfEmpty(madeFolders);
  }

  function guarded(expected: typeof state, step: () => void): void {
    if (state !== expected) throw new Error(`${name} is no longer open`);
    try {
      writing(name, step);
    } catch (error) {
      abort();
      throw error;
    }
  }

  function finish(): void {
    guarded('open', () => {
      buffer.end();
      inheritAccess(file, path);
      if (sync) fsyncSync(file);
      state = 'closed';
      closeSync(file);
    });
  }

  function commit(): void {
    if (state === 'open') finish();
    guarded('closed', () => {
      renameSync(staged, path);
      if (sync) syncFolder(dirname(path));
      state = 'over';
    });
  }

  return { write: (bytes) => guarded('open', () => buffer.write(bytes)), finish, commit, abort };
}

const clearedFolders = new Set<string>();

/** Removes what killed runs had staged in a folder. Once is enough, and a cache folder may hold thousands of files. */
function clearDeadFiles(folder: string): void {
  if (clearedFolders.has(folder)) return;
  clearedFolders.add(folder);
  attempt(() => {
    for (const name of readdirSync(folder)) {
      const owner = name.startsWith(STAGED_PREFIX) && parseOwnerToken(name.slice(STAGED_PREFIX.length));
      if (owner && isRunning(owner) === false) attempt(() => unlinkSync(`${folder}/${name}`));
    }
  });
}
