import { heap } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import type { Source } from './sources';

const AHEAD_BYTES = 1 << 16;

/** Lets other work use the thread until something has settled. */
export type StandAside = <T>(waiting: Promise<T>) => Promise<T>;

/** Whether nothing comes of waiting so long. A busy thread may be late for both, so the input gets a last look. */
export function isSilentFor(milliseconds: number, arrival: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => setImmediate(resolve, true), milliseconds);
    function arrive(): void {
      clearTimeout(timer);
      resolve(false);
    }
    arrival.then(arrive, arrive);
  });
}

/** A stream that can tell when it has paused. With a `pauseMs` of 0, it has after every chunk. */
export class LiveSource implements Source {
  readonly seekable = false;
  /** Finding out whether the stream has paused takes a read, whose bytes wait here. */
  private readonly buffer = new Region();
  private ahead: Promise<number> | undefined;
  private taken = 0;
  private isPaused = false;

  constructor(
    private readonly stream: Source,
    private readonly pauseMs: number,
    private readonly standAside: StandAside,
  ) {}

  get rawBytes(): number {
    return this.stream.rawBytes;
  }

  get isFollowed(): boolean {
    return this.pauseMs === 0;
  }

  get isGrowing(): boolean {
    return this.stream.isGrowing;
  }

  async read(address: number, length: number): Promise<number> {
    const { ahead, taken, buffer } = this;
    const arrived = await this.standAside(ahead ?? this.readStream(address, length));
    this.isPaused = this.pauseMs === 0 && arrived < length;
    if (!ahead) return arrived;
    const count = Math.min(length, arrived - taken);
    heap.copyWithin(address, buffer.address + taken, buffer.address + taken + count);
    this.taken += count;
    if (this.taken < arrived) this.isPaused = false;
    else [this.ahead, this.taken] = [undefined, 0];
    return count;
  }

  async pauses(): Promise<boolean> {
    if (this.isPaused) return true;
    this.ahead ??= this.readStream(this.buffer.reserve(AHEAD_BYTES), AHEAD_BYTES);
    this.isPaused = await this.standAside(isSilentFor(this.pauseMs, this.ahead));
    return this.isPaused;
  }

  confirmUnchanged(): void {
    this.stream.confirmUnchanged();
  }

  close(): Promise<void> | void {
    // A read that is under way may yet write there.
    if (!this.ahead) this.buffer.release();
    return this.stream.close();
  }

  private async readStream(address: number, length: number): Promise<number> {
    return this.stream.read(address, length, 0);
  }
}
