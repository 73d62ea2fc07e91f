const FIRST_CAPACITY = 256;

/** Gathers writes into blocks of one size, so that where the blocks end does not depend on how the bytes arrived. */
export class BlockBuffer {
  private bytes = Buffer.alloc(0);
  private length = 0;
  private hasEmitted = false;

  constructor(
    private readonly blockBytes: number,
    private readonly emit: (block: Buffer) => void,
  ) {}

  write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      const count = Math.min(bytes.length - done, this.blockBytes - this.length);
      this.reserve(this.length + count);
      this.bytes.set(count === bytes.length ? bytes : bytes.subarray(done, done + count), this.length);
      this.length += count;
      done += count;
      if (this.length === this.blockBytes) this.flush();
    }
  }

  /** Emits what is left, or one empty block if nothing was ever written. */
  end(): void {
    if (this.length > 0 || !this.hasEmitted) this.flush();
  }

  private flush(): void {
    this.emit(this.bytes.subarray(0, this.length));
    this.length = 0;
    this.hasEmitted = true;
  }

  private reserve(length: number): void {
    if (length <= this.bytes.length) return;
    const grown = Buffer.allocUnsafeSlow(Math.min(this.blockBytes, Math.max(FIRST_CAPACITY, length * 4)));
    this.bytes.copy(grown, 0, 0, this.length);
    this.bytes = grown;
  }
}
