import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const ROOT = resolve(__dirname, '../..');

/** A folder that goes when the calling file's tests have run. Call it outside any test. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'kvagg-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An environment in which `kvagg` is this checkout's command, and the user's own settings play no part. */
export function environmentWithKvagg(): NodeJS.ProcessEnv {
  const home = scratchFolder();
  symlinkSync(join(ROOT, 'bin/kvagg.js'), join(home, 'kvagg'));
  return { PATH: home + delimiter + process.env.PATH, HOME: home, LANG: 'C.UTF-8', TERM: 'dumb' };
}

const isInstalled = (program: string): boolean =>
  spawnSync('sh', ['-c', 'command -v "$1"', 'sh', program]).status === 0;

/** CI has every tool, so there a missing one fails its test. */
export const maySkip = (...programs: string[]): boolean => !process.env.CI && !programs.every(isInstalled);
