// A double's shortest decimal, by Giulietti's Schubfach method: scale the double and the two ends of the interval that
// rounds to it by a power of ten, and pick among at most four candidates.

const SIGNIFICAND_BITS = 52;
const HIDDEN_BIT: u64 = u64(1) << SIGNIFICAND_BITS;
const EXPONENT_BIAS = 1075;
const LEAST_POWER = -292;
const GREATEST_POWER = 324;
const POWER_BYTES = 16;
/** The first 128 bits of each power of ten, rounded up. An entry is zero until some double needs it. */
const POWERS = memory.data((GREATEST_POWER - LEAST_POWER + 1) * POWER_BYTES, POWER_BYTES);
/** Enough 32-bit limbs for 5^324, and for 1 / 5^292, with 128 bits to spare. */
const LIMBS: usize = 30;
const BIG = memory.data(i32(LIMBS) * 4, 8);

function multiplyBigByFive(): void {
  let carry: u64 = 0;
  for (let at = BIG; at < BIG + LIMBS * 4; at += 4) {
    carry += u64(load<u32>(at)) * 5;
    store<u32>(at, u32(carry));
    carry >>= 32;
  }
}

function divideBigByFive(): void {
  let rest: u64 = 0;
  for (let at = BIG + LIMBS * 4; at > BIG; at -= 4) {
    rest = (rest << 32) | u64(load<u32>(at - 4));
    store<u32>(at - 4, u32(rest / 5));
    rest %= 5;
  }
}

/** The largest power of five that has no more than 128 bits. */
const LAST_EXACT_POWER = 55;

/** A power of ten has the bits of that power of five. */
function computePower(exponent: i32, entry: usize): void {
  memory.fill(BIG, 0, LIMBS * 4);
  store<u32>(BIG + (exponent < 0 ? LIMBS - 1 : 4) * 4, 1);
  for (let i = 0; i < exponent; i++) multiplyBigByFive();
  for (let i = 0; i > exponent; i--) divideBigByFive();
  let top = BIG + (LIMBS - 1) * 4;
  while (!load<u32>(top)) top -= 4;
  const shift = u64(clz(load<u32>(top)));
  const high = (load<u64>(top - 4) << shift) | (u64(load<u32>(top - 8)) >> (32 - shift));
  const low = (load<u64>(top - 12) << shift) | (u64(load<u32>(top - 16)) >> (32 - shift));
  store<u64>(entry, low + u64(u32(exponent) > u32(LAST_EXACT_POWER)));
  store<u64>(entry, high, 8);
}

/** The upper half of a 128-bit product. */
export function multiplyHigh(a: u64, b: u64): u64 {
  const aLow = u64(u32(a));
  const bLow = u64(u32(b));
  const middle = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  return (a >> 32) * (b >> 32) + (middle >> 32) + ((aLow * (b >> 32) + u64(u32(middle))) >> 32);
}

/** The top 64 bits of a power times a factor. The last is set if any below them is, so that ties can be told. */
function scale(high: u64, low: u64, factor: u64): u64 {
  const carried = multiplyHigh(low, factor);
  const middle = high * factor + carried;
  return (multiplyHigh(high, factor) + u64(middle < carried)) | u64(middle > 1);
}

/** The power of ten that goes with the digits of the last `shortestDigits`. */
export let shortestExponent: i32 = 0;

function withoutZeros(digits: u64, exponent: i32): u64 {
  let rest = digits;
  let zeros = 0;
  if (rest % 10 === 0) {
    for (; rest % 10_000 === 0; zeros += 4) rest /= 10_000;
    for (; rest % 10 === 0; zeros++) rest /= 10;
  }
  shortestExponent = exponent + zeros;
  return rest;
}

/** The fewest digits that read back as a finite double above zero, and of those the nearest. The last is not 0. */
export function shortestDigits(size: f64): u64 {
  const bits = reinterpret<u64>(size);
  const biased = i32(bits >> SIGNIFICAND_BITS);
  const fraction = bits & (HIDDEN_BIT - 1);
  const significand = biased ? fraction | HIDDEN_BIT : fraction;
  const binary = max(biased, 1) - EXPONENT_BIAS;
  // A power of two is nearer to the double below it than to the one above.
  const isLopsided = fraction === 0 && biased > 1;
  // The factors are log10(2), log10(4/3) and log2(10), in fixed point.
  const exponent = (binary * 1262611 - (isLopsided ? 524031 : 0)) >> 22;
  const shift = u64(binary + ((-exponent * 1741647) >> 19) + 1);
  const entry = POWERS + usize(-exponent - LEAST_POWER) * POWER_BYTES;
  if (!load<u64>(entry, 8)) computePower(-exponent, entry);
  const high = load<u64>(entry, 8);
  const low = load<u64>(entry);

  // All three are in quarters of the last digit. An odd double does not own the ends of its interval.
  const quarters = significand << 2;
  const lower = scale(high, low, (quarters - 2 + u64(isLopsided)) << shift) + (significand & 1);
  const middle = scale(high, low, quarters << shift);
  const upper = scale(high, low, (quarters + 2) << shift) - (significand & 1);
  const digits = middle >> 2;
  const fewer = digits / 10;
  const fitsAbove = fewer * 40 + 40 <= upper;
  if (lower <= fewer * 40 !== fitsAbove) return withoutZeros(fewer + u64(fitsAbove), exponent + 1);
  const isNearerAbove = u64((middle & 3) + (digits & 1) > 2);
  shortestExponent = exponent;
  return digits + (u64(lower > digits * 4) | (isNearerAbove & u64(digits * 4 + 4 <= upper)));
}
