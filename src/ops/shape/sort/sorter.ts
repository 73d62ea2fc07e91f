import { ByteBuilder } from '../../../common/records';
import type { SpillStore } from '../../../common/spill-store';
import { compareKeys, type EntryCursor, entryEnd, keyEnd, keyStart, OrderedEntries, writeEntry } from './entries';
import { sortEntries } from './radix-sort';
import { mergeRuns, type SortedRun, storeInPieces } from './sorted-runs';

/** Space to double the buffer, and for the sort's own arrays, leaves the entries this part of the working memory. */
const SHARE_FOR_ENTRIES = 1 / 4;
/** A longer run sorts more slowly, for missing the processor's caches, than it is merged. */
const LONGEST_RUN_BYTES = 32 * 1024 * 1024;
const MIN_BETWEEN_CUTS = 1024;

/** A stable sort of payloads by byte keys, in bounded memory. No key may be the start of another. */
export class Sorter {
  private entries = new ByteBuilder();
  private count = 0;
  private readonly runs: SortedRun[] = [];
  private readonly runBytes: number;
  /** The key of the last wanted entry so far. Only a lesser one can still be wanted. */
  private cutoff: Buffer | undefined;

  /** Entries beyond the first `wanted` may be dropped. */
  constructor(
    private readonly spillStore: SpillStore,
    private readonly wanted = Number.POSITIVE_INFINITY,
  ) {
    this.runBytes = Math.min(spillStore.workingBytes * SHARE_FOR_ENTRIES, LONGEST_RUN_BYTES);
  }

  /** Whether every key that starts so comes after the wanted entries. */
  rulesOut({ bytes, length }: ByteBuilder): boolean {
    const { cutoff } = this;
    if (!cutoff) return false;
    for (let at = 0; at < length && at < cutoff.length; at++)
      if (bytes[at] !== cutoff[at]) return bytes[at] > cutoff[at];
    return false;
  }

  add(key: ByteBuilder, payload: Buffer, start: number, end: number): void {
    if (this.cutoff && compareKeys(key.bytes, 0, key.length, this.cutoff, 0) >= 0) return;
    writeEntry(this.entries, key, payload, start, end);
    this.count++;
    const isFull = this.entries.length >= this.runBytes;
    if (this.count >= 2 * this.wanted + MIN_BETWEEN_CUTS || (isFull && this.count > this.wanted)) this.cut();
    if (isFull && this.entries.length >= this.runBytes / 2) this.spill();
  }

  async finish(): Promise<EntryCursor> {
    if (this.runs.length === 0) return this.sorted();
    this.spill();
    this.entries = new ByteBuilder();
    return mergeRuns(this.runs, this.spillStore);
  }

  private sorted(): EntryCursor {
    const { bytes } = this.entries;
    return new OrderedEntries(bytes, sortEntries(bytes, this.count).subarray(0, this.wanted));
  }

  private cut(): void {
    const best = this.sorted();
    const { bytes } = best;
    const kept = new ByteBuilder();
    while (best.next()) kept.append(bytes, best.entry, entryEnd(bytes, best.entry));
    this.cutoff = Buffer.from(bytes.subarray(keyStart(best.entry), keyEnd(bytes, best.entry)));
    this.entries.length = 0;
    this.entries.append(kept.take());
    this.count = this.wanted;
  }

  private spill(): void {
    this.runs.push([...storeInPieces(this.sorted(), this.spillStore)]);
    this.entries.length = 0;
    this.count = 0;
  }
}
