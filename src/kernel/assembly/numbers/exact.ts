// The two exact forms of a number: fixed point, and digits with a power of ten.
import { FIXED, FIXED_SCALE, SCALED, SCALED_DIGITS } from '../../layout';

export const ONE: i64 = 1_000_000_000_000_000_000;
/** Any decimal of this many digits comes back unchanged from its nearest double. */
export const DOUBLE_DIGITS = 15;
const POWERS = memory.data<i64>([
  1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
  100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
  10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000,
]);

export function power(exponent: i32): i64 {
  return load<i64>(POWERS + (usize(exponent) << 3));
}

export function storeFixed(fixed: usize, negative: bool, whole: i64, fraction: i64): void {
  store<i64>(fixed, whole);
  store<i64>(fixed, fraction, 8);
  if (!negative) return;
  store<i64>(fixed, -whole - i64(fraction !== 0));
  if (fraction) store<i64>(fixed, ONE - fraction, 8);
}

function storeScaled(scaled: usize, negative: bool, digits: u64, exponent: i32): void {
  store<u64>(scaled, digits);
  store<i32>(scaled, exponent, 8);
  store<i32>(scaled, i32(negative), 12);
}

export function scaledDigits(scaled: usize): u64 {
  return load<u64>(scaled);
}

export function scaledExponent(scaled: usize): i32 {
  return load<i32>(scaled, 8);
}

export function isScaledNegative(scaled: usize): bool {
  return load<i32>(scaled, 12) !== 0;
}

/** Stores digits times a power of ten, in fixed point if that holds them, and gives FIXED or SCALED. */
export function storeExact(exact: usize, negative: bool, digits: u64, exponent: i32): i32 {
  if (exponent < 0 && exponent >= -FIXED_SCALE) {
    const unit = u64(power(-exponent));
    const whole = digits < unit ? u64(0) : digits / unit;
    storeFixed(exact, negative, i64(whole), i64(digits - whole * unit) * power(FIXED_SCALE + exponent));
    return FIXED;
  }
  if (u32(exponent) <= u32(FIXED_SCALE) && digits < u64(power(FIXED_SCALE - exponent))) {
    storeFixed(exact, negative, i64(digits) * power(exponent), 0);
    return FIXED;
  }
  storeScaled(exact, negative, digits, exponent);
  return SCALED;
}

/** How many of a fraction's eighteen places are left by the last `trimFraction`. */
export let trimmedPlaces: i32 = 0;

export function trimFraction(fraction: u64): u64 {
  let rest = fraction;
  let places = FIXED_SCALE;
  for (; places >= 6 && rest % 1_000_000 === 0; places -= 6) rest /= 1_000_000;
  for (; places > 0 && rest % 10 === 0; places--) rest /= 10;
  trimmedPlaces = places;
  return rest;
}

/** Gives the address of a number in scaled form, which may be `buffer`, or 0 if it has too many digits. */
export function asScaled(exact: usize, status: i32, buffer: usize): usize {
  if (!(status & FIXED)) return status & SCALED ? exact : 0;
  const negative = load<i64>(exact) < 0;
  const borrows = negative && load<i64>(exact, 8) !== 0;
  const whole = abs(load<i64>(exact)) - i64(borrows);
  const fraction = trimFraction(borrows ? ONE - load<i64>(exact, 8) : load<i64>(exact, 8));
  if (trimmedPlaces > 0 && whole >= power(SCALED_DIGITS - trimmedPlaces)) return 0;
  storeScaled(buffer, negative, u64(whole) * u64(power(trimmedPlaces)) + fraction, -trimmedPlaces);
  return buffer;
}
