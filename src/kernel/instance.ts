import { readFileSync } from 'node:fs';
import { distPath } from '../common/dist';
import { dataError } from '../common/errors';
import type { CellKernel } from './interface/cells';
import type { CsvKernel } from './interface/csv';
import type { GroupKernel } from './interface/groups';
import type { JsonKernel } from './interface/json';
import type { LogKernel } from './interface/logs';
import type { NumberKernel } from './interface/numbers';
import type { TimeKernel } from './interface/times';
import type { VectorKernel } from './interface/vectors';
import type { Word } from './interface/word';

type Kernel = CellKernel & CsvKernel & GroupKernel & JsonKernel & LogKernel & NumberKernel & TimeKernel & VectorKernel;

/** 1.75 GiB. Every address must be a positive 32-bit integer, and V8 answers nearly 2 GiB with a full collection. */
const MAX_PAGES = 28672;
const MIN_PAGES = 1024;

// The memory never grows: growing would detach every view of it, and a write to a detached view is lost in silence.
// Only the pages that are touched take up real memory.
function reserveMemory(): WebAssembly.Memory {
  for (let pages = MAX_PAGES; pages >= MIN_PAGES; pages >>= 1) {
    try {
      return new WebAssembly.Memory({ initial: pages, maximum: pages });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw dataError(
    'cannot reserve memory; raise the limit on address space (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler',
  );
}

/** What the JSON scan calls when it meets a key or an index for the first time. */
interface Host {
  childNamed(parent: Word, start: Word, end: Word): Word;
  childAt(parent: Word, index: Word): Word;
}

const compiled = new WebAssembly.Module(readFileSync(distPath('kernel.wasm')));
const memory = reserveMemory();
let connected: Host;

const host: Host = {
  childNamed: (parent, start, end) => connected.childNamed(parent, start, end),
  childAt: (parent, index) => connected.childAt(parent, index),
};

export const kernel = new WebAssembly.Instance(compiled, { env: { memory }, host: { ...host } })
  .exports as unknown as Kernel;

/** Must come before any JSON scan. The host needs the kernel's memory, so it cannot be there when the kernel loads. */
export function connectHost(functions: Host): void {
  connected = functions;
}

/** This thread's kernel memory, as bytes and as 32-bit words. */
export const heap: Buffer = Buffer.from(memory.buffer);
export const heapWords: Int32Array = new Int32Array(memory.buffer);
/** For words that lie at any address. */
export const heapView: DataView = new DataView(memory.buffer);
