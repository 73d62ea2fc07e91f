import { ByteBuilder, CellCursor, type RecordBatch } from '../../common/records';
import { shardOfKey } from '../../common/stable-hash';
import type { ResultShape } from './format';
import type { Part, Splitter } from './write';

/** Deals the rows of a batch out to their shards, keeping their order within each. */
export class ShardSplitter implements Splitter {
  readonly parts: Part[];
  private readonly width: number;
  private readonly hashed: number;
  private readonly hashesKeys: boolean;
  private readonly out = new ByteBuilder();

  constructor(
    { columns, isStream }: ResultShape,
    private readonly shards: number,
  ) {
    this.parts = Array.from({ length: shards }, (_, shard) => ({ shard }));
    this.width = columns.length;
    this.hashesKeys = !isStream;
    this.hashed = isStream ? this.width : columns.filter(({ role }) => role === 'key').length;
  }

  *split(batch: RecordBatch): Iterable<[Part, RecordBatch]> {
    if (this.shards === 1) return yield [this.parts[0], batch];
    const spans = new Map<number, number[]>();
    const cursor = new CellCursor(batch.bytes);
    for (let row = 0; row < batch.rows; row++) {
      const start = cursor.end;
      const shard = shardOfKey(cursor, this.hashed, this.shards, this.hashesKeys);
      for (let column = this.hashed; column < this.width; column++) cursor.next();
      if (!spans.get(shard)?.push(start, cursor.end)) spans.set(shard, [start, cursor.end]);
    }
    for (const [shard, bounds] of spans) {
      for (let i = 0; i < bounds.length; i += 2) this.out.append(batch.bytes, bounds[i], bounds[i + 1]);
      yield [this.parts[shard], { bytes: this.out.take(), rows: bounds.length / 2 }];
    }
  }
}
