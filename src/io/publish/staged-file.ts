import { closeSync, fsyncSync, openSync, readdirSync, renameSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeAll } from '../../common/write-all';
import { folderPart } from '../path-text';
import { BlockBuffer } from './block-buffer';
import { findDestination, type StreamDestination } from './destination';
import { attempt, inheritMode, makeFolders, syncFolder, writing } from './disk';
import { isRunning, newOwnerToken, parseOwnerToken } from './owner';

export interface StagedFile {
  write(bytes: Uint8Array): void;
  commit(): void;
  /** Leaves the old file as it was. It never throws, and does nothing after a commit or another abort. */
  abort(): void;
}

const BLOCK_BYTES = 64 * 1024;
const STAGED_PREFIX = '.kvagg-staged-';

/**
 * Writes one file that appears whole or not at all. A device, FIFO or descriptor is written directly.
 * `sync: false` is for a file whose reader would notice the damage that a power cut can do.
 */
export function stageFile(name: string, { sync = true } = {}): StagedFile {
  const destination = findDestination(name);
  if (destination.kind !== 'file') return openStream(name, destination);
  const { path } = destination;
  const staged = folderPart(path) + STAGED_PREFIX + newOwnerToken();
  const file = writing(name, () => {
    makeFolders(dirname(path));
    clearDeadFiles(dirname(path));
    return openSync(staged, 'wx');
  });
  return writeThrough(name, file, {
    beforeClose() {
      inheritMode(file, path);
      if (sync) fsyncSync(file);
    },
    close: closeSync,
    publish() {
      renameSync(staged, path);
      if (sync) syncFolder(dirname(path));
    },
    discard: () => unlinkSync(staged),
  });
}

export function openStream(name: string, destination: StreamDestination): StagedFile {
  if (destination.kind === 'descriptor') return writeThrough(name, destination.descriptor, {});
  const file = writing(name, () => openSync(destination.path, 'w'));
  return writeThrough(name, file, { close: closeSync });
}

interface Ending {
  beforeClose?(): void;
  close?(file: number): void;
  publish?(): void;
  discard?(): void;
}

function writeThrough(name: string, file: number, ending: Ending): StagedFile {
  const buffer = new BlockBuffer(BLOCK_BYTES, (block) => writing(name, () => writeAll(file, block)));
  let state: 'open' | 'closed' | 'over' = 'open';

  function abort(): void {
    if (state === 'open') attempt(() => ending.close?.(file));
    if (state !== 'over') attempt(() => ending.discard?.());
    state = 'over';
  }

  function guarded(step: () => void): void {
    if (state !== 'open') throw new Error(`${name} is no longer open`);
    try {
      writing(name, step);
    } catch (error) {
      abort();
      throw error;
    }
  }

  return {
    write: (bytes) => guarded(() => buffer.write(bytes)),
    commit: () =>
      guarded(() => {
        buffer.end();
        ending.beforeClose?.();
        state = 'closed';
        ending.close?.(file);
        ending.publish?.();
        state = 'over';
      }),
    abort,
  };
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
