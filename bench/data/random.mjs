/** Returns a function that draws an integer from `low` to `high`, inclusive. The generator is Mulberry32. */
export function seededRandom(seed) {
  // A typed array keeps the state unboxed, which matters over a billion draws.
  const state = Int32Array.of(seed);
  return (low, high) => {
    state[0] += 0x6d2b79f5;
    let bits = Math.imul(state[0] ^ (state[0] >>> 15), state[0] | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    const fraction = ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
    return low + Math.floor(fraction * (high - low + 1));
  };
}
