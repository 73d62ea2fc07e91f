import { stableHash } from '../../common/stable-hash';
import { FIRST_SEED, SECOND_SEED } from '../states/approx-distinct';
import { HyperLogLog } from '../states/hyperloglog';
import { expectIntact, type StateReader, type StateWriter } from '../states/saved';

/** So many distinct values are counted exactly. */
export const EXACT_VALUES = 1000;
const ENTRY_BYTES = 64;

const bytesOf = (value: string): number => ENTRY_BYTES + value.length * 2;

/**
 * How many distinct values there are, and which is the commonest. Past EXACT_VALUES, a HyperLogLog estimates the first,
 * and the counts become a summary after Misra and Gries, which keeps any value that is in over a thousandth of the rows.
 */
export class Frequencies {
  bytes = 0;
  /** In the order first seen. */
  private counts = new Map<string, number>();
  private sketch: HyperLogLog | undefined;

  get isExact(): boolean {
    return this.sketch === undefined;
  }

  get distinct(): number {
    return this.sketch ? Math.max(EXACT_VALUES + 1, this.sketch.estimate()) : this.counts.size;
  }

  get commonest(): string | undefined {
    let best: string | undefined;
    let most = -1;
    this.counts.forEach((count, value) => {
      if (count > most) [best, most] = [value, count];
    });
    return best;
  }

  /** `isRare` says that the value came once among more than EXACT_VALUES others, so that the summary would drop it. */
  add(bytes: Buffer, start: number, end: number, weight: number, isRare: boolean): void {
    if (this.sketch) {
      this.hash(bytes, start, end);
      if (isRare) return;
    }
    this.count(bytes.toString('utf8', start, end), weight);
  }

  save(out: StateWriter): void {
    out.json([[...this.counts], !this.isExact]);
    this.sketch?.save(out);
  }

  merge(input: StateReader): void {
    const [counts, hasSketch] = input.json() as [[string, number][], boolean];
    if (hasSketch) this.startSketch().merge(input);
    for (const [value, count] of counts) {
      expectIntact(typeof value === 'string' && count >= 0);
      if (this.sketch) this.hash(Buffer.from(value));
      this.count(value, count);
    }
  }

  private hash(bytes: Buffer, start = 0, end = bytes.length): void {
    this.sketch?.add(stableHash(bytes, start, end, FIRST_SEED), stableHash(bytes, start, end, SECOND_SEED));
  }

  private count(value: string, weight: number): void {
    const { counts } = this;
    const earlier = counts.get(value);
    counts.set(value, (earlier ?? 0) + weight);
    if (earlier !== undefined) return;
    this.bytes += bytesOf(value);
    if (counts.size > EXACT_VALUES) this.startSketch();
    if (counts.size > 2 * EXACT_VALUES) this.dropRare();
  }

  private startSketch(): HyperLogLog {
    if (this.sketch) return this.sketch;
    this.sketch = new HyperLogLog();
    this.bytes += this.sketch.bytes;
    for (const value of this.counts.keys()) this.hash(Buffer.from(value));
    return this.sketch;
  }

  private dropRare(): void {
    const { counts, commonest } = this;
    const cut = new Float64Array([...counts.values()]).sort()[counts.size - 1 - EXACT_VALUES];
    this.counts = new Map();
    counts.forEach((count, value) => {
      if (count > cut || value === commonest) this.counts.set(value, count - cut);
      else this.bytes -= bytesOf(value);
    });
  }
}
