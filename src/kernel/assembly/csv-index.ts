// Finds the separators of delimited text 64 bytes at a time, after Langdale and Lemire's simdjson.
import { BLANK_RUNS, NO_BYTE } from '../layout';
import { byteAt, CR, isLineEnd, LF, SPACE, TAB } from './bytes';

const CHUNK_BYTES: usize = 64;

export let delimiter: i32 = 0;
export let quote: i32 = 0;
export let trims: bool = true;

/** The closing quote with text after it at which the last index stopped, or 0. */
export let faultAt: usize = 0;
/** Whether the last index ran out of room for separators. */
export let overflowed: bool = false;
/** The address of the last separator that was found. */
export let lastSeparator: usize = 0;
export let strayQuotes: i32 = 0;
export let sawQuotedLineEnd: bool = false;
let lastStray: usize = 0;

export function setDialect(newDelimiter: i32, newQuote: i32, newTrims: bool): void {
  delimiter = newDelimiter;
  quote = newQuote;
  trims = newTrims;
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

/**
 * Gives the bits of a chunk that lie inside quotes. Quotes next to a separator or another quote need no second look;
 * the others are judged one by one, and those that turn out to be text are left out.
 */
function quotedBits(at: usize, start: usize, allQuotes: u64, separators: u64, inside: u64): u64 {
  let quotes = allQuotes;
  let judged: u64 = 0;
  while (true) {
    const quoted = prefixXor(quotes) ^ inside;
    const bounds = separators | quotes;
    const doubtful = quotes & ~judged & ((quoted & ~(bounds << 1)) | (~quoted & ~(bounds >> 1)));
    if (!doubtful) return quoted;
    const bit = doubtful & -doubtful;
    const position = at + usize(ctz(doubtful));
    judged |= bit;
    if (!(quoted & bit)) {
      if (closesCell(position)) continue;
      faultAt = position;
      return quoted | -bit;
    }
    const reopens = position > start && byteAt(position - 1) === quote && lastStray !== position - 1;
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

function entryOfLowest(next: usize, separators: u64, lineEnds: u64): usize {
  return next + (usize(popcnt(separators & (lineEnds - 1) & ~lineEnds)) << 2);
}

/**
 * Lists the address of every separator in `entries`, after one for the byte before `start`. Row r runs from the entry
 * that `rowEnds[r]` points at to the one that `rowEnds[r + 1]` does. The text must end with a whole line end.
 */
export function indexRows(start: usize, end: usize, entries: usize, entriesEnd: usize, rowEnds: usize): i32 {
  const delimiters = i8x16.splat(i8(delimiter));
  const quotes = i8x16.splat(i8(quote));
  const feeds = i8x16.splat(i8(LF));
  const returns = i8x16.splat(i8(CR));
  const splitsOnBlanks = delimiter === BLANK_RUNS;
  // The last chunk is never plain, nor is any where blanks are the delimiter.
  const plainEnd: usize = splitsOnBlanks ? 0 : end - CHUNK_BYTES;
  let next = entries + 4;
  let nextRow = rowEnds + 4;
  let inside: u64 = 0;
  store<usize>(entries, start - 1);
  store<usize>(rowEnds, entries);
  faultAt = lastStray = 0;
  strayQuotes = 0;
  sawQuotedLineEnd = overflowed = false;

  for (let at = start; at < end; at += CHUNK_BYTES) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    let lineEnds = bitsOf(a, b, c, d, feeds);
    let separators = bitsOf(a, b, c, d, delimiters);
    const special = v128.any_true(v128.or(matchesOf(a, b, c, d, quotes), matchesOf(a, b, c, d, returns)));
    let stops = false;

    if (i32(special) | i32(inside & 1) | i32(at > plainEnd)) {
      const valid: u64 = end - at < CHUNK_BYTES ? (u64(1) << u64(end - at)) - 1 : -1;
      const returnBits = bitsOf(a, b, c, d, returns);
      lineEnds |= returnBits & ~((lineEnds >> 1) | (u64(byteAt(at + CHUNK_BYTES) === LF) << 63));
      if (splitsOnBlanks) separators |= bitsOf(a, b, c, d, i8x16.splat(i8(TAB)));
      const bounds = separators | lineEnds | returnBits;
      if (splitsOnBlanks) separators &= ~((bounds << 1) | u64(at === start || isSeparator(byteAt(at - 1))));
      const quoteBits = quote === NO_BYTE ? 0 : bitsOf(a, b, c, d, quotes) & valid;
      const quoted = quoteBits ? quotedBits(at, start, quoteBits, bounds, inside) : inside;
      if (lineEnds & quoted & valid) sawQuotedLineEnd = true;
      inside = u64(i64(quoted) >> 63);
      lineEnds &= valid & ~quoted;
      separators &= valid & ~quoted;
      stops = faultAt !== 0;
    }

    separators |= lineEnds;
    const found = usize(popcnt(separators)) << 2;
    let rest = storeFour(next, at, separators);
    if (found > 16) {
      rest = storeFour(next + 32, at, storeFour(next + 16, at, rest));
      for (let out = next + 48; rest; out += 16) rest = storeFour(out, at, rest);
    }

    const rows = usize(popcnt(lineEnds)) << 2;
    let rowOut = nextRow;
    do {
      store<usize>(rowOut, entryOfLowest(next, separators, lineEnds));
      lineEnds &= lineEnds - 1;
      store<usize>(rowOut, entryOfLowest(next, separators, lineEnds), 4);
      lineEnds &= lineEnds - 1;
      rowOut += 8;
    } while (lineEnds);
    nextRow += rows;
    next += found;
    if (stops) break;
    if (next > entriesEnd) {
      overflowed = true;
      break;
    }
  }
  lastSeparator = load<usize>(next - 4);
  return i32((nextRow - rowEnds) >> 2) - 1;
}
