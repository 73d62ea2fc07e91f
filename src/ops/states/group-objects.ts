import type { StateReader, StateWriter } from './saved';

interface Mergeable {
  readonly bytes: number;
  save(out: StateWriter): void;
  merge(input: StateReader): void;
}

/** An object for each of the few groups that have grown large enough to need one. */
export class GroupObjects<T extends Mergeable> {
  private objects = new Map<number, T>();

  constructor(private readonly create: () => T) {}

  get bytes(): number {
    let bytes = 0;
    for (const object of this.objects.values()) bytes += object.bytes;
    return bytes;
  }

  clear(): void {
    this.objects = new Map();
  }

  get(group: number): T | undefined {
    return this.objects.get(group);
  }

  of(group: number): T {
    const known = this.objects.get(group);
    if (known) return known;
    const created = this.create();
    this.objects.set(group, created);
    return created;
  }

  save(groups: Int32Array, out: StateWriter): void {
    for (const i of out.placesOf(groups, this.objects)) this.of(groups[i]).save(out);
  }

  merge(input: StateReader, ids: Int32Array): void {
    for (const i of input.indexes(input.count(), ids.length)) this.of(ids[i]).merge(input);
  }
}
