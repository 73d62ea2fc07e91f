import { Vector } from '../../kernel/region';
import { NANOSECONDS, SECONDS, TIME_FIELDS } from '../../kernel/time-layout';
import type { Times } from '../values/times/times';
import type { StateReader, StateWriter } from './saved';
import { expectIntact } from './saved';
import type { State } from './state';

/** The seconds and nanoseconds of a group's first time, and then those of its last. */
export const SPAN_FIELDS = 4;
export const LAST = 2;

/** Each group's first and last time. */
export class TimeSpans implements State {
  readonly fields = new Vector(Float64Array);

  constructor(private readonly times: Times) {}

  get bytes(): number {
    return this.fields.bytes;
  }

  grow(groups: number): void {
    this.fields.resize(groups * SPAN_FIELDS, Number.NaN);
  }

  clear(): void {
    this.fields.length = 0;
  }

  add(ids: Int32Array): void {
    const times = this.times.fields.items;
    for (let row = 0; row < ids.length; row++)
      this.include(ids[row], times[row * TIME_FIELDS + SECONDS], times[row * TIME_FIELDS + NANOSECONDS]);
  }

  save(groups: Int32Array, out: StateWriter): void {
    out.gather(this.fields.address, SPAN_FIELDS * 8, groups);
  }

  merge(input: StateReader, ids: Int32Array): void {
    const saved = input.doubles(ids.length * SPAN_FIELDS);
    for (let at = 0; at < saved.length; at += LAST) {
      // Only the total of no records has no time.
      if (Number.isNaN(saved[at])) continue;
      expectIntact(Number.isSafeInteger(saved[at]) && saved[at + 1] >= 0 && saved[at + 1] <= 1e9);
      this.include(ids[Math.floor(at / SPAN_FIELDS)], saved[at], saved[at + 1]);
    }
  }

  private include(group: number, seconds: number, nanoseconds: number): void {
    const fields = this.fields.items;
    const first = group * SPAN_FIELDS;
    const last = first + LAST;
    if (!((seconds - fields[first] || nanoseconds - fields[first + 1]) >= 0)) {
      fields[first] = seconds;
      fields[first + 1] = nanoseconds;
    }
    if (!((seconds - fields[last] || nanoseconds - fields[last + 1]) <= 0)) {
      fields[last] = seconds;
      fields[last + 1] = nanoseconds;
    }
  }
}
