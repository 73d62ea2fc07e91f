import { isPauseDue, paced, pause } from '../../common/pacing';
import type { RecordBatch } from '../../common/records';
import type { PartitionValues } from '../partition-names';
import type { FormatWriter, PartWriter } from './format';

/** Names one file of the output. Standard output is the only shard of no partition. */
export interface Part {
  /** The values that the rows of a partition have in common. */
  partition?: PartitionValues;
  shard: number;
}

/** Takes bytes for a part. They are valid only until it has returned, or its promise has settled. */
export type Sink = (part: Part, bytes: Uint8Array) => void | Promise<void>;

/** Deals rows out to the parts of the output. It gives the same object for a part each time. */
export interface Splitter {
  split(batch: RecordBatch): Iterable<[Part, RecordBatch]>;
  /** Every part that is to be written, with rows or without. It is read after the last batch. */
  readonly parts: Iterable<Part>;
}

export async function writeParts(
  batches: AsyncIterable<RecordBatch>,
  splitter: Splitter,
  writer: FormatWriter,
  sink: Sink,
): Promise<void> {
  const opened = new Map<Part, PartWriter>();
  // Some formats do all their work at the end.
  async function emit(part: Part, bytes: Uint8Array): Promise<void> {
    await sink(part, bytes);
    if (isPauseDue()) await pause();
  }
  function writerOf(part: Part): PartWriter {
    const found = opened.get(part) ?? writer.openPart((bytes) => emit(part, bytes));
    opened.set(part, found);
    return found;
  }
  for await (const batch of paced(batches))
    if (batch.rows > 0) for (const [part, rows] of splitter.split(batch)) await writerOf(part).write(rows);
  for (const part of splitter.parts) await writerOf(part).end();
  writer.release?.();
}
