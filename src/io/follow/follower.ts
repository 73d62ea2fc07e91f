// Reads files as they grow, across rotation.

import { type BigIntStats, closeSync } from 'node:fs';
import { fileError } from '../../common/errors';
import { printable } from '../../common/text';
import { isNamedAfter, traceOfStart } from './copies';
import type { FileEvent, GrowingFile, ReadContext } from './growing-file';
import { Lookout } from './lookout';
import { Matches, type MatchesOptions, MOMENT_MS } from './matches';
import { openCandidates } from './remainder';
import { Successions } from './successions';
import type { Trace } from './trace';

export type { FollowedFile } from './growing-file';

/**
 * A file's next bytes, which are the caller's to keep; the end of a file that was rotated away or truncated; or word
 * that there is nothing more for now. A half-written line is held back, and dropped if a truncation cuts it.
 */
export type FollowEvent = FileEvent | { caughtUp: true };

export interface FollowOptions extends MatchesOptions {
  /** Aborting it ends the events. */
  signal?: AbortSignal;
}

/** How long a file that was rotated away must be quiet before its writer is taken to have left it. */
const RENAMED_QUIET_MS = 300_000;
const DELETED_QUIET_MS = 5000;
const MAX_REMEMBERED = 4096;
/** A busy file is never caught up with. */
const MAX_POSTPONED = 3;

/** The files that are there at the start are read first, in the order of a plain run. */
export function follow(patterns: string[], options: FollowOptions): AsyncIterable<FollowEvent> {
  return new Follower(patterns, options).events();
}

class Follower implements ReadContext {
  private readonly open: Matches;
  /** Files that are known to be no copy of another. */
  private readonly originals = new WeakSet<GrowingFile>();
  private readonly ended: { path: string; trace: Trace }[] = [];
  private readonly successions = new Successions();
  /** The names that may have held content which was never read, and since when. */
  private readonly suspects = new Map<string, bigint>();
  /** The names that were noted as gone, and have not returned. */
  private readonly gone = new Set<string>();
  private readonly copied = new Set<string>();
  private postponed = 0;
  private lookout?: Lookout;
  private failure?: unknown;
  private wake = (): void => {};

  constructor(
    private readonly patterns: string[],
    private readonly options: FollowOptions,
  ) {
    this.open = new Matches(patterns, options);
  }

  note(message: string): void {
    this.options.note(message);
  }

  matches(): string[] {
    return [...this.open.paths];
  }

  remember(path: string, trace: Trace): void {
    if (this.ended.push({ path, trace }) > MAX_REMEMBERED) this.ended.shift();
  }

  suspectGap(path: string, sinceNs: bigint): void {
    if (!this.suspects.has(path)) this.suspects.set(path, sinceNs);
  }

  async *events(): AsyncGenerator<FollowEvent> {
    const { signal } = this.options;
    const stop = () => {
      this.lookout?.close();
      this.wake();
    };
    try {
      this.open.start();
      for (const file of this.open.files.values()) this.originals.add(file);
      this.successions.update(this.open.holders, [], this);
      // It looks even while nobody pulls, or a slow reader would miss a file that comes and goes.
      this.lookout = new Lookout(
        () => this.look(),
        (path) => this.successions.countRename(path),
      );
      signal?.addEventListener('abort', stop);
      for (let hasNews = true; !signal?.aborted; hasNews = false) {
        const looked = new Promise<void>((resolve) => {
          this.wake = resolve;
        });
        for await (const event of this.round()) {
          hasNews = true;
          yield event;
          if (signal?.aborted) return;
        }
        if (hasNews) yield { caughtUp: true };
        await looked;
        if (this.failure) throw this.failure;
      }
    } finally {
      signal?.removeEventListener('abort', stop);
      stop();
      this.open.close();
    }
  }

  private look(): string[] {
    try {
      this.open.look();
      this.successions.update(this.open.holders, this.open.newPaths, this);
      this.noteGone();
    } catch (error) {
      this.failure = fileError('follow', this.patterns.join(' '), error);
    }
    this.wake();
    return [...this.patterns, ...this.open.paths];
  }

