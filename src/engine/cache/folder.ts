import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileError } from '../../common/errors';
import { digest, unsettledMs } from '../../io/files/file-version';
import { type Stamp, stampOf, statIfPresent } from '../../io/files/look-up';
import type { InputFile } from '../../io/files/paths';
import { convertingFolders, withSlash } from '../../io/path-text';
import { acquireLock, type Lock } from '../../io/publish/lock';

const JOB_DIGITS = 16;
const DIGITS = 32;
const ENDING = '.kvagg';
/** Earlier releases also wrote names with two more parts. Those are only ever removed. */
const NAME = /^[0-9a-f]{16}-[0-9a-f]{32}(?:-[1-9]\d*-[0-9a-f]{32})?\.kvagg$/;

function isSettledAs(path: string, stamp: Stamp): boolean {
  const now = Date.now();
  const stats = statIfPresent(path);
  return stats !== undefined && unsettledMs(stats, now) === 0 && stampOf(stats).every((part, i) => part === stamp[i]);
}

/** A folder of entries, each named for a job and for one version of one input file. */
export class CacheFolder {
  private readonly job: string;
  /** Node takes longer to resolve a path than to look at its file, and most inputs share a folder. */
  private readonly absolute = convertingFolders(resolve);
  /** What was there when the lock was taken, whole or not, and is not known to be damaged. */
  private readonly stored = new Set<string>();

  constructor(
    private readonly folder: string,
    job: unknown[],
  ) {
    this.job = digest(job, JOB_DIGITS);
  }

  async lock(): Promise<Lock> {
    try {
      mkdirSync(this.folder, { recursive: true });
    } catch (error) {
      throw fileError('make the cache', this.folder, error);
    }
    return acquireLock(this.pathOf('.lock'), `the cache ${this.folder}`);
  }

  /** Notes which entries there are. Files that are not entries are left alone. */
  survey(): void {
    try {
      for (const name of readdirSync(this.folder)) if (NAME.test(name)) this.stored.add(name);
    } catch (error) {
      throw fileError('read the cache', this.folder, error);
    }
  }

  pathOf(name: string): string {
    return withSlash(this.folder) + name;
  }

  /**
   * The name that an input's entry has or would have. It has none if the file is not as it was listed, or changed too
   * recently to be told from its next version.
   */
  nameFor({ path, stamp }: InputFile): string | undefined {
    if (!stamp || !isSettledAs(path, stamp)) return undefined;
    return `${this.job}-${digest([path, this.absolute(path), stamp], DIGITS)}${ENDING}`;
  }

  has(name: string | undefined): name is string {
    return name !== undefined && this.stored.has(name);
  }

  remove(name: string): void {
    try {
      rmSync(this.pathOf(name), { force: true });
    } catch (error) {
      throw fileError('tidy the cache', this.folder, error);
    }
    this.stored.delete(name);
  }

  keepOnly(names: ReadonlySet<string | undefined>): void {
    for (const name of this.stored) if (!names.has(name)) this.remove(name);
  }
}
