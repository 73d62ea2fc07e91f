// How a parsed time lies in memory. Compiled into the kernel too, so this file holds nothing but integer constants.

/** A time is this many doubles, at the places below. */
export const TIME_FIELDS = 4;
/** Whole seconds since 1970 in UTC, or NaN where there is no time. */
export const SECONDS = 0;
/** The rest of the second, with its finer digits as a fraction. */
export const NANOSECONDS = 1;
/** Times that share a shape other than 0 differ only in digits, and their order as text is their order in time. */
export const SHAPE = 2;
/** The offset by which a time that gave none was read, or else NO_OFFSET. */
export const ASSUMED_OFFSET = 3;

/** No zone is a whole day from UTC. */
export const NO_OFFSET = -86_400;
/** How many digits of a second's fraction count. A double holds no more. */
export const FRACTION_DIGITS = 15;

// A date format is a run of steps, each two bytes: one of these, and its argument. Zero ends it.
/** The argument is the byte to expect. */
export const STEP_LITERAL = 1;
/** A fraction of a second, if there is one. The argument is the mark before it. */
export const STEP_FRACTION = 2;
export const STEP_MONTH_NAME = 3;
export const STEP_MERIDIEM = 4;
// For these numbers the argument is the fewest digits. The most is two, or four for a year.
export const STEP_YEAR = 5;
export const STEP_SHORT_YEAR = 6;
export const STEP_MONTH = 7;
export const STEP_DAY = 8;
export const STEP_HOUR = 9;
export const STEP_MINUTE = 10;
export const STEP_SECOND = 11;
/** POSIX reads a two-digit year from here on as 19xx. */
export const CENTURY_PIVOT = 69;
