// Encodings that have one byte for each character, and ASCII for their lower half.
import { byteAt, VECTOR_BYTES } from './bytes';

const LAST_CONTINUATION: i8 = -65;

/**
 * Writes the text as UTF-8 until it ends or `buffer` is full, and gives the end of what it wrote. It finishes its last
 * character, for which it needs three bytes more. `table` has a word for each byte: its UTF-8, and on top the length.
 */
export function decodeCodePage(start: usize, end: usize, table: usize, buffer: usize, bufferEnd: usize): usize {
  let at = start;
  let out = buffer;
  while (at + VECTOR_BYTES <= end && out + VECTOR_BYTES <= bufferEnd) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    const high = i8x16.bitmask(bytes);
    if (!high) {
      at += VECTOR_BYTES;
      out += VECTOR_BYTES;
      continue;
    }
    const ascii = usize(ctz(high));
    const character = load<u32>(table + (usize(byteAt(at + ascii)) << 2));
    store<u32>(out + ascii, character);
    at += ascii + 1;
    out += ascii + usize(character >> 24);
  }
  for (; at < end && out < bufferEnd; at++) {
    const character = load<u32>(table + (usize(byteAt(at)) << 2));
    store<u32>(out, character);
    out += usize(character >> 24);
  }
  return out;
}

function characterStarts(at: usize): usize {
  return usize(popcnt(i8x16.bitmask(i8x16.gt_s(v128.load(at), i8x16.splat(LAST_CONTINUATION)))));
}

function startsCharacter(at: usize): bool {
  return load<i8>(at) > LAST_CONTINUATION;
}

/** How many characters of UTF-8 start in a span. */
export function countCharacters(start: usize, end: usize): usize {
  let count: usize = 0;
  let at = start;
  for (; at + VECTOR_BYTES <= end; at += VECTOR_BYTES) count += characterStarts(at);
  for (; at < end; at++) count += usize(startsCharacter(at));
  return count;
}

/** The address of the character that follows so many others, or `end`. */
export function skipCharacters(start: usize, end: usize, count: usize): usize {
  let left = count;
  let at = start;
  for (; left >= VECTOR_BYTES && at + VECTOR_BYTES <= end; at += VECTOR_BYTES) left -= characterStarts(at);
  for (; at < end; at++) {
    if (!startsCharacter(at)) continue;
    if (!left) break;
    left--;
  }
  return at;
}
