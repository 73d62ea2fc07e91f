import { HEAD_BYTES } from './containers';
import { SpecialFile } from './special-file';
import type { StoredFile } from './stored-file';
import { readRange, SpooledFile } from './stored-file';

type Stream = AsyncIterable<Uint8Array> & { isGrowing?: boolean; confirmUnchanged?(): void; close?(): void };

/** By path. A job that has a pipe among its inputs reads on one thread, which is the one that looked at it. */
const replays = new Map<string, Replay>();

export const replayOf = (path: string): Replay | undefined => replays.get(path);

/** A pipe that can be read from its start again and again, until `stopKeeping` is called. */
export class Replay implements AsyncIterable<Uint8Array> {
  private readonly stream: Stream;
  private readonly chunks: AsyncIterator<Uint8Array>;
  /** Promises, since a reader may stop while a read is under way. */
  private readonly kept: Promise<Uint8Array | undefined>[] = [];
  private isKeeping = true;
  private spooled: SpooledFile | undefined;

  constructor(
    private readonly path: string,
    standardInput: () => AsyncIterable<Uint8Array>,
  ) {
    this.stream = path === '-' ? standardInput() : new SpecialFile(path);
    this.chunks = this.stream[Symbol.asyncIterator]();
    replays.set(path, this);
  }

  get isGrowing(): boolean {
    return this.stream.isGrowing === true;
  }

  confirmUnchanged(): void {
    this.stream.confirmUnchanged?.();
  }

  /** The next reader is the last. */
  stopKeeping(): void {
    this.isKeeping = false;
  }

  /** From here on a temporary file keeps the pipe, as all of it is needed. */
  async spool(tempDir: string): Promise<StoredFile> {
    if (this.spooled) return this.spooled;
    this.stopKeeping();
    const chunks = this.replay();
    this.spooled = new SpooledFile(tempDir);
    await this.spooled.fill(chunks);
    return this.spooled;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    if (this.spooled) yield readRange(this.spooled, 0, Math.min(HEAD_BYTES, this.spooled.size));
    else yield* this.replay();
  }

  private async *replay(): AsyncGenerator<Uint8Array> {
    const { kept, chunks, isKeeping } = this;
    for (let i = 0; isKeeping || kept.length > 0; i++) {
      // The stream may use a chunk's memory again.
      if (i === kept.length && isKeeping)
        kept.push(chunks.next().then(({ done, value }) => (done ? undefined : Buffer.from(value))));
      const chunk = await (isKeeping ? kept[i] : kept.shift());
      if (!chunk) return;
      yield chunk;
    }
    yield* { [Symbol.asyncIterator]: () => chunks };
  }

  /** It does not wait behind a read that is under way, which a silent pipe may never answer. */
  release(): void {
    replays.delete(this.path);
    this.spooled?.close();
    this.stream.close?.();
    this.chunks.return?.().catch(() => {});
  }
}