  private noteGone(): void {
    const { files, paths } = this.open;
    for (const path of this.gone) if (paths.has(path)) this.gone.delete(path);
    for (const file of files.values()) {
      const { path, unmatchedSince } = file;
      if (unmatchedSince === undefined || paths.has(path) || this.gone.has(path)) continue;
      if (!this.originals.has(file) || [...paths].some((other) => isRotated(path, other))) continue;
      const waitMs = unmatchedSince + MOMENT_MS - Date.now();
      if (waitMs > 0) this.lookout?.lookIn(waitMs);
      else {
        this.gone.add(path);
        this.note(`${printable(path)} is gone; it will be read if it returns`);
      }
    }
  }

  /** Gives each file a turn. Older files come first, and so an original before its copy or its successor. */
  private async *round(): AsyncGenerator<FileEvent> {
    const due = [...this.open.files.values()].filter((file) => file.hasChanged || this.isLeft(file));
    for (const [file, stats] of due.map((file) => [file, file.stats] as const)) {
      try {
        yield* this.turn(file, stats);
      } catch (error) {
        throw fileError('read', file.path, error);
      }
    }
    // What a later look has found must be read before it can account for a copy.
    if (due.some((file) => file.hasChanged && !file.isClosed) && this.postponed++ < MAX_POSTPONED) return;
    this.postponed = 0;
    for (const [path, sinceNs] of this.suspects) {
      this.suspects.delete(path);
      await this.noteUnread(path, sinceNs);
    }
  }

  /** Looks beside a file for a rotation of it that is no input, and whose content was never read. */
  private async noteUnread(path: string, modifiedNs: bigint): Promise<void> {
    for (const { copy, descriptor } of openCandidates({ path, modifiedNs }, [])) {
      try {
        const start = this.open.isOpen(descriptor) ? undefined : await traceOfStart(descriptor);
        if (start?.length && !this.originalOf(start, () => true))
          this.note(
            `${printable(copy)} holds lines that were never read from ${printable(path)}, so they may be missed`,
          );
      } finally {
        closeSync(descriptor);
      }
    }
  }

  private async *turn(file: GrowingFile, stats: BigIntStats): AsyncGenerator<FileEvent> {
    if (!file.hasChanged && this.isLeft(file)) {
      yield* file.end(this);
      this.open.drop(file);
    } else if (this.originals.has(file) || !(await this.mayBeCopy(file, stats))) {
      this.originals.add(file);
      yield* file.read(stats, this);
    } else file.passOver(stats);
  }

  private isLeft({ path, stats, unmatchedSince, changedAt }: GrowingFile): boolean {
    if (unmatchedSince === undefined) return false;
    const quietMs = Date.now() - Math.max(unmatchedSince, changedAt);
    if (stats.nlink === 0n) return quietMs > DELETED_QUIET_MS;
    // A named file that was moved away may be moved back, and must not be read again then.
    return quietMs > RENAMED_QUIET_MS && !(this.gone.has(path) && this.patterns.includes(path));
  }

  /** Whether it is named after a file that was read, and so far starts as that did. It is asked again as it grows. */
  private async mayBeCopy(file: GrowingFile, { size }: BigIntStats): Promise<boolean> {
    const start = await traceOfStart(file.descriptor, Number(size));
    if (start.length === 0) return true;
    const original = this.originalOf(start, (path) => isNamedAfter(file.path, path));
    if (original && !this.copied.has(original.path)) {
      this.copied.add(original.path);
      this.note(`${printable(file.path)} repeats ${printable(original.path)}; such copies are not read`);
    }
    return original !== undefined;
  }

  private originalOf(start: Trace, hasFittingName: (path: string) => boolean): { path: string } | undefined {
    return [...this.open.files.values(), ...this.ended].find(
      ({ path, trace }) => start.mayBeCopyOf(trace) && hasFittingName(path),
    );
  }
}

/** Old rotations are deleted in due course, which is no news. */
const isRotated = (path: string, original: string): boolean =>
  path.startsWith(original) && isNamedAfter(path, original);
