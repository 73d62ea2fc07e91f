import { JSON_TEXT } from './cell-kinds';
import { canonicalJson } from './json-text';
import type { CellCursor } from './records';

const FNV_BASIS = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

// Shard numbers and saved sketches depend on every bit of this file's results, so none may ever change.

/** FNV-1a over the bytes, from the given basis. */
function absorb(basis: number, bytes: Uint8Array, start: number, end: number): number {
  let hash = basis | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
  return hash;
}

/** MurmurHash3's finaliser. FNV alone leaves the low bits, which pick the shard, poorly mixed. */
function avalanche(state: number): number {
  let hash = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

export const stableHash = (bytes: Uint8Array, start: number, end: number, basis: number): number =>
  avalanche(absorb(basis, bytes, start, end));

/**
 * The shard of the key made of the next `width` cells. Each part counts as its text, none for null, and a byte 0xFF.
 * With `byValue`, the text of JSON is its canonical form.
 */
export function shardOfKey(cursor: CellCursor, width: number, shards: number, byValue = false): number {
  let hash = FNV_BASIS;
  for (let part = 0; part < width; part++) {
    if (cursor.next().kind === JSON_TEXT && byValue) {
      const canonical = Buffer.from(canonicalJson(cursor.text()));
      hash = absorb(hash, canonical, 0, canonical.length);
    } else hash = absorb(hash, cursor.bytes, cursor.start, cursor.end);
    hash = Math.imul(hash ^ 0xff, FNV_PRIME);
  }
  return avalanche(hash) % shards;
}
