import type { Block } from '../formats/block';

/** Small enough to stay in the cache for every pass, and large enough that the JavaScript for each block is no cost. */
export const BLOCK_BYTES = 1 << 19;
const SMALLEST_BLOCK_BYTES = 1 << 17;
/** The JavaScript for a block takes as long as the fresh memory for a block this much larger, which is paid only once. */
const BLOCK_COST_BYTES = 1 << 10;
const SHORTEST_STRIDE = 256;

/** The size of block that reads so many bytes soonest. */
export const blockBytesFor = (totalBytes = Infinity): number =>
  Math.max(SMALLEST_BLOCK_BYTES, Math.min(BLOCK_BYTES, 2 ** Math.round(Math.log2(totalBytes * BLOCK_COST_BYTES) / 2)));

/**
 * How long a block to try after this one. A block is scanned whole however little of it is consumed, so blocks shrink
 * while odd rows keep cutting them short.
 */
export function nextStride(stride: number, { start, end, limit }: Block, consumed: number, blockBytes: number): number {
  // Rows without progress come from one long record, which the next block must hold again.
  if (consumed === 0) return end - start;
  const wanted = consumed * 4 < limit - start ? stride >> 1 : stride * 4;
  return Math.min(blockBytes, Math.max(wanted, SHORTEST_STRIDE));
}
