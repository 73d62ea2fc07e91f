// Records mostly repeat the keys of earlier ones. A guess is the text from the end of one value to the start of the next,
// as it was seen at that place, and its node. A match skips all the checks on that text.
// A place is a word that points to its first guess. Each guess has a place for the next member, one for the first member
// inside its value, and one for another guess at its own place. So all the guesses at a place have the same parent node.
import { byteAt, copyBytes, equalPrefix, SPACE, sameBytes } from '../bytes';

const NODE = 4;
const NEXT = 8;
const INSIDE = 12;
const OTHER = 16;
const TEXT = 32;
const LONGEST_GUESS: usize = 48;
const GUESS_BYTES = 80;
const GUESSES = 512;
const GUESSES_AT_A_PLACE = 4;
const TABLE = memory.data(GUESS_BYTES * GUESSES, 16);

/** Stays empty, and so do its places. */
export const NO_GUESS = memory.data(GUESS_BYTES, 16);
export const NO_PLACE = NO_GUESS;
/** The place of a record's first member. */
export const RECORD_PLACE = memory.data(4, 4);
/** The same for a value that feeds no column. */
export const SKIPPED_PLACE = memory.data(4, 4);

let unused: usize = TABLE;

export function forgetGuesses(): void {
  store<usize>(RECORD_PLACE, 0);
  store<usize>(SKIPPED_PLACE, 0);
  unused = TABLE;
}

export function guessLength(guess: usize): usize {
  return load<usize>(guess);
}

export function guessNode(guess: usize): usize {
  return load<usize>(guess, NODE);
}

export function placeAfter(guess: usize): usize {
  return guess + NEXT;
}

export function placeInside(guess: usize): usize {
  return guess + INSIDE;
}

/** Whether the text starts with a guess that is no longer than a vector. */
export function matchesShort(guess: usize, at: usize): bool {
  return guessLength(guess) <= equalPrefix(at, guess + TEXT);
}

/** The guess at a place that the text starts with, up to its value, or 0. */
export function findGuess(place: usize, at: usize): usize {
  let guess = load<usize>(place);
  while (guess && !(sameBytes(at, guess + TEXT, guessLength(guess)) && byteAt(at + guessLength(guess)) > SPACE))
    guess = load<usize>(guess, OTHER);
  return guess;
}

/** Gives NO_GUESS if there is no space for it. */
export function addGuess(place: usize, start: usize, end: usize, node: usize): usize {
  const isFull = unused === TABLE + GUESS_BYTES * GUESSES;
  if (isFull || place - NO_GUESS < usize(GUESS_BYTES) || end - start > LONGEST_GUESS) return NO_GUESS;
  let link = place;
  for (let count = 1; load<usize>(link); count++) {
    if (count === GUESSES_AT_A_PLACE) return NO_GUESS;
    link = load<usize>(link) + OTHER;
  }
  const guess = unused;
  unused += GUESS_BYTES;
  store<usize>(link, guess);
  store<usize>(guess, end - start);
  store<usize>(guess, node, NODE);
  v128.store(guess, i32x4.splat(0), NEXT);
  copyBytes(guess + TEXT, start, end - start);
  return guess;
}
