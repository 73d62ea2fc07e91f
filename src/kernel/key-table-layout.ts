// Compiled into the kernel too. The words that say where the parts of a key table lie.

export const SLOTS = 0;
/** One less than the number of slots, which is a power of two. */
export const SLOT_MASK = 1;
export const KEY_BYTES = 2;
export const KEY_ENDS = 3;
export const KEY_HASHES = 4;
export const RECORDS = 5;
/** The bytes from one record to the next. */
export const RECORD_STRIDE = 6;
export const TABLE_WORDS = 7;
