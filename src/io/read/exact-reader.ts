import { heap } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import type { Source } from './sources';

const SMALLEST_READ = 1 << 16;
const LARGEST_READ = 1 << 20;

/** Reads a source in pieces of given lengths. */
export class ExactReader {
  private readonly buffer = new Region();
  /** What has been read but not handed out, as offsets in the buffer. */
  private start = 0;
  private end = 0;
  private isOver = false;

  constructor(
    private readonly source: Source,
    private position: number,
  ) {}

  /** Gives fewer bytes only at the end. The buffer grows as bytes arrive, so a length that lies costs nothing. */
  async read(length: number): Promise<Buffer> {
    const { buffer } = this;
    if (this.end - this.start < length) {
      heap.copyWithin(buffer.address, buffer.address + this.start, buffer.address + this.end);
      [this.start, this.end] = [0, this.end - this.start];
    }
    while (this.end - this.start < length && !this.isOver) {
      const step = Math.max(SMALLEST_READ, Math.min(length - this.end, LARGEST_READ));
      const count = await this.source.read(buffer.reserve(this.end + step, this.end) + this.end, step, this.position);
      this.position += count;
      this.end += count;
      this.isOver = count === 0;
    }
    const piece = heap.subarray(buffer.address + this.start, buffer.address + Math.min(this.end, this.start + length));
    this.start += piece.length;
    return piece;
  }

  async close(): Promise<void> {
    this.buffer.release();
    await this.source.close();
  }
}
