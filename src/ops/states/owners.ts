import { kernel } from '../../kernel/instance';
import { Region, Vector } from '../../kernel/region';
import { expectIntact, type StateReader, type StateWriter } from './saved';

/** Which group each item of a list belongs to, and on demand the reverse: each group's items, in the order added. */
export class Owners {
  readonly ids = new Vector(Int32Array);
  groups = 0;
  private readonly startsBuffer = new Region();
  private readonly placesBuffer = new Region();
  private readonly orderBuffer = new Region();
  private readonly listed = new Region();
  private knownStarts: Int32Array | undefined;
  private knownOrder: Int32Array | undefined;
  private indexedLength = 0;

  get length(): number {
    return this.ids.length;
  }

  /** Counts the index too, which is built whenever the items are saved or finished. */
  get bytes(): number {
    return this.ids.bytes * 2 + this.groups * 8;
  }

  /** Where each group's items start once all are arranged by group, and where the last end. New whenever they change. */
  get starts(): Int32Array {
    const { length, groups } = this;
    if (this.knownStarts?.length === groups + 1 && this.indexedLength === length) return this.knownStarts;
    const starts = this.startsBuffer.words(groups + 1).fill(0);
    kernel.findStarts(this.ids.address, length, groups, starts.byteOffset);
    [this.knownStarts, this.knownOrder, this.indexedLength] = [starts, undefined, length];
    return starts;
  }

  clear(): void {
    this.ids.length = 0;
    this.knownStarts = undefined;
  }

  /** One group's items. */
  of(group: number): Int32Array {
    const { starts } = this;
    return this.order().subarray(starts[group], starts[group + 1]);
  }

  sizeOf(group: number): number {
    const { starts } = this;
    return starts[group + 1] - starts[group];
  }

  /** Copies the items' values, arranged by group. That is quicker than fetching them through `of`. */
  arrange<Values extends Float64Array | Int32Array>(values: Values, arranged: Values): void {
    const places = this.freshPlaces().byteOffset;
    kernel.arrangeByOwner(
      this.ids.address,
      arranged.length,
      places,
      values.byteOffset,
      values.BYTES_PER_ELEMENT,
      arranged.byteOffset,
    );
  }

  /** Copies the listed groups' part of what `arrange` made. */
  gather<Values extends Float64Array | Int32Array>(arranged: Values, groups: Int32Array, out: Values): void {
    kernel.gatherByOwner(
      groups.byteOffset,
      groups.length,
      this.starts.byteOffset,
      arranged.byteOffset,
      out.BYTES_PER_ELEMENT,
      out.byteOffset,
    );
  }

  /** Writes how many items each listed group has, and gives their total. */
  saveSizes(groups: Int32Array, out: StateWriter): number {
    const { starts } = this;
    const sizes = out.words(groups.length);
    let total = 0;
    for (let i = 0; i < groups.length; i++) {
      sizes[i] = starts[groups[i] + 1] - starts[groups[i]];
      total += sizes[i];
    }
    out.count(total);
    return total;
  }

  /** Like `saveSizes`, but gives the listed groups' items, group after group. */
  save(groups: Int32Array, out: StateWriter): Int32Array {
    const items = this.listed.words(this.saveSizes(groups, out));
    this.gather(this.order(), groups, items);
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

  private freshPlaces(): Int32Array {
    const places = this.placesBuffer.words(this.groups + 1);
    places.set(this.starts);
    return places;
  }

  /** Valid only after `starts` has been read. */
  private order(): Int32Array {
    if (this.knownOrder) return this.knownOrder;
    const [ids, places, order] = [this.ids.items, this.freshPlaces(), this.orderBuffer.words(this.length)];
    for (let i = 0; i < order.length; i++) order[places[ids[i]]++] = i;
    this.knownOrder = order;
    return order;
  }
}
