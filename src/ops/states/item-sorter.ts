import { Region } from '../../kernel/region';

/** A stable merge sort in a buffer that it keeps. The built-in sort leaves copies of the items for the garbage collector. */
export class ItemSorter {
  private readonly sorted = new Region();
  private readonly spare = new Region();

  /** The first `count` of the items once they are in order, valid until the next call. */
  first(count: number, unsorted: Int32Array, compare: (a: number, b: number) => number): Int32Array {
    const items = this.sorted.words(unsorted.length);
    const left = this.spare.words(unsorted.length >> 1);
    items.set(unsorted);

    function sort(start: number, end: number): void {
      if (end - start < 2) return;
      const middle = (start + end) >> 1;
      sort(start, middle);
      sort(middle, end);
      if (compare(items[middle - 1], items[middle]) <= 0) return;
      const length = middle - start;
      for (let i = 0; i < length; i++) left[i] = items[start + i];
      for (let i = 0, right = middle, to = start; i < length; to++)
        items[to] = right < end && compare(left[i], items[right]) > 0 ? items[right++] : left[i++];
    }
    sort(0, items.length);
    return items.subarray(0, count);
  }
}
