import { kernel } from '../kernel/instance';
import { MAX_RUNS, RUN_BITS } from '../kernel/layout';
import { Region } from '../kernel/region';

export const PARTITIONS = MAX_RUNS;

/** Divides ids among partitions, keeping their order within each. */
export class Partitioner {
  private readonly buffer = new Region();
  private readonly starts = new Region();
  private readonly places = new Region();

  /** By the top bits of the keys' hashes; the table's slots use the bottom ones. */
  byHash({ hashes, size }: { hashes: { address: number }; size: number }): [partition: number, ids: Int32Array][] {
    const places = this.places.words(size);
    kernel.topBits(hashes.address, size, RUN_BITS, places.byteOffset);
    return this.by(places, PARTITIONS);
  }

  /** `places[id]` is the partition of each id. Empty partitions are left out. */
  by(places: Int32Array, partitions: number): [partition: number, ids: Int32Array][] {
    const ids = this.buffer.words(places.length);
    const starts = this.starts.words(partitions + 2).fill(0);
    kernel.sortByPlace(places.byteOffset, places.length, partitions, starts.byteOffset, ids.byteOffset);
    const result: [number, Int32Array][] = [];
    for (let i = 0; i < partitions; i++)
      if (starts[i + 1] > starts[i]) result.push([i, ids.subarray(starts[i], starts[i + 1])]);
    return result;
  }
}
