const SLOTS = 1 << 17;

/** Remembers labels by bucket number. Neighbouring buckets never evict each other, and memory is bounded. */
export class LabelCache {
  private readonly buckets = new Float64Array(SLOTS);
  private readonly labels: (string | undefined)[] = new Array(SLOTS);

  get(bucket: number): string | undefined {
    const slot = bucket & (SLOTS - 1);
    return this.buckets[slot] === bucket ? this.labels[slot] : undefined;
  }

  set(bucket: number, label: string): string {
    const slot = bucket & (SLOTS - 1);
    this.buckets[slot] = bucket;
    this.labels[slot] = label;
    return label;
  }
}
