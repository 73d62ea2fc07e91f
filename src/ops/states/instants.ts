import { NUMBER } from '../../common/cell-kinds';
import type { Cells } from '../../kernel/cells';
import { heapWords } from '../../kernel/instance';
import { Vector } from '../../kernel/region';
import { NANOSECONDS, SECONDS, SHAPE, TIME_FIELDS } from '../../kernel/time-layout';
import type { Ordered } from '../values/ordered';
import { isRefusal } from '../values/times/moment';
import { expectIntact, type StateReader, type StateWriter } from './saved';

/** Twice this word is no count, and no double that a state holds. */
const MARK = -1;

/** Starts the saved form of a state that has instants. */
export function writeMark(out: StateWriter): void {
  out.words(2).fill(MARK);
}

/** Takes the mark, if it is next. */
export function readMark(input: StateReader): boolean {
  const at = input.position >> 2;
  if (input.done || heapWords[at] !== MARK || heapWords[at + 1] !== MARK) return false;
  input.words(2);
  return true;
}

/** An instant for some of a list of items, laid out as in `Times`. It takes no memory until one has. */
export class Instants {
  readonly fields = new Vector(Float64Array);

  get isEmpty(): boolean {
    return this.fields.length === 0;
  }

  clear(): void {
    this.fields.length = 0;
  }

  /** Reserves space for so many items in all. */
  grow(items: number): Float64Array {
    if (items * TIME_FIELDS > this.fields.length) this.fields.resize(items * TIME_FIELDS, Number.NaN);
    return this.fields.items;
  }

  /** NaN for an item that has no instant. */
  seconds(item: number): number {
    return item * TIME_FIELDS < this.fields.length ? this.fields.items[item * TIME_FIELDS + SECONDS] : Number.NaN;
  }

  has(item: number): boolean {
    return !Number.isNaN(this.seconds(item));
  }

  forget(item: number): void {
    if (this.has(item)) this.set(item, Number.NaN, 0);
  }

  set(item: number, seconds: number, nanoseconds: number, shape = 0): void {
    const fields = this.grow(item + 1);
    fields[item * TIME_FIELDS + SECONDS] = seconds;
    fields[item * TIME_FIELDS + NANOSECONDS] = nanoseconds;
    fields[item * TIME_FIELDS + SHAPE] = shape;
  }

  setFrom(item: number, other: Float64Array, otherItem: number, shape = 0): void {
    this.set(item, other[otherItem * TIME_FIELDS + SECONDS], other[otherItem * TIME_FIELDS + NANOSECONDS], shape);
  }

  save(items: Int32Array, out: StateWriter): void {
    const saved = out.doubles(2 * items.length);
    const { items: fields, length } = this.fields;
    for (let i = 0; i < items.length; i++) {
      const at = items[i] * TIME_FIELDS;
      const has = at < length && !Number.isNaN(fields[at + SECONDS]);
      saved[2 * i] = has ? fields[at + SECONDS] : Number.NaN;
      saved[2 * i + 1] = has ? fields[at + NANOSECONDS] : 0;
    }
  }

  /** Reads the instants of `count` items from `first` on. */
  load(input: StateReader, first: number, count: number): void {
    const saved = input.doubles(2 * count);
    const fields = this.grow(first + count);
    for (let i = 0; i < count; i++) {
      if (Number.isNaN(saved[2 * i])) continue;
      expectIntact(Number.isSafeInteger(saved[2 * i]) && saved[2 * i + 1] >= 0 && saved[2 * i + 1] <= 1e9);
      const at = (first + i) * TIME_FIELDS;
      fields[at + SECONDS] = saved[2 * i];
      fields[at + NANOSECONDS] = saved[2 * i + 1];
      fields[at + SHAPE] = 0;
    }
  }

  /** Finds the times among values that were saved without instants, as all were in version 1. */
  reread({ detector }: Ordered, texts: Cells, first: number, count: number): void {
    for (let item = first; item < first + count; item++) {
      if (texts.kind(item) === NUMBER || texts.length(item) === 0) continue;
      const moment = detector.read(texts.text(item));
      if (!isRefusal(moment)) this.set(item, detector.secondsOf(moment), moment.nanoseconds);
    }
  }
}

/** Compares two times that are laid out as in `Times`. */
export function compareInstants(a: Float64Array, aItem: number, b: Float64Array, bItem: number): number {
  const aAt = aItem * TIME_FIELDS;
  const bAt = bItem * TIME_FIELDS;
  return a[aAt + SECONDS] - b[bAt + SECONDS] || a[aAt + NANOSECONDS] - b[bAt + NANOSECONDS];
}
