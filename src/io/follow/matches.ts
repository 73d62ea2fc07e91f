import { type BigIntStats, fstatSync, openSync } from 'node:fs';
import { dataError, errorCode, fileError, messageOf, usageError } from '../../common/errors';
import { printable } from '../../common/text';
import { type FoundFile, listFiles } from '../files/listing';
import { statIfPresent } from '../files/look-up';
import { WILDCARD } from '../files/patterns';
import { GrowingFile } from './growing-file';

export interface MatchesOptions {
  note(message: string): void;
  allowEmpty: boolean;
  /** Whether the run itself writes the file. */
  isOwn?(file: FoundFile): boolean;
}

/** Rotation leaves a name missing or unreadable for a moment, which deserves no note. */
export const MOMENT_MS = 1000;

const identityOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

/** Holds open every file that the patterns match or lately matched, each once, whatever its names. */
export class Matches {
  /** In the order in which they were found. */
  readonly files = new Map<string, GrowingFile>();
  paths = new Set<string>();
  /** The file under each of those paths, unless it could not be opened. */
  holders = new Map<string, GrowingFile>();
  /** Where the last look found new files. */
  newPaths: string[] = [];
  /** What was wrong at the last look, and since when. */
  private troubles = new Map<string, number>();
  private readonly listings = new Map<string, FoundFile[]>();

  constructor(
    private readonly patterns: readonly string[],
    private readonly options: MatchesOptions,
  ) {}

  /** What would fail a plain run fails here too. Later it is only noted. */
  start(): void {
    const { allowEmpty, isOwn, note } = this.options;
    for (const pattern of this.patterns) {
      if (pattern === '-') throw unfollowable('standard input');
      const found = allowEmpty ? this.listPresent(pattern) : listFiles(pattern, this.options);
      if (found.length === 0 && !allowEmpty)
        throw dataError(`no files match ${printable(pattern)}; use --allow-empty to wait for one`);
      for (const file of found) {
        if (!file.stats.isFile()) throw unfollowable(printable(file.path));
        if (isOwn?.(file)) note(`left this run's own output out of its input: ${printable(file.path)}`);
        else this.open(file.path);
        this.paths.add(file.path);
      }
    }
  }

  /** Opens new matches, and brings every file's name and stats up to date. */
  look(): void {
    const now = Date.now();
    const troubles: string[] = [];
    const matched = new Set<GrowingFile>();
    const found = this.patterns.flatMap((pattern) => {
      try {
        this.listings.set(pattern, this.listPresent(pattern));
      } catch (error) {
        troubles.push(messageOf(error));
      }
      return this.listings.get(pattern) ?? [];
    });
    this.paths = new Set(found.map(({ path }) => path));
    this.holders = new Map();
    this.newPaths = [];
    for (const match of found) {
      try {
        const file = this.files.get(identityOf(match.stats)) ?? this.openNew(match);
        if (file) this.holders.set(match.path, file);
        if (!file || matched.has(file)) continue;
        matched.add(file);
        file.path = match.path;
        file.unmatchedSince = undefined;
      } catch (error) {
        troubles.push(messageOf(error));
      }
    }
    for (const file of this.files.values()) {
      file.stats = fstatSync(file.descriptor, { bigint: true });
      if (!matched.has(file)) file.unmatchedSince ??= now;
    }
    this.report(troubles, now);
  }

  isOpen(descriptor: number): boolean {
    return this.files.has(identityOf(fstatSync(descriptor, { bigint: true })));
  }

  drop(file: GrowingFile): void {
    this.files.delete(identityOf(file.stats));
    file.close();
  }

  close(): void {
    for (const file of this.files.values()) this.drop(file);
  }

  private listPresent(pattern: string): FoundFile[] {
    if (!WILDCARD.test(pattern) && !statIfPresent(pattern)) return [];
    return listFiles(pattern, { allowEmpty: true, note() {} }).filter(({ stats }) => stats.isFile());
  }

  private openNew(match: FoundFile): GrowingFile | undefined {
    return this.options.isOwn?.(match) ? undefined : this.open(match.path);
  }

  private open(path: string): GrowingFile | undefined {
    let descriptor: number;
    try {
      descriptor = openSync(path, 'r');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return undefined;
      throw fileError('read', path, error);
    }
    // The name may have passed to another file since it was listed.
    const file = new GrowingFile(path, descriptor, fstatSync(descriptor, { bigint: true }));
    const known = this.files.get(identityOf(file.stats));
    if (known) file.close();
    else {
      this.files.set(identityOf(file.stats), file);
      this.newPaths.push(path);
    }
    this.holders.set(path, known ?? file);
    return known ?? file;
  }

  private report(troubles: string[], now: number): void {
    this.troubles = new Map(troubles.map((trouble) => [trouble, this.troubles.get(trouble) ?? now]));
    for (const [trouble, since] of this.troubles) {
      if (now - since < MOMENT_MS) continue;
      this.options.note(`${trouble}; it will be tried again`);
      this.troubles.set(trouble, Infinity);
    }
  }
}

const unfollowable = (name: string) =>
  usageError(`--follow needs regular files, and ${name} is not one; a pipe is read as it arrives without --follow`);
