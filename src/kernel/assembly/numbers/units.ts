import { TEXT } from '../../../common/cell-kinds';
import { FIXED_SCALE, LONG_DECIMAL_BYTES, UNIT_BYTES } from '../../layout';
import { byteAt, cellAt, cellEnd, cellStart, MINUS, POINT, SPACE, setCell, setWord, wordAt } from '../bytes';
import { endOfDigits, valueOfDigits } from './digits';
import { power } from './exact';
import { multiplyDecimal, setDecimal, writeDecimal } from './long-decimal';

const AMOUNT = memory.data(LONG_DECIMAL_BYTES, 16);
const FACTOR = memory.data(LONG_DECIMAL_BYTES, 16);
const LONGEST_NAME: usize = 3;

/** Writes a plain amount with one unit as a number and gives its end, or 0 for anything less usual. */
function convert(start: usize, end: usize, units: usize, out: usize): usize {
  const negative = byteAt(start) === MINUS;
  const first = start + usize(negative);
  const point = endOfDigits(first, end);
  const hasPoint = point < end && byteAt(point) === POINT;
  const last = hasPoint ? endOfDigits(point + 1, end) : point;
  const places = i32(last - point) - i32(hasPoint);
  if (point <= first || (hasPoint && !places) || last - first > usize(FIXED_SCALE) || last === end) return 0;

  const name = last + usize(byteAt(last) === SPACE);
  if (end - name - 1 >= LONGEST_NAME || !byteAt(end - 1)) return 0;
  let unit = units;
  const word = load<i32>(name) & ((1 << (i32(end - name) << 3)) - 1);
  while (load<i32>(unit) && load<i32>(unit) !== word) unit += UNIT_BYTES;
  if (!load<i32>(unit)) return 0;

  const digits = valueOfDigits(first, point) * u64(power(places)) + valueOfDigits(last - usize(places), last);
  setDecimal(AMOUNT, negative, digits, -places);
  setDecimal(FACTOR, false, load<u64>(unit, 8), load<i32>(unit, 4));
  return multiplyDecimal(AMOUNT, FACTOR) ? writeDecimal(out, AMOUNT) : 0;
}

/** How many rows the last `convertUnits` left in its list. */
export let unitsLeft: usize = 0;

/** Rewrites the listed cells, and gives the address past their text. The table of units ends in a zero. */
export function convertUnits(cells: usize, listed: usize, count: usize, units: usize, buffer: usize): usize {
  let out = buffer;
  unitsLeft = 0;
  for (let i: usize = 0; i < count; i++) {
    const cell = cellAt(cells, wordAt(listed, i));
    const end = convert(cellStart(cell), cellEnd(cell), units, out);
    if (end) setCell(cell, out, end, TEXT);
    else setWord(listed, unitsLeft++, wordAt(listed, i));
    out = max(out, end);
  }
  return out;
}
