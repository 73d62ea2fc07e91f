// Loops over parsed times, which have NaN seconds for a null.
import { ASSUMED_OFFSET, NANOSECONDS, NO_OFFSET, SECONDS, TIME_FIELDS } from '../../time-layout';
import { EQUAL, GREATER, LESS } from '../../vector-ops';
import { byteAt, cellAt, cellEnd, cellStart, isDigit, MINUS, POINT } from '../bytes';
import { offsetAt, UNREADABLE } from './iso';
import { COLON } from './parts';

const TIME_BYTES: usize = TIME_FIELDS * 8;
const COMMA = 44;
/** Where the minutes end in an ISO time. */
const MINUTES_END: usize = 16;
/** A double holds any count of microseconds below this many seconds as a decimal. */
const MAX_SECONDS_WITH_FRACTION: f64 = 1e9;

function secondsOf(time: usize): f64 {
  return load<f64>(time, SECONDS * 8);
}

function nanosecondsOf(time: usize): f64 {
  return floor(load<f64>(time, NANOSECONDS * 8));
}

/** With a `rightStride` of 0, every row is compared with one time. No comparison holds for a null. */
export function compareTimes(
  outcomes: i32,
  left: usize,
  right: usize,
  rightStride: usize,
  rows: usize,
  out: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const a = left + row * TIME_BYTES;
    const b = right + row * rightStride;
    const seconds = secondsOf(a) - secondsOf(b);
    const lead = seconds === 0 ? nanosecondsOf(a) - nanosecondsOf(b) : seconds;
    const outcome = (i32(lead < 0) * LESS) | (i32(lead === 0) * EQUAL) | (i32(lead > 0) * GREATER);
    store<u8>(out + row, i32((outcome & outcomes) !== 0));
  }
}

/** Gives seconds. A row whose difference has more digits than a double holds is left undecided. */
export function subtractTimes(later: usize, earlier: usize, rows: usize, out: usize, undecided: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const a = later + row * TIME_BYTES;
    const b = earlier + row * TIME_BYTES;
    let seconds = secondsOf(a) - secondsOf(b);
    const micros = (nanosecondsOf(a) - nanosecondsOf(b)) / 1000;
    if (micros !== 0) {
      if (micros !== floor(micros) || abs(seconds) >= MAX_SECONDS_WITH_FRACTION) store<u8>(undecided + row, 1);
      seconds = (seconds * 1e6 + micros) / 1e6;
    }
    store<f64>(out + (row << 3), seconds);
  }
}

/** Undoes the offsets that cells which start with an ISO date gave. */
export function toOwnClocks(cells: usize, times: usize, rows: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const time = times + row * TIME_BYTES;
    const start = cellStart(cellAt(cells, row));
    const end = cellEnd(cellAt(cells, row));
    if (load<f64>(time, ASSUMED_OFFSET * 8) !== NO_OFFSET || end <= start + MINUTES_END || byteAt(start + 4) !== MINUS)
      continue;
    let at = start + MINUTES_END;
    while (at < end && (isDigit(byteAt(at)) || byteAt(at) === COLON || byteAt(at) === POINT || byteAt(at) === COMMA))
      at++;
    const offset = offsetAt(at, end);
    if (offset !== UNREADABLE) store<f64>(time, secondsOf(time) + f64(offset), SECONDS * 8);
  }
}
