import type { KeyTable } from '../kernel/key-table';
import { MAX_RUNS, RUN_BITS } from '../kernel/layout';
import { Region } from '../kernel/region';

export const PARTITIONS = MAX_RUNS;

/** Divides ids among partitions, keeping their order within each. */
export class Partitioner {
  private readonly room = new Region();
  private readonly places = new Region();

  /** By the top bits of the keys' hashes; the table's slots use the bottom ones. */
  byHash({ hashes, size }: KeyTable): [partition: number, ids: Int32Array][] {
    const [places, items] = [this.places.words(size), hashes.items];
    for (let id = 0; id < size; id++) places[id] = items[id] >>> (32 - RUN_BITS);
    return this.by(places, PARTITIONS);
  }

  /** `places[id]` is the partition of each id. Empty partitions are left out. */
  by(places: Int32Array, partitions: number): [partition: number, ids: Int32Array][] {
    const ids = this.room.words(places.length);
    const starts = new Int32Array(partitions + 2);
    for (let id = 0; id < places.length; id++) starts[places[id] + 2]++;
    for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
    for (let id = 0; id < places.length; id++) ids[starts[places[id] + 1]++] = id;
    const result: [number, Int32Array][] = [];
    for (let i = 0; i < partitions; i++)
      if (starts[i + 1] > starts[i]) result.push([i, ids.subarray(starts[i], starts[i + 1])]);
    return result;
  }
}
