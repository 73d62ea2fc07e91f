import { allocate, release } from './allocator';
import { heap } from './instance';

const SMALLEST_BLOCK = 256;
const SMALL_BLOCK = 1 << 21;
const LARGE_BLOCK = 1 << 24;

/** Untouched pages cost nothing, while each move touches all that is kept anew. Only address space is limited. */
const growthOf = (capacity: number, kept: number): number =>
  capacity >= LARGE_BLOCK ? 2 : kept > SMALL_BLOCK / 16 && capacity <= SMALL_BLOCK ? 16 : 4;

/** A block of kernel memory that can grow. It has one owner, who either keeps it as long as the thread or releases it. */
export class Region {
  address = 0;
  capacity = 0;

  get end(): number {
    return this.address + this.capacity;
  }

  /** Reserves space, keeping the first `kept` bytes, and gives the address, which may have changed. */
  reserve(bytes: number, kept = 0): number {
    if (bytes <= this.capacity && this.address) return this.address;
    let size = Math.max(SMALLEST_BLOCK, this.capacity * growthOf(this.capacity, kept));
    while (size < bytes) size *= 2;
    const address = allocate(size);
    heap.copyWithin(address, this.address, this.address + kept);
    if (this.address) release(this.address);
    this.address = address;
    this.capacity = size;
    return address;
  }

  /** Gives the memory back. No view of it may be used afterwards. */
  release(): void {
    if (this.address) release(this.address);
    this.address = this.capacity = 0;
  }

  /** Space for so many words. What the region held may be lost. */
  words(count: number): Int32Array {
    return new Int32Array(heap.buffer, this.reserve(count * 4), count);
  }

  doubles(count: number): Float64Array {
    return new Float64Array(heap.buffer, this.reserve(count * 8), count);
  }

  /** Gives the address of the bytes in kernel memory, copying them here unless they are there already. */
  hold(bytes: Uint8Array): number {
    if (bytes.buffer === heap.buffer) return bytes.byteOffset;
    return this.copy(bytes);
  }

  copy(bytes: Uint8Array): number {
    heap.set(bytes, this.reserve(bytes.length));
    return this.address;
  }
}

type Numbers = Uint8Array | Int32Array | Float64Array;
interface NumbersType<T> {
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A typed array in kernel memory that can grow. `items` may be longer than `length`, and is replaced on growth. */
export class Vector<T extends Numbers> {
  items: T;
  length = 0;
  private readonly region = new Region();

  constructor(private readonly type: NumbersType<T>) {
    this.items = new type(heap.buffer, 0, 0);
  }

  get address(): number {
    return this.region.address;
  }

  get bytes(): number {
    return this.length * this.type.BYTES_PER_ELEMENT;
  }

  /** Reserves space for so many items in all, and gives the array. */
  reserve(length: number): T {
    if (length > this.items.length) {
      const size = this.type.BYTES_PER_ELEMENT;
      this.region.reserve(length * size, this.bytes);
      this.items = new this.type(heap.buffer, this.region.address, this.region.capacity / size);
    }
    return this.items;
  }

  resize(length: number, initial = 0): void {
    if (length > this.length) this.reserve(length).fill(initial, this.length, length);
    this.length = length;
  }

  release(): void {
    this.region.release();
  }

  view(): T {
    return this.items.subarray(0, this.length) as T;
  }
}

const ARENA_BLOCK = 1 << 16;

/** Hands out space that stays where it is until all of it is given up at once. */
export class Arena {
  bytes = 0;
  private readonly blocks: Region[] = [];
  private used = 0;
  private next = 0;
  private end = 0;

  /** Finds space without taking it, for text whose length is known only once it is written. */
  peek(length: number): number {
    if (this.next + length > this.end || !this.next) {
      this.blocks[this.used] ??= new Region();
      const block = this.blocks[this.used++];
      this.next = block.reserve(Math.max(length, Math.min(ARENA_BLOCK, SMALLEST_BLOCK * 4 ** (this.used - 1))));
      this.end = block.end;
    }
    return this.next;
  }

  take(length: number): number {
    const address = this.peek(length);
    this.next += length;
    this.bytes += length;
    return address;
  }

  /** Takes only what `write` uses of the buffer that it is offered. It gives the address past its last byte. */
  lend(most: number, write: (buffer: number) => number): void {
    // Twice the need, so that a little use does not make the next loan start a new block.
    const buffer = this.next + most <= this.end ? this.next : this.peek(2 * most);
    this.take(write(buffer) - buffer);
  }

  clear(): void {
    this.bytes = this.used = this.next = this.end = 0;
  }
}

const SHORT_COPY = 24;

export function copyHeap(to: number, start: number, end: number): void {
  if (end - start > SHORT_COPY) heap.copyWithin(to, start, end);
  else for (let i = start; i < end; i++) heap[to + i - start] = heap[i];
}

export function compareHeap(a: number, aEnd: number, b: number, bEnd: number): number {
  const shared = Math.min(aEnd - a, bEnd - b);
  for (let i = 0; i < shared; i++) if (heap[a + i] !== heap[b + i]) return heap[a + i] - heap[b + i];
  return aEnd - a - (bEnd - b);
}
