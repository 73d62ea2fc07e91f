import { Region, Vector } from '../../kernel/region';
import { expectIntact, type StateReader, type StateWriter } from './saved';

/** Which group each item of a list belongs to, and on demand the reverse: each group's items, in the order added. */
export class Owners {
  readonly ids = new Vector(Int32Array);
  groups = 0;
  private readonly startsRoom = new Region();
  private readonly orderRoom = new Region();
  private readonly listed = new Region();
  private starts: Int32Array = new Int32Array(1);
  private order: Int32Array = new Int32Array(0);
  private indexed = -1;

  get length(): number {
    return this.ids.length;
  }

  /** Counts the index too, which is built whenever the items are saved or finished. */
  get bytes(): number {
    return this.ids.bytes * 2 + this.groups * 4;
  }

  clear(): void {
    this.ids.length = 0;
    this.indexed = -1;
  }

  /** One group's items. */
  of(group: number): Int32Array {
    this.index();
    return this.order.subarray(this.starts[group], this.starts[group + 1]);
  }

  sizeOf(group: number): number {
    this.index();
    return this.starts[group + 1] - this.starts[group];
  }

  /** Writes how many items each listed group has, and gives all their items, group after group. */
  save(groups: Int32Array, out: StateWriter): Int32Array {
    this.index();
    const { starts, order } = this;
    const sizes = out.words(groups.length);
    let total = 0;
    for (let i = 0; i < groups.length; i++) {
      sizes[i] = starts[groups[i] + 1] - starts[groups[i]];
      total += sizes[i];
    }
    const items = this.listed.words(total);
    for (let i = 0, next = 0; i < groups.length; i++) {
      for (let at = starts[groups[i]], end = starts[groups[i] + 1]; at < end; at++) items[next++] = order[at];
    }
    out.count(total);
    return items;
  }

  /** Reads what `save` wrote, and gives the group that each saved item now belongs to. */
  load(input: StateReader, ids: Int32Array): Int32Array {
    const sizes = input.words(ids.length);
    const owners = this.listed.words(input.count());
    let next = 0;
    for (let i = 0; i < ids.length; i++) {
      const end = next + sizes[i];
      expectIntact(end >= next && end <= owners.length);
      for (const id = ids[i]; next < end; next++) owners[next] = id;
    }
    expectIntact(next === owners.length);
    return owners;
  }

  append(owners: Int32Array): void {
    this.ids.reserve(this.length + owners.length).set(owners, this.length);
    this.ids.length += owners.length;
  }

  private index(): void {
    const { length, groups } = this;
    if (this.indexed === length && this.starts.length === groups + 2) return;
    const ids = this.ids.items;
    const starts = this.startsRoom.words(groups + 2).fill(0);
    const order = this.orderRoom.words(length);
    for (let i = 0; i < length; i++) starts[ids[i] + 2]++;
    for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
    for (let i = 0; i < length; i++) order[starts[ids[i] + 1]++] = i;
    [this.starts, this.order, this.indexed] = [starts, order, length];
  }
}
