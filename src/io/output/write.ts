import type { LongListReader, RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { OutputFormat, ResultShape } from './formats';
import { humanRows } from './human';
import { lineLayout } from './kv';
import { Renderer } from './renderer';
import { ShardSplitter } from './sharding';

/** Takes bytes for a shard. They are valid only until it has returned, or its promise has settled. */
export type Sink = (shard: number, bytes: Uint8Array) => void | Promise<void>;

/** Where a table may have to fit a width, and how to say what it cut. */
export interface Screen {
  width(): number | undefined;
  note(message: string): void;
}

export interface WriteRequest {
  shape: ResultShape;
  /** Without one, values are written as plain lines. */
  format: OutputFormat | undefined;
  header: boolean;
  bars: boolean;
  color: boolean;
  /** Set to format numbers for reading. */
  human?: { rounds: boolean };
  totals: boolean;
  shards: number;
  sink: Sink;
  screen?: Screen;
  spillStore: SpillStore;
  readLongList: LongListReader;
}

async function* byShard(
  batches: AsyncIterable<RecordBatch>,
  { shape, shards, human }: WriteRequest,
): AsyncIterable<[number, RecordBatch]> {
  const splitter = new ShardSplitter(shape, shards);
  for await (const batch of batches) {
    if (batch.rows === 0) continue;
    for (const [shard, rows] of splitter.split(batch))
      yield [shard, human ? humanRows(rows, shape.columns, human.rounds) : rows];
  }
}

export async function writeResults(batches: AsyncIterable<RecordBatch>, request: WriteRequest): Promise<void> {
  const { format, shape, shards, sink } = request;
  if (format?.name === 'object') return (await import('./object')).writeObject(byShard(batches, request), request);
  const layout = format ? format.layout?.(shape, request.header) : lineLayout();
  if (!layout) return (await import('./write-aligned')).writeAligned(byShard(batches, request), request);

  const renderer = new Renderer(layout, request.readLongList);
  // A file is begun only with its first row, so that a failure before then has printed nothing.
  const isBegun = new Uint8Array(shards);
  for await (const [shard, batch] of byShard(batches, request)) {
    for (const text of renderer.render(batch)) {
      if (!isBegun[shard] && layout.opening) await sink(shard, Buffer.from(layout.opening));
      await sink(shard, isBegun[shard] ? text : text.subarray(layout.separator?.length ?? 0));
      isBegun[shard] = 1;
    }
  }
  for (let shard = 0; shard < shards; shard++) {
    const ending = isBegun[shard] ? layout.closing : layout.opening + (layout.emptyClosing ?? layout.closing);
    if (ending) await sink(shard, Buffer.from(ending));
  }
  renderer.release();
}
