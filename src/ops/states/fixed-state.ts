import { kernel } from '../../kernel/instance';
import { Vector } from '../../kernel/region';
import type { StateReader, StateWriter } from './saved';
import type { State } from './state';

const CACHED_BYTES = 1 << 19;

/** A state of a fixed number of eight-byte fields for each group, all zero at first. */
export abstract class FixedState implements State {
  protected readonly fields = new Vector(Float64Array);

  constructor(protected readonly width: number) {}

  get bytes(): number {
    return this.fields.bytes;
  }

  grow(groups: number): void {
    this.fields.resize(groups * this.width);
  }

  clear(): void {
    this.fields.length = 0;
  }

  save(groups: Int32Array, out: StateWriter): void {
    out.gather(this.fields.address, this.width * 8, groups);
  }

  /** Call before updating many groups in no order. */
  protected touch(ids: Int32Array): void {
    if (this.fields.bytes > CACHED_BYTES)
      kernel.touchItems(this.fields.address, this.width * 8, ids.byteOffset, ids.length);
  }

  abstract add(ids: Int32Array): void;
  abstract merge(input: StateReader, ids: Int32Array): void;
}
