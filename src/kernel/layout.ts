// What the kernel and its wrapper agree on. Compiled into both, so this file holds nothing but integer constants.
//
// The wrapper owns the memory: the kernel keeps its few tables below HEAP_START and allocates nothing. Every address
// that it is given has SLACK_BYTES of space behind it, so that whole vectors can be loaded and stored at the very end.

// V8 keeps values in registers only in loops that call nothing. So the hottest loops come in pairs: a small one that runs
// for as long as rows are ordinary, and one round it that deals with a single odd row and starts it again.

export const HEAP_START = 131072;
export const SLACK_BYTES = 128;
/** A table with more keys than this no longer sits in the nearest caches. */
export const CACHED_KEYS = 1 << 14;

/** A cell of a column is three 32-bit words: the address of its first byte, the address past its last, its kind. */
export const CELL_WORDS = 3;
export const CELL_BYTES = 12;

// Kinds that exist only in columns, beside those of common/cell-kinds.ts.
/** Bytes that are a run of encoded cells already. */
export const ENCODED = 8;
/** A JSON string whose escapes have not been undone yet. */
export const ESCAPED = 9;
/** A JSON field that the record does not have. */
export const ABSENT = 10;
/** A JSON field that two keys of the record fit equally well. */
export const AMBIGUOUS = 11;
export const BLANK_LINE = 12;
export const MALFORMED_LINE = 13;

/** What a kernel function returns when the buffer that it was given is too small. */
export const BUFFER_TOO_SMALL = -1;
export const NO_BYTE = -1;
/** As a delimiter, any run of spaces and tabs. */
export const BLANK_RUNS = 32;
/** The most quoted line ends that the index of a block lists. A power of two. */
export const LISTED_LINE_ENDS = 65536;

// A parsed number's status is a set of these bits; none is set for a null.
/** It is in the fixed-point array. */
export const FIXED = 1;
/** It is in the array of doubles, and the double's shortest decimal has the same value. */
export const HELD = 2;
/** It is spelt as JSON would allow. */
export const PLAIN = 4;
/** The cell is not null. */
export const PRESENT = 8;
/** It is spelt as a number, and the kernel left some of the reading to JavaScript. */
export const SLOW = 16;
/** It does not fit in fixed point, and its place in that array holds it as digits and a power of ten. */
export const SCALED = 32;

/** A fixed-point number is its floor and then the rest in units of 1e-18, as two 64-bit integers. */
export const FIXED_BYTES = 16;
export const FIXED_SCALE = 18;
/** A scaled number is up to this many digits as an unsigned 64-bit integer, then two words: its exponent, and 1 if negative. */
export const SCALED_DIGITS = 19;
/** A number's tail is its 16th to 19th significant digits, plus one, or 0 if it needs none. It tells apart those of one double. */
export const TAIL_RANGE = 10000;
/** A sum is a fixed-point number and then its count of values, as a double. */
export const SUM_BYTES = 24;
// The doubles that make a group's moments.
export const MOMENT_COUNT = 0;
export const MOMENT_MEAN_X = 1;
export const MOMENT_MEAN_Y = 2;
export const MOMENT_PRODUCTS = 3;
/** Values further apart than this share of their size leave their difference ten good digits in doubles. */
export const CLOSE_SHARE = 1e-6;
/** A term of a sum is a signed 128-bit integer and two words: its exponent, a multiple of TERM_BAND, and the next term. */
export const TERM_BYTES = 24;
export const TERM_BAND = 8;
export const LONGEST_FIXED_TEXT = 40;
/** As JavaScript prints it. */
export const LONGEST_DOUBLE_TEXT = 25;

/** A slot of a key table is a word: eight bits of the key's hash above its id plus one. Zero is empty. */
export const SLOT_BYTES = 4;
export const MAX_KEYS = 0xffffff;
/** A key's record starts with the key, if that is shorter than this, then zeros, and its length in the last byte. */
export const KEY_HEAD_BYTES = 16;

export const MAX_JSON_DEPTH = 512;
/** A cached JSON key is its parent node, its own node, its length, a spare word and then its bytes. */
export const KEY_CACHE_ENTRY_BYTES = 64;
export const KEY_CACHE_ENTRIES = 1024;
/** A JSON node is its flags, its count of targets, its parent, and a column and a priority for each target. */
export const NODE_HEAD_WORDS = 3;
export const NODE_HAS_CHILDREN = 1;
/** In the place of a priority: the target lies deeper than this node. */
export const TARGET_BELOW = 256;
/** The priority of a match that ignores case and spacing. Exact matches are higher. */
export const LOOSE_PRIORITY = 1;

/** A row of a run is its rank as a double, its length as a word, and then its cells. */
export const RUN_HEAD_BYTES = 12;
export const RUN_BITS = 6;
export const MAX_RUNS = 64;

// How the renderer treats a cell of some kind in some column.
export const RENDER_DECLINE = 0;
export const RENDER_COPY = 1;
export const RENDER_CHECKED = 2;
export const RENDER_CHECKED_IN_QUOTES = 3;
export const RENDER_NULL_WORD = 4;
/** Bare if it is spelt as a number, and else as RENDER_CHECKED_IN_QUOTES. */
export const RENDER_AS_JSON = 5;
/** A column's template is the address and length of the text before it, and then an action for each kind. */
export const TEMPLATE_BYTES = 16;

/** A long decimal is six words of nine digits, the lowest first, and then its length, its sign and its places. */
export const LONG_DECIMAL_BYTES = 32;
export const LONGEST_LONG_DECIMAL_TEXT = 64;
/** A unit is its name as a word, and then its factor: an exponent as a word, and digits as an unsigned 64-bit integer. */
export const UNIT_BYTES = 16;
