// SHA-256, as in FIPS 180-4.

const BLOCK_BYTES: usize = 64;
const DIGEST_BYTES: usize = 32;
const LENGTH_BYTES: usize = 8;
const SCHEDULE_BYTES: usize = 256;

const ROUND_CONSTANTS = memory.data<u32>([
  0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5, 0xd807aa98,
  0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786,
  0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8,
  0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13,
  0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819,
  0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a,
  0x5b9cca4f, 0x682e6ff3, 0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7,
  0xc67178f2,
]);
const INITIAL_STATE = memory.data<u32>([
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
]);
const STATE = memory.data(i32(DIGEST_BYTES));
const SCHEDULE = memory.data(i32(SCHEDULE_BYTES));

/** Turns four big-endian words into little-endian ones, or back. */
function swapped(words: v128): v128 {
  return i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

/** Rotates to the right. V8's first tier calls out to C for the instruction itself, and most runs end in that tier. */
function rotated(word: u32, bits: u64): u32 {
  return u32(((u64(word) << 32) | u64(word)) >> bits);
}

function expand(block: usize): void {
  for (let at: usize = 0; at < BLOCK_BYTES; at += 16) v128.store(SCHEDULE + at, swapped(v128.load(block + at)));
  // Each new word comes from four of the sixteen before it, the first of which is at `at`.
  for (let at = SCHEDULE; at < SCHEDULE + SCHEDULE_BYTES - BLOCK_BYTES; at += 4) {
    const early = load<u32>(at, 4);
    const late = load<u32>(at, 56);
    const mixed =
      (rotated(early, 7) ^ rotated(early, 18) ^ (early >> 3)) + (rotated(late, 17) ^ rotated(late, 19) ^ (late >> 10));
    store<u32>(at, load<u32>(at) + load<u32>(at, 36) + mixed, BLOCK_BYTES);
  }
}

function compress(): void {
  let a = load<u32>(STATE);
  let b = load<u32>(STATE, 4);
  let c = load<u32>(STATE, 8);
  let d = load<u32>(STATE, 12);
  let e = load<u32>(STATE, 16);
  let f = load<u32>(STATE, 20);
  let g = load<u32>(STATE, 24);
  let h = load<u32>(STATE, 28);
  for (let at: usize = 0; at < SCHEDULE_BYTES; at += 4) {
    const input = load<u32>(at, ROUND_CONSTANTS) + load<u32>(at, SCHEDULE);
    const choice = h + input + (g ^ (e & (f ^ g))) + (rotated(e, 6) ^ rotated(e, 11) ^ rotated(e, 25));
    const majority = ((a & b) | (c & (a | b))) + (rotated(a, 2) ^ rotated(a, 13) ^ rotated(a, 22));
    h = g;
    g = f;
    f = e;
    e = d + choice;
    d = c;
    c = b;
    b = a;
    a = choice + majority;
  }
  v128.store(STATE, i32x4.add(v128.load(STATE), i32x4(a, b, c, d)));
  v128.store(STATE, i32x4.add(v128.load(STATE, 16), i32x4(e, f, g, h)), 16);
}

/** Replaces the start of the bytes with their digest. It pads them in place, which takes up to 72 bytes of the slack. */
export function sha256(start: usize, length: usize): void {
  const end = start + ((length + LENGTH_BYTES + BLOCK_BYTES) & ~(BLOCK_BYTES - 1));
  memory.fill(start + length, 0, end - start - length);
  store<u8>(start + length, 0x80);
  store<u64>(end - LENGTH_BYTES, bswap<u64>(u64(length) << 3));
  memory.copy(STATE, INITIAL_STATE, DIGEST_BYTES);
  for (let block = start; block < end; block += BLOCK_BYTES) {
    expand(block);
    compress();
  }
  v128.store(start, swapped(v128.load(STATE)));
  v128.store(start, swapped(v128.load(STATE, 16)), 16);
}
