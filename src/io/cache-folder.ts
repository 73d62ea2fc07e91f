import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileError } from '../common/errors';
import { digest, unsettledMs } from './file-version';
import { acquireLock, type Lock } from './publish/lock';

const ENTRY_NAME = /^[0-9a-f]{16}-[0-9a-f]{32}\.kvagg$/;

/** A folder of entries, each named for a job and for one version of one input file. */
export class CacheFolder {
  private readonly job: string;

  constructor(
    private readonly folder: string,
    job: unknown[],
  ) {
    this.job = digest(job, 16);
  }

  async lock(): Promise<Lock> {
    try {
      mkdirSync(this.folder, { recursive: true });
    } catch (error) {
      throw fileError('make the cache', this.folder, error);
    }
    return acquireLock(join(this.folder, '.lock'), `the cache ${this.folder}`);
  }

  /**
   * The entry for a file as it is now, or undefined if it changed too recently to be told from its next version.
   * The change time is part of it: unlike the size and the modification time, no program can set it back.
   */
  entryFor(path: string): string | undefined {
    const now = Date.now();
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats || unsettledMs(stats, now) > 0) return undefined;
    const version = [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].map(String);
    return join(this.folder, `${this.job}-${digest([path, resolve(path), version], 32)}.kvagg`);
  }

  /** Removes every entry but these. Files that are not entries are left alone. */
  keepOnly(entries: readonly (string | undefined)[]): void {
    const kept = new Set(entries);
    try {
      for (const name of readdirSync(this.folder)) {
        if (ENTRY_NAME.test(name) && !kept.has(join(this.folder, name)))
          rmSync(join(this.folder, name), { force: true });
      }
    } catch (error) {
      throw fileError('tidy the cache', this.folder, error);
    }
  }
}
