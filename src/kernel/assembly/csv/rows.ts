// Finds the separators of delimited text 64 bytes at a time, after Langdale and Lemire's simdjson.
import { BLANK_RUNS, LISTED_LINE_ENDS, NO_BYTE } from '../../layout';
import { byteAt, CR, isLineEnd, LF, SPACE, setWord, steady, TAB } from '../bytes';
import { setDoubtfulBytes } from './bare';

const CHUNK_BYTES: usize = 64;

export let delimiter: i32 = 0;
export let quote: i32 = 0;
/** What escapes a quote or itself inside quotes, besides another quote. Or else NO_BYTE. */
export let escaper: i32 = NO_BYTE;
export let trims: bool = true;
let quoteMask: u64 = 0;

/** The closing quote with text after it at which the last index stopped, or 0. */
export let faultAt: usize = 0;
/** Whether the last index ran out of space for separators. */
export let overflowed: bool = false;
/** The address of the last separator that was found. */
export let lastSeparator: usize = 0;
export let strayQuotes: i32 = 0;
export let quotedLineEnds: usize = 0;

// Where the index has got to, between calls of `indexChunks`.
let nextEntry: usize = 0;
let nextRowEnd: usize = 0;
/** All ones if the next chunk starts inside quotes. */
let insideQuotes: u64 = 0;
let firstRowEnd: usize = 0;
let innerRows: usize = 0;
let pendingQuotes: u64 = 0;
let pendingBounds: u64 = 0;
let judgedAt: usize = 0;
let judgedQuoted: u64 = 0;
/** The last quote that was text, and the byte after the last escape that ended its chunk. */
let lastStray: usize = 0;
let escapedAt: usize = 0;

export function setDialect(newDelimiter: i32, newQuote: i32, newEscaper: i32, newTrims: bool): void {
  delimiter = newDelimiter;
  quote = newQuote;
  escaper = newEscaper;
  trims = newTrims;
  quoteMask = newQuote === NO_BYTE ? 0 : -1;
  setDoubtfulBytes(newQuote);
}

export function isBlank(byte: i32): bool {
  return byte === SPACE || byte === TAB;
}

function isSeparator(byte: i32): bool {
  return byte === delimiter || isLineEnd(byte) || (delimiter === BLANK_RUNS && byte === TAB);
}

function bitsOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  const low = u32(i8x16.bitmask(i8x16.eq(a, wanted)) | (i8x16.bitmask(i8x16.eq(b, wanted)) << 16));
  const high = u32(i8x16.bitmask(i8x16.eq(c, wanted)) | (i8x16.bitmask(i8x16.eq(d, wanted)) << 16));
  return u64(low) | (u64(high) << 32);
}

function matchesOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): v128 {
  return v128.or(v128.or(i8x16.eq(a, wanted), i8x16.eq(b, wanted)), v128.or(i8x16.eq(c, wanted), i8x16.eq(d, wanted)));
}

function prefixXor(bits: u64): u64 {
  let sum = bits ^ (bits << 1);
  sum ^= sum << 2;
  sum ^= sum << 4;
  sum ^= sum << 8;
  sum ^= sum << 16;
  return sum ^ (sum << 32);
}

function opensCell(at: usize, start: usize): bool {
  let before = at;
  while (trims && before > start && isBlank(byteAt(before - 1)) && !isSeparator(byteAt(before - 1))) before--;
  return before === start || isSeparator(byteAt(before - 1));
}

function closesCell(at: usize): bool {
  let after = at + 1;
  if (byteAt(after) === quote) return true;
  while (trims && isBlank(byteAt(after)) && !isSeparator(byteAt(after))) after++;
  return isSeparator(byteAt(after));
}

/** The escapes that are not escaped themselves. Outside quotes, a quote behind one is text in any case. */
function activeEscapes(escapes: u64): u64 {
  let active: u64 = 0;
  for (let rest = escapes; rest; ) {
    const first = rest & -rest;
    active |= first;
    rest &= ~(first | (first << 1));
  }
  return active;
}

