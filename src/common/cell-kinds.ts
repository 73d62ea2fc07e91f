// Compiled into the kernel too, so this file holds nothing but integer constants.
//
// An encoded cell is one head byte, `kind << KIND_SHIFT | length`, and then its bytes. A length of LONG_LENGTH or more
// is written as LONG_LENGTH, followed by the real one as four little-endian bytes. Keys, lists and result rows are all
// runs of such cells.

export const NULL = 0;
/** Text from a format without types. Where it is a plain number, JSON output may write it as one. */
export const TEXT = 1;
/** A number in JSON's grammar, with its digits kept. */
export const NUMBER = 2;
/** Text that stays a string, whatever it looks like. */
export const STRING = 3;
/** `true`, `false`, an object or an array, as compact JSON text. */
export const JSON_TEXT = 4;
/** A run of encoded cells. */
export const LIST = 5;
/** A list too long for memory. Its bytes say where the pieces are stored. */
export const LONG_LIST = 6;
/** Stands in the key of a `--totals` row, so that it never collides with a real key. */
export const TOTAL = 7;

export const KIND_SHIFT = 5;
export const LONG_LENGTH = 31;
export const LONG_HEAD_BYTES = 5;
