import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../common/errors';

const ADVICE = '--temp-dir names another place, and --memory raises the limit';

/** Opens a private file and removes its name at once, so that it goes with the process however that ends. */
export function openTempFile(folder: string): number {
  const path = join(folder, `.kvagg-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    const fd = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return fd;
  } catch (error) {
    throw fileError('make a temporary file in', folder, error, ADVICE);
  }
}

export function writeTempFile(fd: number, bytes: Uint8Array, position: number, folder: string): void {
  try {
    for (let done = 0; done < bytes.length; ) done += writeSync(fd, bytes, done, bytes.length - done, position + done);
  } catch (error) {
    throw fileError('write a temporary file in', folder, error, ADVICE);
  }
}

export function readTempFile(fd: number, target: Uint8Array, position: number, folder: string): void {
  try {
    for (let done = 0; done < target.length; ) {
      const count = readSync(fd, target, done, target.length - done, position + done);
      if (count === 0) throw new Error('it is shorter than what was written');
      done += count;
    }
  } catch (error) {
    throw fileError('read a temporary file in', folder, error);
  }
}

export const closeTempFile = closeSync;
