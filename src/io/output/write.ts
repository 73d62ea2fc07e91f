import type { RecordBatch } from '../../common/records';
import type { FormatWriter, PartWriter } from './format';

/** Names one file of the output. Standard output is the only shard of no partition. */
export interface Part {
  /** What the rows of a partition have in common, as it stands in their path. */
  partition?: string;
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
  function writerOf(part: Part): PartWriter {
    const found = opened.get(part) ?? writer.openPart((bytes) => sink(part, bytes));
    opened.set(part, found);
    return found;
  }
  for await (const batch of batches)
    if (batch.rows > 0) for (const [part, rows] of splitter.split(batch)) await writerOf(part).write(rows);
  for (const part of splitter.parts) await writerOf(part).end();
  writer.release?.();
}
