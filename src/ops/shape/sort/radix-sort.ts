import { compareKeys, entryEnd, keyEnd, keyStart } from './entries';

const BYTE_VALUES = 256;
/** Fewer entries than this are not worth a pass over all the byte values. */
const FEW = 24;

/** Gives the offsets of `count` entries in the order of their keys, ties as they came. Most significant byte first. */
export function sortEntries(bytes: Buffer, count: number): Uint32Array {
  const order = new Uint32Array(count);
  for (let i = 1; i < count; i++) order[i] = entryEnd(bytes, order[i - 1]);

  const moved = new Uint32Array(count);
  const keyBytes = new Uint8Array(count);
  const places = new Uint32Array(BYTE_VALUES);
  // Each range holds keys that agree in their first `depth` bytes.
  const ranges = [{ from: 0, to: count, depth: 0 }];
  for (let range = ranges.pop(); range; range = ranges.pop()) {
    const { from, to } = range;
    if (to - from < FEW) {
      insertionSort(bytes, order, from, to, range.depth);
      continue;
    }
    const depth = firstDifference(bytes, order, from, to, range.depth);
    if (depth < 0) continue;

    places.fill(0);
    for (let i = from; i < to; i++) {
      keyBytes[i] = bytes[keyStart(order[i]) + depth];
      places[keyBytes[i]]++;
    }
    for (let value = 0, place = from; place < to; value++) {
      const size = places[value];
      if (size > 1) ranges.push({ from: place, to: place + size, depth: depth + 1 });
      places[value] = place;
      place += size;
    }
    for (let i = from; i < to; i++) moved[places[keyBytes[i]]++] = order[i];
    order.set(moved.subarray(from, to), from);
  }
  return order;
}

/** The first place from `depth` on at which the range's keys differ, or -1 if they are equal. */
function firstDifference(bytes: Buffer, order: Uint32Array, from: number, to: number, depth: number): number {
  const model = keyStart(order[from]);
  const length = keyEnd(bytes, order[from]) - model;
  let shared = length;
  for (let i = from + 1; i < to && shared > depth; i++) {
    const other = keyStart(order[i]);
    if (compareKeys(bytes, model + depth, model + shared, bytes, other + depth) === 0) continue;
    let at = depth;
    while (bytes[model + at] === bytes[other + at]) at++;
    shared = at;
  }
  return shared < length ? shared : -1;
}

function insertionSort(bytes: Buffer, order: Uint32Array, from: number, to: number, depth: number): void {
  for (let i = from + 1; i < to; i++) {
    const entry = order[i];
    const start = keyStart(entry) + depth;
    const end = keyEnd(bytes, entry);
    let place = i;
    for (; place > from && compareKeys(bytes, start, end, bytes, keyStart(order[place - 1]) + depth) < 0; place--) {
      order[place] = order[place - 1];
    }
    order[place] = entry;
  }
}
