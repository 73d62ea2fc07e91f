import { TEXT } from '../../common/cell-kinds';
import type { Batch, Field } from '../../kernel/batch';
import { heap } from '../../kernel/instance';
import type { ReaderOptions } from './reader-options';

export const LF = 10;
export const CR = 13;
export const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/** Input in kernel memory, from the start of a record. */
export interface Block {
  start: number;
  end: number;
  /** Records that start at or after this address are left for later. */
  limit: number;
  /** Whether the input ends with this block. */
  isLast: boolean;
  /** Whether the next block may be long in coming, so that no whole line should wait for it. */
  isLive?: boolean;
}

/** How far a reader got. With no rows and nothing consumed, it needs a longer block. */
export interface Consumed {
  end: number;
  /** The lines consumed, where the reader knows without counting. */
  lines?: number;
  /** Where the fault is, if the batch is one bad record and that is not on its first line. */
  faultAt?: number;
}

/** Turns blocks of one format into batches. */
export interface BlockReader {
  /** Whether blocks must end with a line, in which case a file can also be entered at any record. */
  readonly byLines: boolean;
  /** Set where a record's meaning depends on all those before it, so that the file cannot be entered. */
  readonly isSequential?: boolean;
  /** Lets a file be entered although it is not read by lines. */
  readonly seams?: Seams;
  read(block: Block, batch: Batch): Consumed;
  /** Picks the likeliest start of a record, where not every line is one. */
  findRecord?(block: Block): number;
  /** Is shown the lines above the place where a file is entered, if they say how to read the rest. */
  skim?(block: Block): void;
  /** Starts to check whether this row, which has no label, holds the sums of the others. */
  checkSums?(row: Buffer): SumCheck;
}

/** The places where one part of a file can end and the next begin. A reader goes past its limit to the next one. */
export interface Seams {
  /** Whether the reader has come to one. */
  isAtSeam(): boolean;
  /** The likeliest first one after `start`, or else `end`. */
  find(start: number, end: number): number;
  /** Readies the reader for a seam or for the end of the input, which it tells apart by the byte before. */
  enterAfter(byte: number): void;
}

export interface SumCheck {
  /** Takes the next whole lines of the data, the row itself included, and gives how far it got. */
  add(start: number, end: number): number;
  /** Whether more rows can change nothing. */
  readonly isRuledOut: boolean;
  readonly addsUp: boolean;
}

/** A fault that no flag lets the run skip, at an address in the block. */
export class BlockError extends Error {
  constructor(
    readonly at: number,
    message: string,
  ) {
    super(message);
  }
}

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/** Up to this length a loop is quicker than the calls that search natively. */
const SHORT_LINE = 512;
const SEARCHED_BYTES = 1 << 14;

/** The address of the next line end, or `end`. */
export function findLineEnd(start: number, end: number): number {
  let at = start;
  for (const near = Math.min(end, start + SHORT_LINE); at < near; at++) if (isLineEnd(heap[at])) return at;
  // In pieces, since a file may well have no line end of one of the two kinds.
  for (; at < end; at += SEARCHED_BYTES) {
    const piece = heap.subarray(at, Math.min(end, at + SEARCHED_BYTES));
    const found = [piece.indexOf(LF), piece.indexOf(CR)].filter((index) => index >= 0);
    if (found.length > 0) return at + Math.min(...found);
  }
  return Math.max(start, end);
}

/** The address past the last line end, or `start`. */
export function afterLastLineEnd(start: number, end: number): number {
  let at = end;
  for (const near = Math.max(start, end - SHORT_LINE); at > near; at--) if (isLineEnd(heap[at - 1])) return at;
  if (at === start) return start;
  const afterFeed = start + heap.subarray(start, at).lastIndexOf(LF) + 1;
  return afterFeed + heap.subarray(afterFeed, at).lastIndexOf(CR) + 1;
}

export const afterLineEnd = (at: number): number => at + (heap[at] === CR && heap[at + 1] === LF ? 2 : 1);

export const nextLine = (start: number, end: number): number => Math.min(end, afterLineEnd(findLineEnd(start, end)));

/** Passes the NULs that stand before a line where a file was truncated under its writer. */
export function afterNuls(start: number, end: number): number {
  let at = start;
  while (at < end && heap[at] === 0) at++;
  return at;
}

export function startsWith(at: number, prefix: Uint8Array | undefined): boolean {
  return prefix?.every((byte, i) => heap[at + i] === byte) ?? false;
}

/** The bytes that start a comment line. */
export const commentOf = ({ comment }: ReaderOptions): Buffer | undefined =>
  comment ? Buffer.from(comment) : undefined;

export function isBlankLine(start: number, end: number): boolean {
  let at = start;
  while (at < end && (heap[at] === 32 || heap[at] === 9)) at++;
  return at === end || isLineEnd(heap[at]);
}

export function isBlank(start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (heap[at] !== 32 && heap[at] !== 9) return false;
  return true;
}

/** Adds a row that has no cells, for a line that is to be rejected or noted, and gives its number. */
export function addEmptyRow(batch: Batch, fields: readonly Field[], start: number, end: number): number {
  for (const { cells } of fields) cells.setNull(batch.rows);
  batch.lines.set(batch.rows, TEXT, start, end);
  return batch.rows++;
}
