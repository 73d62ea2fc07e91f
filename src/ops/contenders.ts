// Under `--sort` and `--limit`, most groups cannot be among the first. They are left unfinished.

import { NULL } from '../common/cell-kinds';
import { Cells } from '../kernel/cells';
import { heap, kernel } from '../kernel/instance';
import { FIXED_BYTES, HELD, SLOW } from '../kernel/layout';
import { Region } from '../kernel/region';
import type { Groups } from './groups';
import type { LongLists } from './long-lists';
import type { Plan } from './plan';
import type { SortOrder } from './shape/sort/sort-rows';
import { mayBeAmbiguousDate } from './values/times/known-forms';
import { isRefusal } from './values/times/moment';
import { TimeDetector } from './values/times/read-time';

/** The order is of the plan's result columns. It starts with an aggregate that is a number. */
export interface Contest {
  order: SortOrder;
  limit: number;
}

/** Picks the groups that may win, and those that the sort must see to behave as if it had seen them all. */
export class Contenders {
  /** How many groups it has left out. */
  dropped = 0;
  /** The best scores so far, in ascending order. */
  private readonly best: number[] = [];
  private readonly scores = new Cells();
  private readonly buffers = Array.from({ length: 5 }, () => new Region());
  /** The keys in which a group that was kept has something other than a time. */
  private readonly textKeys = new Set<number>();
  private readonly detector: TimeDetector;

  constructor(
    private readonly plan: Plan,
    private readonly contest: Contest,
  ) {
    this.detector = new TimeDetector(plan.columns.rules);
  }

  /** Valid until the next call. */
  among(groups: Groups, ids: Int32Array, lists: LongLists): Int32Array {
    const { best, plan, contest } = this;
    const [{ index, descending }, ...others] = contest.order;
    const { length } = ids;
    const [exact, doubles, statuses, listed, marks] = [FIXED_BYTES, 8, 1, 4, 1].map((size, i) =>
      this.buffers[i].reserve(length * size),
    );
    const scores = this.scores.reset(length);
    plan.finishers[index - plan.keys.length](ids, scores, lists);
    kernel.parseNumbers(scores.address, length, exact, doubles, statuses, HELD, listed);

    heap.fill(0, marks, marks + length);
    const keys = others.filter((other) => other.index < plan.keys.length);
    const parts = keys.length > 0 ? groups.partsOf(ids, true) : [];
    for (const key of keys) this.markTelling(key.index, parts[key.index], length, marks);

    const [values, kept] = [
      new Float64Array(heap.buffer, doubles, length),
      new Int32Array(heap.buffer, listed, length),
    ];
    let count = 0;
    for (let i = 0; i < length; i++) {
      const status = heap[statuses + i];
      // Rounding to doubles keeps the order, but for ties, and those stay.
      const score = status === 0 ? -Infinity : status & SLOW ? Number.NaN : descending ? values[i] : -values[i];
      const least = best.length < contest.limit ? -Infinity : best[0];
      if (score > least) {
        best.splice(best.findLastIndex((other) => other < score) + 1, 0, score);
        if (best.length > contest.limit) best.shift();
      }
      if (!(score < least) || heap[marks + i]) kept[count++] = ids[i];
    }
    this.dropped += length - count;
    return kept.subarray(0, count);
  }

  /** A key sorts as times only if all its values are, and a value that may be an ambiguous date gets a note. */
  private markTelling(key: number, cells: Cells, rows: number, marks: number): void {
    let hasText = this.textKeys.has(key);
    for (let row = 0; row < rows; row++) {
      if (cells.kind(row) === NULL) continue;
      if (!hasText || mayBeAmbiguousDate(heap, cells.start(row))) heap[marks + row] = 1;
      hasText ||= isRefusal(this.detector.read(cells.text(row)));
    }
    if (hasText) this.textKeys.add(key);
  }
}
