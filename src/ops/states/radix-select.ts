const DIGIT_BITS = 16;
const DIGIT_MASK = 0xffff;
const SIGN = 1 << 31;

/** Finds the value of a rank in four passes over values that need not fit in memory, sixteen bits of it in each. */
export function selectInPieces(pieces: () => Iterable<Float64Array>, rank: number): number {
  // The two words of the answer, and which of their bits are known, with doubles recoded to sort as unsigned integers.
  const found = new Int32Array(2);
  const known = new Int32Array(2);
  let left = rank;
  for (const [word, shift] of [
    [1, DIGIT_BITS],
    [1, 0],
    [0, DIGIT_BITS],
    [0, 0],
  ]) {
    const counts = new Float64Array(DIGIT_MASK + 1);
    for (const values of pieces()) {
      const words = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
      for (let i = 0; i < words.length; i += 2) {
        const flip = words[i + 1] >> 31;
        const high = words[i + 1] ^ (flip | SIGN);
        const low = words[i] ^ flip;
        if ((high & known[1]) === found[1] && (low & known[0]) === found[0])
          counts[((word ? high : low) >>> shift) & DIGIT_MASK]++;
      }
    }
    let digit = 0;
    while (left >= counts[digit]) left -= counts[digit++];
    found[word] |= digit << shift;
    known[word] |= DIGIT_MASK << shift;
  }
  const flip = ~found[1] >> 31;
  found[1] ^= flip | SIGN;
  found[0] ^= flip;
  return new Float64Array(found.buffer)[0];
}