/** The quotes that stand next to neither a separator nor another quote, on the side where they should. */
function doubtfulQuotes(quotes: u64, quoted: u64, separators: u64): u64 {
  const bounds = separators | quotes;
  return quotes & ((quoted & ~(bounds << 1)) | (~quoted & ~(bounds >> 1)));
}

/** Gives the bits of a chunk that lie inside quotes. Doubtful quotes are judged one by one, and those that are text left out. */
function judgeQuotes(at: usize, start: usize, allQuotes: u64, separators: u64): u64 {
  let quotes = allQuotes;
  let judged: u64 = 0;
  while (true) {
    const quoted = prefixXor(quotes) ^ insideQuotes;
    const doubtful = doubtfulQuotes(quotes, quoted, separators) & ~judged;
    if (!doubtful) return quoted;
    const bit = doubtful & -doubtful;
    const position = at + usize(ctz(doubtful));
    judged |= bit;
    if (!(quoted & bit)) {
      if (closesCell(position)) continue;
      faultAt = position;
      return quoted | -bit;
    }
    const followsQuote = position > start && byteAt(position - 1) === quote && lastStray !== position - 1;
    const reopens = position === at ? followsQuote : (quotes & (bit >> 1)) !== 0;
    if (reopens || opensCell(position, start)) continue;
    quotes ^= bit;
    lastStray = position;
    strayQuotes++;
  }
}

/** Stores the addresses of the lowest four bits, set or not, since a branch for each costs more than the spares. */
function storeFour(out: usize, at: usize, bits: u64): u64 {
  const second = bits & (bits - 1);
  const third = second & (second - 1);
  const fourth = third & (third - 1);
  store<usize>(out, at + usize(ctz(bits)));
  store<usize>(out, at + usize(ctz(second)), 4);
  store<usize>(out, at + usize(ctz(third)), 8);
  store<usize>(out, at + usize(ctz(fourth)), 12);
  return fourth & (fourth - 1);
}

/** Stores the entries at which the lowest two lines end, whether there are two or not. */
function storeTwoRows(out: usize, entries: usize, separators: u64, lineEnds: u64): u64 {
  const second = lineEnds & (lineEnds - 1);
  store<usize>(out, entries + (usize(popcnt(separators & (lineEnds ^ (lineEnds - 1)))) << 2) - 4);
  store<usize>(out, entries + (usize(popcnt(separators & (second ^ (second - 1)))) << 2) - 4, 4);
  return second & (second - 1);
}

