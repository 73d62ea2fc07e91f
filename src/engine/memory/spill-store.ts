import { copyShared } from '../../common/copy-shared';
import type { SpillStore, Stored } from '../../common/spill-store';
import { closeTempFile, openTempFile, readTempFile, writeTempFile } from '../../io/temp-files';
import { type Budget, COUNTER } from './budget';

const SMALLEST_SLAB = 1 << 16;
const LARGEST_SLAB = 1 << 23;
/**
 * Beyond this a temporary file is tried first, whatever the budget: the system's file cache takes bytes as fast as
 * fresh memory does, and gives way to other programs. The rest of the budget is used only if that fails.
 */
const FIRST_KEPT_BYTES = 1 << 27;
const FIRST_KEPT_SHARE = 1 / 3;

/** One thread's spill store. Other threads can fetch what it holds, since memory and descriptors are both shared. */
export class SharedSpillStore implements SpillStore {
  readonly workingBytes: number;
  readonly wholeBytes: number;
  private slab: Uint8Array<SharedArrayBuffer> = new Uint8Array(new SharedArrayBuffer(0));
  private slabUsed = 0;
  private fd: number | undefined;
  private fileLength = 0;
  private diskFailure: unknown;

  constructor(private readonly budget: Budget) {
    this.workingBytes = budget.workingBytes;
    this.wholeBytes = budget.wholeBytes;
  }

  put(bytes: Uint8Array): Stored {
    const { length } = bytes;
    const { keptBytes } = this.budget;
    if (this.fits(length, this.diskFailure ? keptBytes : Math.min(keptBytes * FIRST_KEPT_SHARE, FIRST_KEPT_BYTES)))
      return this.keep(bytes);
    if (this.diskFailure) throw this.diskFailure;
    try {
      return this.spill(bytes);
    } catch (error) {
      this.diskFailure = error;
      return this.put(bytes);
    }
  }

  fetch({ place, offset, length }: Stored, target: Buffer = Buffer.allocUnsafeSlow(length)): Buffer {
    const bytes = target.subarray(0, length);
    if (typeof place === 'number') readTempFile(place, bytes, offset, this.budget.tempDir);
    else copyShared(new Uint8Array(place, offset, length), bytes);
    return bytes;
  }

  /** Takes a new slab if it must, unless all the threads' slabs would then pass the limit. */
  private fits(length: number, limit: number): boolean {
    if (this.slabUsed + length <= this.slab.length) return true;
    const { counters } = this.budget;
    const size = Math.max(length, SMALLEST_SLAB, Math.min(LARGEST_SLAB, this.slab.length * 2));
    if (Atomics.load(counters, COUNTER.keptKib) * 1024 + size > limit) return false;
    Atomics.add(counters, COUNTER.keptKib, Math.ceil(size / 1024));
    this.slab = new Uint8Array(new SharedArrayBuffer(size));
    this.slabUsed = 0;
    return true;
  }

  private keep(bytes: Uint8Array): Stored {
    const stored = { place: this.slab.buffer, offset: this.slabUsed, length: bytes.length };
    copyShared(bytes, Buffer.from(stored.place, stored.offset, stored.length));
    this.slabUsed += bytes.length;
    return stored;
  }

  private spill(bytes: Uint8Array): Stored {
    const { counters, tempDir } = this.budget;
    if (this.fd === undefined) {
      this.fd = openTempFile(tempDir);
      counters[COUNTER.tempFiles + 1 + Atomics.add(counters, COUNTER.tempFiles, 1)] = this.fd;
    }
    writeTempFile(this.fd, bytes, this.fileLength, tempDir);
    Atomics.add(counters, COUNTER.spills, 1);
    this.fileLength += bytes.length;
    return { place: this.fd, offset: this.fileLength - bytes.length, length: bytes.length };
  }
}

/** Call once every thread has stopped. */
export function closeSpillFiles({ counters }: Budget): void {
  const count = Atomics.exchange(counters, COUNTER.tempFiles, 0);
  for (const fd of counters.subarray(COUNTER.tempFiles + 1, COUNTER.tempFiles + 1 + count)) closeTempFile(fd);
}
