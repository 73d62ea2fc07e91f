import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileError } from '../common/errors';
import { digest, unsettledMs } from './file-version';
import { convertingFolders, withSlash } from './path-text';
import { acquireLock, type Lock } from './publish/lock';

const ENTRY_NAME = /^[0-9a-f]{16}-[0-9a-f]{32}\.kvagg$/;

/** A folder of entries, each named for a job and for one version of one input file. */
export class CacheFolder {
  private readonly job: string;
  private readonly prefix: string;
  /** Node takes longer to resolve a path than to look at its file, and most inputs share a folder. */
  private readonly absolute = convertingFolders(resolve);

  constructor(
    private readonly folder: string,
    job: unknown[],
  ) {
    this.job = digest(job, 16);
    this.prefix = withSlash(folder);
  }

  async lock(): Promise<Lock> {
    try {
      mkdirSync(this.folder, { recursive: true });
    } catch (error) {
      throw fileError('make the cache', this.folder, error);
    }
    return acquireLock(`${this.prefix}.lock`, `the cache ${this.folder}`);
  }

  /** The entries that are there, whole or not. Files that are not entries are left out. */
  list(): Set<string> {
    try {
      return new Set(readdirSync(this.folder).flatMap((name) => (ENTRY_NAME.test(name) ? this.prefix + name : [])));
    } catch (error) {
      throw fileError('read the cache', this.folder, error);
    }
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
    return `${this.prefix}${this.job}-${digest([path, this.absolute(path), version], 32)}.kvagg`;
  }

  remove(entries: Iterable<string>): void {
    try {
      for (const entry of entries) rmSync(entry, { force: true });
    } catch (error) {
      throw fileError('tidy the cache', this.folder, error);
    }
  }
}