/** Indexes chunks until one has quotes to be judged, and gives its address. The chunk at `judgedAt` has been. */
function indexChunks(from: usize, start: usize, end: usize, entriesEnd: usize): usize {
  const delimiters = steady(i8x16.splat(i8(delimiter)));
  const quotes = steady(i8x16.splat(i8(quote)));
  const feeds = steady(i8x16.splat(i8(LF)));
  const returns = steady(i8x16.splat(i8(CR)));
  // The last chunk is never plain, nor is any where blanks are the delimiter.
  const plainEnd: usize = delimiter === BLANK_RUNS ? 0 : end - CHUNK_BYTES;
  let next = nextEntry;
  let nextRow = nextRowEnd;
  let inside = insideQuotes;
  let at = from;

  for (; at < end && next <= entriesEnd; at += CHUNK_BYTES) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    let lineEnds = bitsOf(a, b, c, d, feeds);
    let separators = bitsOf(a, b, c, d, delimiters);
    const special = v128.any_true(v128.or(matchesOf(a, b, c, d, quotes), matchesOf(a, b, c, d, returns)));

    if (i32(special) | i32(inside & 1) | i32(at > plainEnd)) {
      const returnBits = bitsOf(a, b, c, d, returns);
      lineEnds |= returnBits & ~((lineEnds >> 1) | (u64(byteAt(at + CHUNK_BYTES) === LF) << 63));
      let bounds = separators | lineEnds | returnBits;
      let quoteBits = bitsOf(a, b, c, d, quotes) & quoteMask;
      if (at > plainEnd) {
        const valid: u64 = end - at < CHUNK_BYTES ? (u64(1) << u64(end - at)) - 1 : -1;
        if (delimiter === BLANK_RUNS) {
          separators |= bitsOf(a, b, c, d, i8x16.splat(i8(TAB)));
          bounds |= separators;
          separators &= ~((bounds << 1) | u64(at === start || isSeparator(byteAt(at - 1))));
        }
        lineEnds &= valid;
        separators &= valid;
        quoteBits &= valid;
      }
      let escapes: u64 = 0;
      let escapedQuotes: u64 = 0;
      if (escaper !== NO_BYTE) {
        const carried = u64(at === escapedAt);
        escapes = activeEscapes(bitsOf(a, b, c, d, i8x16.splat(i8(escaper))) & ~carried);
        escapedQuotes = quoteBits & ((escapes << 1) | carried);
        quoteBits ^= escapedQuotes;
      }
      let quoted = prefixXor(quoteBits) ^ inside;
      if (doubtfulQuotes(quoteBits, quoted, bounds)) {
        if (at !== judgedAt) {
          pendingQuotes = quoteBits;
          pendingBounds = bounds;
          break;
        }
        quoted = judgedQuoted;
      }
      for (let inner = lineEnds & quoted; inner; inner &= inner - 1) {
        const before = usize(popcnt(lineEnds & ~quoted & (inner ^ (inner - 1))));
        setWord(innerRows, quotedLineEnds++ & (LISTED_LINE_ENDS - 1), ((nextRow - firstRowEnd) >> 2) + before);
      }
      if (escapes >> 63) escapedAt = at + CHUNK_BYTES;
      if (escapedQuotes >> 63) lastStray = at + CHUNK_BYTES - 1;
      inside = u64(i64(quoted) >> 63);
      lineEnds &= ~quoted;
      separators &= ~quoted;
    }

    separators |= lineEnds;
    const found = usize(popcnt(separators)) << 2;
    let rest = storeFour(next, at, separators);
    if (found > 16) {
      rest = storeFour(next + 32, at, storeFour(next + 16, at, rest));
      if (found > 48) for (let out = next + 48; rest; out += 16) rest = storeFour(out, at, rest);
    }

    const rows = usize(popcnt(lineEnds)) << 2;
    lineEnds = storeTwoRows(nextRow, next, separators, lineEnds);
    if (rows > 8)
      for (let out = nextRow + 8; lineEnds; out += 8) lineEnds = storeTwoRows(out, next, separators, lineEnds);
    nextRow += rows;
    next += found;
  }
  nextEntry = next;
  nextRowEnd = nextRow;
  insideQuotes = inside;
  return at;
}

/**
 * Lists the address of every separator in `entries`, after one for the byte before `start`. Row r runs from the entry
 * that `rowEnds[r]` points at to the one that `rowEnds[r + 1]` does. The text must end with a whole line end.
 * `quotedRows` gets the row of each quoted line end, unless there are more than LISTED_LINE_ENDS.
 */
export function indexRows(
  start: usize,
  end: usize,
  entries: usize,
  entriesEnd: usize,
  rowEnds: usize,
  quotedRows: usize,
): i32 {
  store<usize>(entries, start - 1);
  store<usize>(rowEnds, entries);
  nextEntry = entries + 4;
  nextRowEnd = firstRowEnd = rowEnds + 4;
  innerRows = quotedRows;
  insideQuotes = 0;
  faultAt = lastStray = escapedAt = judgedAt = quotedLineEnds = 0;
  strayQuotes = 0;
  let stop = end;
  for (let at = start; ; ) {
    at = indexChunks(at, start, stop, entriesEnd);
    if (at >= stop || nextEntry > entriesEnd) break;
    judgedAt = at;
    judgedQuoted = judgeQuotes(at, start, pendingQuotes, pendingBounds);
    // The chunk is indexed whole, but all of it from the fault on counts as quoted.
    if (faultAt) stop = min(end, at + CHUNK_BYTES);
  }
  overflowed = !faultAt && nextEntry > entriesEnd;
  lastSeparator = load<usize>(nextEntry - 4);
  return i32((nextRowEnd - rowEnds) >> 2) - 1;
}
