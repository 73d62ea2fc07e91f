import { TEXT } from '../../../common/cell-kinds';
import { NO_BYTE } from '../../layout';
import {
  byteAt,
  cellAt,
  cellEnd,
  cellKind,
  cellStart,
  isDigit,
  MINUS,
  POINT,
  SPACE,
  setCell,
  setWord,
  ZERO,
} from '../bytes';

const DOLLAR = 36;
const POUND = 0xa3c2;
const EURO = 0xac82e2;
const SLASH = 47;
const LOWER_A = 97;
const LETTERS: u32 = 26;

/** The length of a dollar, pound or euro sign that starts here, or 0. */
function currencyAt(at: usize): usize {
  const bytes = load<i32>(at);
  return (bytes & 0xff) === DOLLAR ? 1 : (bytes & 0xffff) === POUND ? 2 : (bytes & 0xffffff) === EURO ? 3 : 0;
}

/** Where an amount ends that may have a blank and a currency sign behind it. */
function beforeCurrency(start: usize, end: usize): usize {
  if (isDigit(byteAt(end - 1))) return end;
  for (let length: usize = 1; length <= 3 && start + length < end; length++)
    if (currencyAt(end - length) === length) return end - length - usize(byteAt(end - length - 1) === SPACE);
  return end;
}

/** Writes `1.234,5 €` or `$1,234.5` as `1234.5` and gives its end, or 0 for anything less usual. */
function ungroup(start: usize, textEnd: usize, groupMark: i32, decimalMark: i32, buffer: usize): usize {
  let at = start;
  let out = buffer;
  if (at < textEnd && byteAt(at) === MINUS) store<u8>(out++, byteAt(at++));
  let end = textEnd;
  if (groupMark !== NO_BYTE && at < end) {
    if (currencyAt(at)) at += currencyAt(at);
    else end = beforeCurrency(at, end);
  }
  const leadsWithZero = byteAt(at) === ZERO;
  let run = 0;
  let grouped = false;
  for (; at < end && byteAt(at) !== decimalMark; at++) {
    if (isDigit(byteAt(at))) {
      store<u8>(out++, byteAt(at));
      run++;
      continue;
    }
    if (byteAt(at) !== groupMark || leadsWithZero || run === 0 || run > 3 || (grouped && run !== 3)) return 0;
    grouped = true;
    run = 0;
  }
  if (run === 0 || (grouped && run !== 3)) return 0;
  if (at < end) store<u8>(out++, POINT);
  for (at++; at < end; at++) {
    if (!isDigit(byteAt(at))) return 0;
    store<u8>(out++, byteAt(at));
  }
  return out;
}

/** Rules out most text, so that JavaScript need not look: a number has a digit, no word before it, and is no date. */
function mayBeNumber(start: usize, end: usize): bool {
  let at = start;
  for (; at < end && !isDigit(byteAt(at)); at++) if (u32(byteAt(at) - LOWER_A) < LETTERS) return false;
  if (at === end) return false;
  for (at++; at + 1 < end; at++) {
    const byte = byteAt(at);
    if (byte === SLASH || (byte === MINUS && isDigit(byteAt(at - 1)) && isDigit(byteAt(at + 1)))) return false;
  }
  return true;
}

/**
 * Copies a column with its numbers rewritten plainly. Cells of the kinds in the bit set `kinds` that it cannot read are
 * copied as they are, and listed in `undecided` if they may be numbers. `buffer` must be as long as the cells are together.
 */
export function ungroupNumbers(
  from: usize,
  rows: usize,
  kinds: i32,
  groupMark: i32,
  decimalMark: i32,
  to: usize,
  buffer: usize,
  undecided: usize,
): usize {
  let out = buffer;
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(from, row);
    const applies = kinds & (1 << cellKind(cell));
    const end = applies ? ungroup(cellStart(cell), cellEnd(cell), groupMark, decimalMark, out) : 0;
    if (end) {
      setCell(cellAt(to, row), out, end, TEXT);
      out = end;
    } else {
      setCell(cellAt(to, row), cellStart(cell), cellEnd(cell), cellKind(cell));
      if (applies && mayBeNumber(cellStart(cell), cellEnd(cell))) setWord(undecided, count++, row);
    }
  }
  return count;
}
