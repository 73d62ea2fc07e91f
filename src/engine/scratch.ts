import type { Scratch, Stored } from '../common/scratch';
import { closeTempFile, openTempFile, readTempFile, writeTempFile } from '../io/temp-files';
import { type Budget, COUNTER } from './budget';

const SMALLEST_SLAB = 1 << 16;
const LARGEST_SLAB = 1 << 23;

/** One thread's scratch. Other threads can fetch what it holds, since memory and descriptors are both shared. */
export class SharedScratch implements Scratch {
  readonly workingBytes: number;
  private slab: Uint8Array<SharedArrayBuffer> = new Uint8Array(new SharedArrayBuffer(0));
  private slabUsed = 0;
  private fd: number | undefined;
  private fileLength = 0;

  constructor(private readonly budget: Budget) {
    this.workingBytes = budget.workingBytes;
  }

  put(bytes: Uint8Array): Stored {
    const { length } = bytes;
    if (this.slabUsed + length > this.slab.length && (this.fd !== undefined || !this.takeSlab(length)))
      return this.spill(bytes);
    const offset = this.slabUsed;
    this.slab.set(bytes, offset);
    // Shared memory is copied a word at a time only between aligned addresses.
    this.slabUsed += Math.ceil(length / 8) * 8;
    return { place: this.slab.buffer, offset, length };
  }

  fetch({ place, offset, length }: Stored, target: Buffer = Buffer.allocUnsafeSlow(length)): Buffer {
    const bytes = target.subarray(0, length);
    if (typeof place === 'number') readTempFile(place, bytes, offset, this.budget.tempDir);
    else bytes.set(new Uint8Array(place, offset, length));
    return bytes;
  }

  private takeSlab(length: number): boolean {
    const size = Math.max(length, SMALLEST_SLAB, Math.min(LARGEST_SLAB, this.slab.length * 2));
    const kib = Math.ceil(size / 1024);
    if ((Atomics.add(this.budget.counters, COUNTER.keptKib, kib) + kib) * 1024 > this.budget.keptBytes) return false;
    this.slab = new Uint8Array(new SharedArrayBuffer(size));
    this.slabUsed = 0;
    return true;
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
export function closeScratch({ counters }: Budget): void {
  const count = Atomics.exchange(counters, COUNTER.tempFiles, 0);
  for (const fd of counters.subarray(COUNTER.tempFiles + 1, COUNTER.tempFiles + 1 + count)) closeTempFile(fd);
}
