// Writes the usual lines of logfmt as JSON objects: pairs between single blanks, without escapes or bare keys.
import { TEXT } from '../../../common/cell-kinds';
import { byteAt, CR, cellAt, copyBytes, LF, NULL_WORD, QUOTE, SPACE, setCell, VECTOR_BYTES } from '../bytes';
import { BACKSLASH, COLON } from './search';

const COMMA = 44;
const EQUALS = 61;
const LOWER_A = 97;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

/** Where the last `translateLogfmt` stopped reading and writing. */
export let logfmtFrom: usize = 0;
export let logfmtTo: usize = 0;

/** The first quote, backslash or byte below `least`, or else `mark`. It may lie past `end`. */
function findSpecial(start: usize, end: usize, least: i32, mark: i32): usize {
  let at = start;
  for (; at < end; at += VECTOR_BYTES) {
    const bytes = v128.load(at);
    const escapes = v128.or(i8x16.eq(bytes, i8x16.splat(i8(QUOTE))), i8x16.eq(bytes, i8x16.splat(i8(BACKSLASH))));
    const ends = v128.or(i8x16.lt_u(bytes, i8x16.splat(i8(least))), i8x16.eq(bytes, i8x16.splat(i8(mark))));
    const found = i8x16.bitmask(v128.or(escapes, ends));
    if (found) return at + usize(ctz(found));
  }
  return at;
}

function writeString(out: usize, start: usize, end: usize): usize {
  store<u8>(out, QUOTE);
  copyBytes(out + 1, start, end - start);
  store<u8>(out + 1 + end - start, QUOTE);
  return out + end - start + 2;
}

/**
 * Takes lines that start before `limit` and end before `end`, for as long as each is usual, and gives the new number of
 * rows. The buffer must be four times as long as the text.
 */
export function translateLogfmt(
  start: usize,
  limit: usize,
  end: usize,
  lines: usize,
  firstRow: usize,
  maxRows: usize,
  buffer: usize,
): usize {
  let at = start;
  let out = buffer;
  let row = firstRow;
  for (; ; row++) {
    logfmtFrom = at;
    logfmtTo = out;
    if (at >= limit || row >= maxRows || u32((byteAt(at) | 32) - LOWER_A) >= 26) break;
    let mark = OPEN_BRACE;
    do {
      const keyEnd = findSpecial(at, end, SPACE + 1, EQUALS);
      if (keyEnd === at || keyEnd >= end || byteAt(keyEnd) !== EQUALS) return row;
      const isQuoted = byteAt(keyEnd + 1) === QUOTE;
      const value = keyEnd + 1 + usize(isQuoted);
      const valueEnd = findSpecial(value, end, SPACE + i32(!isQuoted), QUOTE);
      if (valueEnd + usize(isQuoted) >= end || (isQuoted && byteAt(valueEnd) !== QUOTE)) return row;

      store<u8>(out, mark);
      out = writeString(out + 1, at, keyEnd);
      store<u8>(out++, COLON);
      const isNull = valueEnd === value || (!isQuoted && valueEnd - value === 4 && load<i32>(value) === NULL_WORD);
      store<i32>(out, NULL_WORD);
      out = isNull ? out + 4 : writeString(out, value, valueEnd);
      at = valueEnd + usize(isQuoted);
      mark = COMMA;
    } while (byteAt(at++) === SPACE);

    const lineEnd = at - 1;
    if (byteAt(lineEnd) === CR && at < end && byteAt(at) === LF) at++;
    else if (byteAt(lineEnd) !== LF) return row;
    setCell(cellAt(lines, row), logfmtFrom, lineEnd, TEXT);
    store<u16>(out, CLOSE_BRACE | (LF << 8));
    out += 2;
  }
  return row;
}
