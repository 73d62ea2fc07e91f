import { DIGIT_NINE, DIGIT_ZERO, MINUS, PLUS, POINT } from '../../../common/ascii';
import { LIST, LONG_LIST, NULL, NUMBER } from '../../../common/cell-kinds';
import { MAX_EXPONENT } from '../../../common/decimal';
import { ByteBuilder, CellCursor, type LongListReader } from '../../../common/records';

// A sort key is bytes whose plain order is the order wanted, and of which none is the start of another.
//
// Each cell gives a class byte and then a body that ends in END. A number's body is its exponent and its significant
// digits; the body of text is its bytes, each raised by one to stay clear of END. Flipping every bit of a body reverses
// its order, for negative numbers and descending sorts. Numbers, text and nulls keep their places either way.

const END = 0;
const LOW_NUMBER = 1;
const ZERO = 2;
const HIGH_NUMBER = 3;
const TEXT_CLASS = 4;
const LIST_CLASS = 5;
const NULL_CLASS = 6;

const FLIP = 0xff;
const EXPONENT_BIAS = 0x8000;
const SECONDS_BIAS = 2 ** 40;
/** A class, an exponent and END. */
const MAX_ADDED_BYTES = 4;

const LOWER_CASE_BIT = 0x20;
const LETTER_E = 0x65;
const EXPONENT_TEXT = /^[+-]?\d+$/;

/** Appends the key of a cell that is neither null nor a list. */
export type ValueWriter = (key: ByteBuilder, cell: CellCursor, descending: boolean) => void;

export const writeNull = (key: ByteBuilder): void => key.byte(NULL_CLASS);

const scratch = new ByteBuilder();

/** Appends the key of a number that is in no cell. */
export function writeNumberText(key: ByteBuilder, text: string, descending: boolean): void {
  scratch.textCell(NUMBER, text);
  writeValue(key, new CellCursor(scratch.take()).next(), descending);
}

/** Appends a cell's part of a sort key. Lists compare element by element. */
export function writeSortKey(
  key: ByteBuilder,
  cell: CellCursor,
  descending: boolean,
  readLongList: LongListReader,
  write: ValueWriter,
): void {
  if (cell.kind === NULL) {
    writeNull(key);
  } else if (cell.kind === LIST || cell.kind === LONG_LIST) {
    writeList(key, cell.pieces(readLongList), descending, readLongList, write);
  } else {
    write(key, cell, descending);
  }
}

/** Writes a number as one, and all else as text. Gives whether it was a number. */
export function writeValue(key: ByteBuilder, cell: CellCursor, descending: boolean): boolean {
  key.reserve(cell.end - cell.start + MAX_ADDED_BYTES);
  if (writeNumber(key, cell, descending)) return true;
  writeText(key, cell, descending);
  return false;
}

/** The body is two doubles that are not negative, whose bytes therefore sort as they do. */
export function writeInstant(key: ByteBuilder, seconds: number, nanoseconds: number, descending: boolean): void {
  key.byte(HIGH_NUMBER);
  key.reserve(16);
  const start = key.length;
  key.bytes.writeDoubleBE(seconds + SECONDS_BIAS, start);
  key.length = key.bytes.writeDoubleBE(nanoseconds, start + 8);
  if (descending) for (let at = start; at < key.length; at++) key.bytes[at] ^= FLIP;
}

function writeList(
  key: ByteBuilder,
  pieces: Iterable<Buffer>,
  descending: boolean,
  readLongList: LongListReader,
  write: ValueWriter,
): void {
  key.byte(LIST_CLASS);
  for (const piece of pieces) {
    for (const element = new CellCursor(piece); !element.done; )
      writeSortKey(key, element.next(), descending, readLongList, write);
  }
  key.byte(descending ? END ^ FLIP : END);
}

/** UTF-8 sorts by code point, and never holds the byte 0xff. */
function writeText(key: ByteBuilder, { bytes, start, end }: CellCursor, descending: boolean): void {
  const flip = descending ? FLIP : 0;
  const target = key.bytes;
  let length = key.length;
  target[length++] = TEXT_CLASS;
  for (let at = start; at < end; at++) target[length++] = (bytes[at] + 1) ^ flip;
  target[length++] = END ^ flip;
  key.length = length;
}

/** Gives false, and adds nothing, if the cell is not a number. */
function writeNumber(key: ByteBuilder, { bytes, start, end }: CellCursor, descending: boolean): boolean {
  const negative = bytes[start] === MINUS;
  const first = negative || bytes[start] === PLUS ? start + 1 : start;
  let point = -1;
  let leading = -1;
  let trailing = -1;
  let at = first;
  for (; at < end; at++) {
    const byte = bytes[at];
    if (byte > DIGIT_ZERO && byte <= DIGIT_NINE) {
      if (leading < 0) leading = at;
      trailing = at;
    } else if (byte === POINT && point < 0) point = at;
    else if (byte !== DIGIT_ZERO) break;
  }
  if (at - first <= (point < 0 ? 0 : 1)) return false;
  if (point < 0) point = at;
  const written = at === end ? 0 : exponentAt(bytes, at, end);
  if (written === undefined) return false;
  if (leading < 0) {
    key.byte(ZERO);
    return true;
  }
  const exponent = EXPONENT_BIAS + written + (leading < point ? point - leading : point - leading + 1);
  if (exponent >>> 16 !== 0) return false;

  const flip = negative === descending ? 0 : FLIP;
  const target = key.bytes;
  let length = key.length;
  target[length++] = flip ? LOW_NUMBER : HIGH_NUMBER;
  target[length++] = (exponent >> 8) ^ flip;
  target[length++] = exponent ^ flip;
  for (at = leading; at <= trailing; at++) if (at !== point) target[length++] = bytes[at] ^ flip;
  target[length++] = END ^ flip;
  key.length = length;
  return true;
}

function exponentAt(bytes: Buffer, at: number, end: number): number | undefined {
  if ((bytes[at] | LOWER_CASE_BIT) !== LETTER_E) return undefined;
  const text = bytes.toString('latin1', at + 1, end);
  return EXPONENT_TEXT.test(text) && Math.abs(Number(text)) <= MAX_EXPONENT ? Number(text) : undefined;
}
