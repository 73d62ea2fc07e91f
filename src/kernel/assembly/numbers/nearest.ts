// The double nearest to digits times a power of ten. The product is worked out in pairs of doubles (Dekker, 1971), to
// about 95 bits. That settles all but the numbers almost halfway between two doubles, which are left to JavaScript.
import { HELD, SLOW } from '../../layout';
import { DOUBLE_DIGITS, power } from './exact';

/** Within this, no part of a pair overflows or underflows. */
const MAX_POWER = 270;
/** The largest power of ten that is a double. */
const MAX_EXACT_POWER = 22;
/** A double's shortest decimal has at most this many digits. */
const MAX_SHORTEST_DIGITS = 17;
/** Bounds the relative error of a product, with space to spare. */
const TOLERANCE: f64 = 1e-25;
const SPLITTER: f64 = 134217729;
const FRACTION_BITS: u64 = (u64(1) << 52) - 1;
const PAIR_BYTES = 16;
const PAIRS = memory.data((2 * MAX_POWER + 1) * PAIR_BYTES, PAIR_BYTES);

function pairAt(exponent: i32): usize {
  return PAIRS + usize((exponent + MAX_POWER) * PAIR_BYTES);
}

function upperHalf(value: f64): f64 {
  const spread = value * SPLITTER;
  return spread - (spread - value);
}

/** What rounding takes from `a * b`. */
function productError(a: f64, b: f64): f64 {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

function storePair(exponent: i32, large: f64, small: f64): void {
  store<f64>(pairAt(exponent), large + small);
  store<f64>(pairAt(exponent), small - (large + small - large), 8);
}

/** Must come before any other function of this file. */
export function preparePowers(): void {
  if (powerAsDouble(0) === 1) return;
  storePair(0, 1, 0);
  for (let i = 0; i < MAX_POWER; i++) {
    const up = powerAsDouble(i);
    storePair(i + 1, up * 10, productError(up, 10) + load<f64>(pairAt(i), 8) * 10);
    const down = powerAsDouble(-i);
    const tenth = down / 10;
    storePair(-i - 1, tenth, (down - tenth * 10 - productError(tenth, 10) + load<f64>(pairAt(-i), 8)) / 10);
  }
}

function powerAsDouble(exponent: i32): f64 {
  return load<f64>(pairAt(exponent));
}

/**
 * Whether a number of 16 or 17 digits, `excess` above its double, is that double's shortest decimal: the numbers with a
 * digit less must round to other doubles, and those as long must be further off. Gives HELD, 0, or SLOW if in doubt.
 */
function judgeShortest(double: f64, excess: f64, lastDigit: f64, unit: f64): i32 {
  const bits = reinterpret<u64>(double);
  // A power of two is nearer to one neighbour than to the other.
  if (!(bits & FRACTION_BITS)) return SLOW;
  const reach = (reinterpret<f64>(bits + 1) - double) * 0.5;
  const below = lastDigit * unit - excess - reach;
  const above = (10 - lastDigit) * unit + excess - reach;
  const beside = unit * 0.5 - abs(excess);
  const doubt = double * TOLERANCE;
  if (below > doubt && above > doubt && beside > doubt) return HELD;
  return below < -doubt || above < -doubt || beside < -doubt ? 0 : SLOW;
}

/** Stores the double if one rounding gives it, as it does for most numbers of few digits, and says whether it did. */
export function storeQuickDouble(to: usize, negative: bool, digits: u64, exponent: i32): bool {
  if (digits >= u64(power(DOUBLE_DIGITS)) || abs(exponent) > MAX_EXACT_POWER) return false;
  const size = exponent < 0 ? f64(i64(digits)) / powerAsDouble(-exponent) : f64(i64(digits)) * powerAsDouble(exponent);
  store<f64>(to, negative ? -size : size);
  return true;
}

/** Stores the nearest double and gives HELD or 0, or else gives SLOW. */
export function storeNearestDouble(to: usize, negative: bool, digits: u64, exponent: i32): i32 {
  if (exponent < -MAX_POWER || exponent > MAX_POWER - DOUBLE_DIGITS) return SLOW;
  const upper = f64(i64(digits >> 11)) * 2048;
  const lower = f64(i32(digits & 2047));
  const high = upper + lower;
  const low = lower - (high - upper);
  const scale = powerAsDouble(exponent);
  const product = high * scale;
  const rest = productError(high, scale) + (high * load<f64>(pairAt(exponent), 8) + low * scale);
  const double = product + rest;
  // An integer's pair is exact, so even a tie is rounded rightly.
  const doubt = exponent === 0 ? 0 : product * TOLERANCE;
  if (product + (rest - doubt) !== product + (rest + doubt)) return SLOW;
  store<f64>(to, negative ? -double : double);

  let significant = digits;
  let zeros = 0;
  for (; significant >= u64(power(DOUBLE_DIGITS)) && significant % 10 === 0; zeros++) significant /= 10;
  if (significant < u64(power(DOUBLE_DIGITS))) return HELD;
  if (significant >= u64(power(MAX_SHORTEST_DIGITS))) return 0;
  return judgeShortest(double, rest - (double - product), f64(i32(significant % 10)), powerAsDouble(exponent + zeros));
}
