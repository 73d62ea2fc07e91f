const NOTHING: Uint8Array = Buffer.alloc(0);

const isEmpty = (bytes: Uint8Array): boolean => bytes.length === 0;

/** Reads a stream by counts of bytes, whatever the sizes of its chunks. The source may reuse its buffers. */
export class ByteReader {
  /** How many bytes the source has given. */
  received = 0;
  private readonly source: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  private pending = NOTHING;
  private isReading = false;

  constructor(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
    this.source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Gives the unread bytes without consuming them, reading on while `wantsMore` holds and the stream lasts. */
  async peek(wantsMore: (bytes: Uint8Array) => boolean): Promise<Uint8Array> {
    while (wantsMore(this.pending)) {
      const kept = this.pending.length > 0 && Buffer.from(this.pending);
      this.isReading = true;
      const { done, value = NOTHING } = await this.source.next();
      this.isReading = false;
      this.received += value.length;
      this.pending = kept ? Buffer.concat([kept, value]) : value;
      if (done) break;
    }
    return this.pending;
  }

  /** Gives `count` bytes, or fewer at the end of the stream. They are valid until the next call. */
  async take(count: number): Promise<Uint8Array> {
    if (this.pending.length >= count) return this.consume(count);
    const joined = Buffer.allocUnsafe(count);
    let length = 0;
    while (length < count && !(await this.atEnd())) {
      const piece = this.consume(count - length);
      joined.set(piece, length);
      length += piece.length;
    }
    return joined.subarray(0, length);
  }

  /** Gives up to `most` bytes as soon as there are any, and none at the end. They are valid until the next call. */
  async takeSome(most: number): Promise<Uint8Array> {
    if (this.pending.length === 0) await this.peek(isEmpty);
    return this.consume(most);
  }

  async atEnd(): Promise<boolean> {
    return isEmpty(await this.peek(isEmpty));
  }

  /** Whether the unread bytes start with one of these, or end partway through one. */
  async startsWithAny(magics: readonly (readonly number[])[]): Promise<boolean> {
    const head = await this.peek(({ length }) => magics.some((magic) => length < magic.length));
    return magics.some((magic) => magic.every((byte, i) => i >= head.length || head[i] === byte));
  }

  /** The rest of the stream, in the source's own chunks. */
  async *rest(): AsyncGenerator<Uint8Array> {
    while (!(await this.atEnd())) yield this.consume(this.pending.length);
  }

  /** Releases the source. It does not wait behind a read that is under way, which a silent pipe may never answer. */
  async close(): Promise<void> {
    const closing = Promise.resolve(this.source.return?.());
    if (this.isReading) closing.catch(() => {});
    else await closing;
  }

  private consume(count: number): Uint8Array {
    const taken = this.pending.subarray(0, count);
    this.pending = this.pending.subarray(taken.length);
    return taken;
  }
}
