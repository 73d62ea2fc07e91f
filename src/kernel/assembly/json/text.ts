// Checks and undoes JSON's spelling of strings, and leaves objects and arrays as compact, valid JSON.
import { JSON_TEXT, STRING } from '../../../common/cell-kinds';
import { ABSENT, AMBIGUOUS, ESCAPED } from '../../layout';
import {
  byteAt,
  CR,
  cellAt,
  cellEnd,
  cellKind,
  cellStart,
  isDigit,
  LF,
  MINUS,
  QUOTE,
  SPACE,
  setCell,
  setKind,
  TAB,
} from '../bytes';

export const BACKSLASH = 92;
export const OPEN_OBJECT = 123;
export const UPPER_I = 73;
const UPPER_N = 78;
const NAN_BYTES = 0x4e614e;
const INFI_WORD = 0x69666e49;
const NITY_WORD = 0x7974696e;
const BACKSPACE = 8;
const FORM_FEED = 12;
const SLASH = 47;
const LETTER_B = 98;
const LETTER_F = 102;
const LETTER_N = 110;
const LETTER_R = 114;
const LETTER_T = 116;
const LETTER_U = 117;
const UNICODE_ESCAPE_BYTES: usize = 6;

/** What the last call of `finishJsonColumn` met. */
export let presentCells: i32 = 0;
/** Those that are ambiguous, or hold half of a surrogate pair. */
export let faultyCells: i32 = 0;
/** Not zero if escapes may stand for more than ASCII. */
export let unescapedCells: i32 = 0;

/** The byte that a one-letter escape stands for, or 0. */
function escapedByte(letter: i32): i32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === SLASH) return letter;
  if (letter === LETTER_N) return LF;
  if (letter === LETTER_R) return CR;
  if (letter === LETTER_T) return TAB;
  if (letter === LETTER_B) return BACKSPACE;
  return letter === LETTER_F ? FORM_FEED : 0;
}

/** The code unit of a `\uXXXX` at this address, or -1. */
function codeUnitAt(at: usize): i32 {
  if (byteAt(at) !== BACKSLASH || byteAt(at + 1) !== LETTER_U) return -1;
  let unit = 0;
  for (let i: usize = 2; i < UNICODE_ESCAPE_BYTES; i++) {
    const byte = byteAt(at + i);
    const letter = (byte | 32) - 97;
    if (!isDigit(byte) && u32(letter) >= 6) return -1;
    unit = (unit << 4) | (isDigit(byte) ? byte - 48 : letter + 10);
  }
  return unit;
}

/** The length of a valid escape at this address, or 0. */
export function escapeLength(at: usize): usize {
  if (byteAt(at) === BACKSLASH && escapedByte(byteAt(at + 1))) return 2;
  return codeUnitAt(at) < 0 ? 0 : UNICODE_ESCAPE_BYTES;
}

/** The length of `NaN` or `Infinity` at this address, or 0. */
export function nonFiniteLength(at: usize): usize {
  if ((load<i32>(at) & 0xffffff) === NAN_BYTES) return 3;
  return load<i32>(at) === INFI_WORD && load<i32>(at, 4) === NITY_WORD ? 8 : 0;
}

/** Half a surrogate pair comes out as bytes that are not UTF-8, and is refused as such. */
function writeUtf8(out: usize, code: i32): usize {
  if (code < 0x80) {
    store<u8>(out, code);
    return out + 1;
  }
  const tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  store<u8>(out, (0xff80 >> tail) | (code >> (6 * tail)));
  for (let i = 1; i <= tail; i++) store<u8>(out + usize(i), 0x80 | ((code >> (6 * (tail - i))) & 0x3f));
  return out + usize(tail) + 1;
}

function undoEscapes(start: usize, end: usize, buffer: usize): usize {
  let out = buffer;
  for (let at = start; at < end; ) {
    let code = codeUnitAt(at);
    if (code < 0) {
      const byte = byteAt(at++);
      store<u8>(out++, byte === BACKSLASH ? escapedByte(byteAt(at++)) : byte);
      continue;
    }
    at += UNICODE_ESCAPE_BYTES;
    if ((code & 0xfc00) === 0xd800 && (codeUnitAt(at) & ~0x3ff) === 0xdc00) {
      code = 0x10000 + ((code & 0x3ff) << 10) + (codeUnitAt(at) & 0x3ff);
      at += UNICODE_ESCAPE_BYTES;
    }
    if ((code & ~0x7ff) === 0xd800) faultyCells++;
    out = writeUtf8(out, code);
  }
  return out;
}

/** Writes the NaN or Infinity at `at` as a string. A minus before it has been written already. */
function quoteNonFinite(at: usize, buffer: usize): usize {
  const sign = usize(byteAt(at - 1) === MINUS);
  const length = nonFiniteLength(at) + sign;
  const out = buffer - sign;
  store<u8>(out, QUOTE);
  memory.copy(out + 1, at - sign, length);
  store<u8>(out + length, QUOTE, 1);
  return out + length + 2;
}

function compact(start: usize, end: usize, buffer: usize): usize {
  let out = buffer;
  for (let at = start; at < end; at++) {
    let byte = byteAt(at);
    if (byte === QUOTE) {
      do {
        store<u8>(out++, byte);
        if (byte === BACKSLASH) {
          store<u8>(out++, byteAt(++at));
          if (byteAt(at) === LETTER_U) unescapedCells++;
        }
        byte = byteAt(++at);
      } while (byte !== QUOTE);
      store<u8>(out++, QUOTE);
    } else if (byte === UPPER_N || byte === UPPER_I) {
      out = quoteNonFinite(at, out);
      at += nonFiniteLength(at) - 1;
    } else if (byte > SPACE) store<u8>(out++, byte);
  }
  return out;
}

/**
 * Leaves a scanned column with ordinary kinds, but for AMBIGUOUS, and gives the end of what it used of `buffer`, which
 * must be half as long again as the text, for the quotes round each NaN.
 */
export function finishJsonColumn(cells: usize, rows: usize, absentKind: i32, buffer: usize): usize {
  let out = buffer;
  let absent = 0;
  faultyCells = unescapedCells = 0;
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    const kind = cellKind(cell);
    if (kind < JSON_TEXT) continue;
    const start = out;
    if (kind === ABSENT) {
      setKind(cell, absentKind);
      absent++;
    } else if (kind === AMBIGUOUS) {
      faultyCells++;
    } else if (kind === ESCAPED) {
      out = undoEscapes(cellStart(cell), cellEnd(cell), out);
      setCell(cell, start, out, STRING);
      unescapedCells++;
    } else {
      out = compact(cellStart(cell), cellEnd(cell), out);
      setCell(cell, start, out, JSON_TEXT);
    }
  }
  presentCells = i32(rows) - absent;
  return out;
}
