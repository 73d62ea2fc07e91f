import { type BigIntStats, closeSync } from 'node:fs';
import { printable } from '../../common/text';
import { CHUNK_BYTES, codecOf } from './copies';
import { remainderOf } from './remainder';
import { readAt, Trace } from './trace';
import { WholeLines } from './whole-lines';

/** One run of bytes, compared by identity. What follows a rotation under the same name is another. */
export interface FollowedFile {
  path: string;
}

export type FileEvent = { file: FollowedFile; bytes: Uint8Array } | { file: FollowedFile; ended: true };

export interface ReadContext {
  note(message: string): void;
  /** The paths that the patterns match. */
  matches(): string[];
  /** Told of content that has ended, so that a later copy of it can be known. */
  remember(path: string, trace: Trace): void;
  /** Told that the name may have held other content since a time. */
  suspectGap(path: string, sinceNs: bigint): void;
}

/** More zeros than any encoding starts with. */
const HOLE = Buffer.alloc(4);

/** An open file, under whatever name, and how far it has been read. */
export class GrowingFile {
  trace = new Trace();
  /** Since when no pattern has matched it. */
  unmatchedSince?: number;
  changedAt = Date.now();
  isClosed = false;
  private file?: FollowedFile;
  private lines = new WholeLines();
  private isCompressed = false;
  private isInHole = false;
  /** As it was when it was last read, or passed over. */
  private seen?: BigIntStats;

  /** `path` is its latest known name. */
  constructor(
    public path: string,
    readonly descriptor: number,
    public stats: BigIntStats,
  ) {}

  get hasChanged(): boolean {
    return this.stats.size !== this.seen?.size || this.stats.mtimeNs !== this.seen.mtimeNs;
  }

  passOver(stats: BigIntStats): void {
    this.seen = stats;
  }

  /** Reads no further than `stats` say, so that a busy file cannot keep the others waiting. */
  async *read(stats: BigIntStats, context: ReadContext): AsyncGenerator<FileEvent> {
    if (this.seen && this.trace.hasFewLines) context.suspectGap(this.path, this.seen.mtimeNs);
    do {
      const { length } = this.trace;
      const bytes = readAt(this.descriptor, length, Math.max(0, Math.min(CHUNK_BYTES, Number(stats.size) - length)));
      // Asked after the read, so that a truncation just before it is seen too.
      if (!this.trace.isStartOf(this.descriptor)) yield* this.restart(stats, context);
      else if (bytes.length > 0) yield* this.take(bytes);
      else break;
    } while (this.trace.length < stats.size);
    this.seen = stats;
    this.changedAt = Date.now();
  }

  /** As at the end of any input, a last line needs no line break. */
  *end(context: ReadContext): Generator<FileEvent> {
    const { file } = this;
    if (!file) return;
    for (const bytes of this.lines.takeRest()) yield { file, bytes };
    context.remember(this.path, this.trace);
    this.file = undefined;
    yield { file, ended: true };
  }

  close(): void {
    this.isClosed = true;
    closeSync(this.descriptor);
  }

  private *take(read: Buffer): Generator<FileEvent> {
    if (this.trace.length === 0) {
      this.isCompressed = codecOf(this.descriptor) !== undefined;
      // A writer that does not append goes on at its old place after a truncation, which leaves zeros before it.
      this.isInHole = read.subarray(0, HOLE.length).equals(HOLE);
    }
    this.trace.add(read);
    const start = this.isInHole ? read.findIndex((byte) => byte !== 0) : 0;
    if (start < 0) return;
    this.isInHole = false;
    this.file ??= { path: this.path };
    for (const bytes of this.isCompressed ? [read] : this.lines.add(read.subarray(start)))
      yield { file: this.file, bytes };
  }

  private async *restart(stats: BigIntStats, context: ReadContext): AsyncGenerator<FileEvent> {
    const log = { path: this.path, trace: this.trace, modifiedNs: (this.seen ?? stats).mtimeNs };
    const onNoCopy = (): void =>
      context.note(
        `${printable(this.path)} was truncated, and no copy is beside it or among the inputs, so its last lines may be missed`,
      );
    for await (const bytes of remainderOf(log, context.matches(), onNoCopy)) yield* this.take(bytes);
    context.suspectGap(this.path, log.modifiedNs);
    if (this.lines.takeRest().length > 0)
      context.note(`${printable(this.path)} was truncated in the middle of a line, whose start is left out`);
    yield* this.end(context);
    this.trace = new Trace();
    this.lines = new WholeLines();
  }
}
