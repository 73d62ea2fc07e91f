import { Vector } from '../../kernel/region';
import type { StateReader, StateWriter } from './saved';
import type { State } from './state';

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

  abstract add(ids: Int32Array): void;
  abstract merge(input: StateReader, ids: Int32Array): void;
}
