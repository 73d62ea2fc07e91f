import { NULL, STRING } from '../../../common/cell-kinds';
import { NANOSECONDS, SECONDS, SHAPE, TIME_FIELDS } from '../../time-layout';
import { cellAt, cellEnd, cellKind, cellStart, copyBytes, setCell, setWord, wordAt } from '../bytes';

const TIME_BYTES: usize = TIME_FIELDS * 8;

/** How many rows the last `keepExtremeTimes` left. */
export let timesLeft: i32 = 0;

/** Writes nothing past the end. It takes eight bytes or more. */
function overwrite(to: usize, from: usize, length: usize): void {
  for (let at: usize = 0; at + 8 < length; at += 8) store<u64>(to + at, load<u64>(from + at));
  store<u64>(to + length - 8, load<u64>(from + length - 8));
}

function copyTime(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

/**
 * Offers each group the times that need no comparing of text: its first, and those shaped like its winner. The other
 * rows are listed in `left`. A first text is copied to `buffer`, and the end of what was used there is given.
 */
export function keepExtremeTimes(
  ids: usize,
  rows: usize,
  cells: usize,
  times: usize,
  areSaved: bool,
  direction: f64,
  winners: usize,
  winnerTimes: usize,
  capacities: usize,
  buffer: usize,
  left: usize,
): usize {
  let out = buffer;
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const group = wordAt(ids, row);
    const cell = cellAt(cells, row);
    const length = cellEnd(cell) - cellStart(cell);
    const time = times + row * TIME_BYTES;
    const winner = cellAt(winners, group);
    const best = winnerTimes + group * TIME_BYTES;
    const seconds = load<f64>(time, SECONDS * 8);
    const shape = load<f64>(time, SHAPE * 8);
    if (shape !== 0 && shape === load<f64>(best, SHAPE * 8)) {
      let lead = seconds - load<f64>(best, SECONDS * 8);
      if (lead === 0) lead = load<f64>(time, NANOSECONDS * 8) - load<f64>(best, NANOSECONDS * 8);
      if (lead * direction <= 0) continue;
      copyTime(best, time);
      overwrite(cellStart(winner), cellStart(cell), length);
    } else if (
      cellKind(winner) === NULL &&
      !Number.isNaN(seconds) &&
      (areSaved ? cellKind(cell) === STRING : shape !== 0)
    ) {
      copyTime(best, time);
      copyBytes(out, cellStart(cell), length);
      setCell(winner, out, out + length, STRING);
      setWord(capacities, group, (length + 3) & ~3);
      out += wordAt(capacities, group);
    } else setWord(left, count++, row);
  }
  timesLeft = i32(count);
  return out;
}
