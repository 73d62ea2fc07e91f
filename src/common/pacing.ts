// The work never waits for anything by itself, so every long loop pauses now and then to let signals and timers in.

const PAUSE_EVERY_MS = 50;
const ROWS_BETWEEN_LOOKS = 256;

let lastPause = Date.now();
let rowsToNextLook = 0;

export const isPauseDue = (): boolean => Date.now() - lastPause >= PAUSE_EVERY_MS;

/** For a loop whose steps are too short to read the clock at each. */
export function isPauseDueAfterRow(): boolean {
  if (rowsToNextLook-- > 0) return false;
  rowsToNextLook = ROWS_BETWEEN_LOOKS;
  return isPauseDue();
}

/** Any signal that has come is handled before this settles. One turn of the event loop may start past its poll. */
export async function pause(): Promise<void> {
  await new Promise(setImmediate);
  await new Promise(setImmediate);
  lastPause = Date.now();
}

/** Gives the same items, with pauses between them. */
export async function* paced<T>(items: AsyncIterable<T> | Iterable<T>): AsyncGenerator<T> {
  for await (const item of items) {
    yield item;
    if (isPauseDue()) await pause();
  }
}

export async function gatherPaced<T>(items: Iterable<T>): Promise<T[]> {
  const all: T[] = [];
  for (const item of items) {
    all.push(item);
    if (isPauseDue()) await pause();
  }
  return all;
}
