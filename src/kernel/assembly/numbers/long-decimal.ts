// A decimal of up to 54 digits. Its words each hold nine, so that rounding and printing need no long division.
import { MINUS, POINT, setWord, wordAt, ZERO } from '../bytes';
import { power } from './exact';
import { countDigits, writeDigits } from './print';

const BASE: u64 = 1_000_000_000;
const WORD_DIGITS = 9;
const MAX_WORDS: usize = 6;
const MAX_PLACES = 54;
const LENGTH = 24;
const SIGN = 25;
const PLACES = 28;
const NO_NUMBER = 2;
const PRODUCT = memory.data(48, 16);

function lengthOf(decimal: usize): usize {
  return usize(load<u8>(decimal, LENGTH));
}

export function placesOf(decimal: usize): i32 {
  return load<i32>(decimal, PLACES);
}

export function isNegative(decimal: usize): bool {
  return load<u8>(decimal, SIGN) === 1;
}

export function isNullDecimal(decimal: usize): bool {
  return load<u8>(decimal, SIGN) === NO_NUMBER;
}

export function setNullDecimal(decimal: usize): void {
  store<u8>(decimal, NO_NUMBER, SIGN);
}

export function copyDecimal(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

/** Leaves out leading zeros, so zero has no words. The words past the length are always zero. */
function setLength(decimal: usize, most: usize): void {
  let length = most;
  while (length > 0 && wordAt(decimal, length - 1) === 0) length--;
  store<u8>(decimal, length, LENGTH);
}

export function digitsIn(decimal: usize): i32 {
  const length = lengthOf(decimal);
  return length ? i32(length - 1) * WORD_DIGITS + countDigits(wordAt(decimal, length - 1)) : 0;
}

/** For at most nineteen digits. */
export function unitsOfShort(decimal: usize): u64 {
  return (u64(wordAt(decimal, 2)) * BASE + u64(wordAt(decimal, 1))) * BASE + u64(wordAt(decimal, 0));
}

/** Multiplies the digits by a factor and adds to them. Like all that follow, it gives false if the result does not fit. */
function multiplyAndAdd(decimal: usize, factor: u64, addend: u64): bool {
  const length = lengthOf(decimal);
  let carry = addend;
  for (let i: usize = 0; i < length; i++) {
    const word = u64(wordAt(decimal, i)) * factor + carry;
    carry = word / BASE;
    setWord(decimal, i, usize(word - carry * BASE));
  }
  if (!carry) return true;
  if (length === MAX_WORDS) return false;
  setWord(decimal, length, usize(carry));
  store<u8>(decimal, length + 1, LENGTH);
  return true;
}

function addPlaces(decimal: usize, places: i32): bool {
  store<i32>(decimal, placesOf(decimal) + places, PLACES);
  for (let left = places; left > 0; left -= WORD_DIGITS)
    if (!multiplyAndAdd(decimal, u64(power(min(left, WORD_DIGITS))), 0)) return false;
  return true;
}

/** Cuts off the last digits, and gives whether any was not zero. The places may become negative. */
export function dropPlaces(decimal: usize, places: i32): bool {
  let dropped: u64 = 0;
  store<i32>(decimal, placesOf(decimal) - places, PLACES);
  for (let left = places; left > 0; left -= WORD_DIGITS) {
    const divisor = u64(power(min(left, WORD_DIGITS)));
    let rest: u64 = 0;
    for (let i = lengthOf(decimal); i > 0; i--) {
      const word = rest * BASE + u64(wordAt(decimal, i - 1));
      const quotient = word / divisor;
      setWord(decimal, i - 1, usize(quotient));
      rest = word - quotient * divisor;
    }
    dropped |= rest;
    setLength(decimal, lengthOf(decimal));
  }
  return dropped !== 0;
}

export function setDecimal(decimal: usize, negative: bool, digits: u64, exponent: i32): bool {
  const high = digits / BASE;
  v128.store(decimal, i32x4(i32(digits - high * BASE), i32(high % BASE), i32(high / BASE), 0));
  v128.store(decimal, i32x4(0, 0, i32(negative) << 8, -exponent), 16);
  setLength(decimal, 3);
  return abs(exponent) <= MAX_PLACES && (exponent <= 0 || addPlaces(decimal, exponent));
}

export function multiplyDecimal(left: usize, right: usize): bool {
  const length = lengthOf(left) + lengthOf(right);
  for (let at: usize = 0; at < 48; at += 16) v128.store(PRODUCT + at, i32x4.splat(0));
  for (let j: usize = 0; j < lengthOf(right); j++) {
    let carry: u64 = 0;
    for (let i: usize = 0; i < lengthOf(left); i++) {
      const word = u64(wordAt(left, i)) * u64(wordAt(right, j)) + u64(wordAt(PRODUCT, i + j)) + carry;
      carry = word / BASE;
      setWord(PRODUCT, i + j, usize(word - carry * BASE));
    }
    setWord(PRODUCT, j + lengthOf(left), usize(carry));
  }
  for (let i: usize = 0; i < MAX_WORDS; i++) setWord(left, i, wordAt(PRODUCT, i));
  setLength(left, min(length, MAX_WORDS));
  store<u8>(left, isNegative(left) !== isNegative(right), SIGN);
  store<i32>(left, placesOf(left) + placesOf(right), PLACES);
  return length <= MAX_WORDS && placesOf(left) <= MAX_PLACES;
}

function isSmaller(left: usize, right: usize): bool {
  let i = max(lengthOf(left), lengthOf(right));
  while (i > 0 && wordAt(left, i - 1) === wordAt(right, i - 1)) i--;
  return i > 0 && wordAt(left, i - 1) < wordAt(right, i - 1);
}

/** It may give `right` more places. */
export function addDecimal(left: usize, right: usize, subtracts: bool): bool {
  const more = placesOf(right) - placesOf(left);
  if (!addPlaces(more > 0 ? left : right, abs(more))) return false;
  const length = max(lengthOf(left), lengthOf(right));
  if (length === MAX_WORDS) return false;
  const isRightNegative = isNegative(right) !== subtracts;
  const differs = isNegative(left) !== isRightNegative;
  const isTurned = differs && isSmaller(left, right);
  let carry = 0;
  for (let i: usize = 0; i <= length; i++) {
    const difference = i32(wordAt(left, i)) - i32(wordAt(right, i));
    const word = carry + (!differs ? i32(wordAt(left, i) + wordAt(right, i)) : isTurned ? -difference : difference);
    carry = i32(word >= i32(BASE)) - i32(word < 0);
    setWord(left, i, usize(word - carry * i32(BASE)));
  }
  setLength(left, length + 1);
  if (isTurned) store<u8>(left, isRightNegative, SIGN);
  return true;
}

/** Halves go away from zero. */
export function roundDecimal(decimal: usize, places: i32): bool {
  if (placesOf(decimal) <= places) return true;
  dropPlaces(decimal, placesOf(decimal) - places - 1);
  if (!multiplyAndAdd(decimal, 1, 5)) return false;
  dropPlaces(decimal, 1);
  return true;
}

/** Writes it without an exponent or trailing zeros, and gives the address past it. */
export function writeDecimal(to: usize, decimal: usize): usize {
  const length = lengthOf(decimal);
  const places = placesOf(decimal);
  store<u8>(to, MINUS);
  const start = to + usize(isNegative(decimal) && length > 0);
  // The digits go one place too far right, and those before the point move back.
  const digits = digitsIn(decimal);
  let end = writeDigits(start + 1, 0, max(0, places + 1 - digits));
  for (let i = length; i > 0; i--)
    end = writeDigits(end, wordAt(decimal, i - 1), i < length ? WORD_DIGITS : digits - i32(length - 1) * WORD_DIGITS);
  const point = end - 1 - usize(places);
  for (let at = start; at < point; at++) store<u8>(at, load<u8>(at, 1));
  store<u8>(point, POINT);
  while (load<u8>(end - 1) === ZERO) end--;
  return end - usize(end === point + 1);
}
