// The one owner of an open regular file.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { fileError } from '../../common/errors';
import { changedError, changeSince, isSameFile, type Snapshot } from '../files/file-version';
import { type Stamp, stampOf } from '../files/look-up';
import type { InputFile } from '../files/paths';
import { fingerprintOf } from './fingerprint';

/** An append sets a file's time just before its size, so for a moment it looks like a rewrite. */
const APPEND_MS = 20;
const CHUNK_BYTES = 1 << 18;
const RECENT_MS = 60_000;
/** A file that was last written so soon after it was made was written in one go. */
const ONE_GO_MS = 2000;

/**
 * A regular file as it was when the run first opened it. It gives those bytes and no later ones, or throws.
 * System calls are most of what a small file costs, so it makes none that it can do without.
 */
export class OpenFile {
  /** Whether it has been seen to grow since it was listed. Its last line may then be half written. */
  isGrowing = false;
  readonly descriptor: number;
  private readonly isBorrowed: boolean;
  private readonly snapshot: Snapshot;
  /** Known once a read has come to it. */
  private end = Infinity;

  /** The first to open an input leaves its snapshot there, for all who follow. */
  constructor(private readonly input: InputFile) {
    this.isBorrowed = input.descriptor !== undefined;
    this.descriptor = input.descriptor ?? this.attempt(() => openSync(input.path, 'r'));
    try {
      if (!input.snapshot || !this.isBorrowed) {
        const stamp = this.stampSince(input.snapshot?.stamp ?? input.stamp);
        input.snapshot ??= { stamp };
      }
      this.snapshot = input.snapshot;
    } catch (error) {
      this.close();
      throw error;
    }
    this.isGrowing ||= input.stamp !== undefined && this.size > input.size;
  }

  get size(): number {
    return Number(this.snapshot.stamp[1]);
  }

  /** Whether it looks like a log whose writer has only paused: written over some time, and lately. */
  get mayGrow(): boolean {
    const modifiedMs = Number(this.snapshot.stamp[2]) / 1e6;
    if (Math.abs(Date.now() - modifiedMs) > RECENT_MS) return false;
    const { birthtimeMs } = this.attempt(() => fstatSync(this.descriptor));
    return birthtimeMs > 0 && modifiedMs - birthtimeMs > ONE_GO_MS;
  }

  /** Gives how many bytes it read: none at the end. */
  read(target: Uint8Array, at: number, length: number, position: number): number {
    if (position >= this.end) return 0;
    const { size } = this;
    if (position > 0 || length <= size) this.takeFingerprint();
    const count = this.attempt(() => readSync(this.descriptor, target, at, length, position));
    const left = size - position;
    if (count === 0 && left > 0) throw changedError(this.input.path, 'truncated');
    if (count < left || (count === left && count === length)) return count;
    if (count > left) this.stampSince(this.snapshot.stamp);
    this.confirmUnchanged();
    // Some file systems understate sizes.
    if (count > left && !this.isGrowing) return count;
    this.end = size;
    return Math.max(left, 0);
  }

  /** Only tells the kind of file, so it needs no fingerprint. */
  head(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    return bytes.subarray(
      0,
      this.attempt(() => readSync(this.descriptor, bytes, 0, length, 0)),
    );
  }

  /** All of the file. A chunk lasts until the next. */
  *chunks(): Iterable<Uint8Array> {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let position = 0; ; ) {
      const length = this.read(buffer, 0, CHUNK_BYTES, position);
      if (length === 0) return;
      position += length;
      yield buffer.subarray(0, length);
    }
  }

  /** Needed before a file is read in several pieces, which could be of different versions. */
  takeFingerprint(): void {
    this.snapshot.fingerprint ??= this.fingerprint();
  }

  /** Throws if anything but an append has happened to a file that is read in several pieces. */
  confirmUnchanged(): void {
    const { stamp, fingerprint } = this.snapshot;
    if (fingerprint === undefined) return;
    this.stampSince(stamp);
    if (this.fingerprint() !== fingerprint) throw changedError(this.input.path, 'rewritten');
  }

  close(): void {
    // A decoder that reads ahead must not touch the descriptor's next owner.
    this.end = 0;
    if (!this.isBorrowed) closeSync(this.descriptor);
  }

  /** The file's stamp, which must be the earlier one but for appends. */
  private stampSince(earlier: Stamp | undefined, mayWait = true): Stamp {
    const stamp = stampOf(this.attempt(() => fstatSync(this.descriptor, { bigint: true })));
    if (!earlier) return stamp;
    const change = isSameFile(earlier, stamp) ? changeSince(earlier, stamp) : 'replaced';
    if (change === 'rewritten' && mayWait) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, APPEND_MS);
      return this.stampSince(earlier, false);
    }
    if (change === 'appended') this.isGrowing = true;
    else if (change) throw changedError(this.input.path, change);
    return stamp;
  }

  private fingerprint(): number {
    return this.attempt(() => fingerprintOf(this.descriptor, this.size));
  }

  private attempt<T>(call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw fileError('read', this.input.path, error);
    }
  }
}
