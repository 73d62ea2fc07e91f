import { LIST, LONG_LIST, NULL } from '../../common/cell-kinds';
import { dataError, usageError } from '../../common/errors';
import type { RecordBatch } from '../../common/records';
import { ByteBuilder, CellCursor } from '../../common/records';
import { flagWithValue } from '../../common/shell';
import { quoted } from '../../common/text';
import type { ResultShape } from './format';
import { ShardSplitter } from './sharding';
import type { Part, Splitter } from './write';

const MAX_PARTITIONS = 10_000;

/** Deals rows out by the values of some columns, and then to the shards of each such partition. */
export class PartitionSplitter implements Splitter {
  readonly parts: Part[] = [];
  /** What is written of each row. */
  readonly shape: ResultShape;
  private readonly shards: ShardSplitter;
  private readonly kept: number[];
  private readonly partitions = new Map<string, Part[]>();
  private readonly out = new ByteBuilder();

  /** The columns of `dropped` stand in the names of folders, and so not in the rows. */
  constructor(
    private readonly whole: ResultShape,
    private readonly columns: readonly number[],
    dropped: readonly number[],
    shards: number,
  ) {
    this.kept = [...whole.columns.keys()].filter((column) => !dropped.includes(column));
    const kept = this.kept.map((column) => whole.columns[column]);
    if (kept.length === 0)
      throw usageError(
        `--partition-by leaves no column for the rows; add one, or keep them by a name such as ${flagWithValue('--output', `out/{${whole.columns[columns[0]].name}}`)}`,
      );
    const lastKey = whole.columns.findLast(({ role }) => role === 'key');
    const pairs = whole.pairs && kept.some(({ role }) => role === 'key') && kept.some(({ role }) => role !== 'key');
    const hasElementKey = whole.hasElementKey && kept.some((column) => column === lastKey);
    this.shape = { ...whole, columns: kept, pairs, hasElementKey, namesAggregates: whole.namesAggregates || !pairs };
    this.shards = new ShardSplitter(this.shape, shards);
  }

  *split({ bytes, rows }: RecordBatch): Iterable<[Part, RecordBatch]> {
    const { out, kept } = this;
    const cursor = new CellCursor(bytes);
    const heads = new Int32Array(this.whole.columns.length + 1);
    const readRow = (start: number): void => {
      heads[0] = cursor.end = start;
      for (let column = 1; column < heads.length; column++) heads[column] = cursor.next().end;
    };
    const starts = new Map<Part[], number[]>();
    for (let row = 0; row < rows; row++) {
      readRow(heads[heads.length - 1]);
      const parts = this.partitionOf(cursor, heads);
      if (!starts.get(parts)?.push(heads[0])) starts.set(parts, [heads[0]]);
    }
    for (const [parts, own] of starts) {
      for (const start of own) {
        readRow(start);
        for (const column of kept) out.append(bytes, heads[column], heads[column + 1]);
      }
      for (const [{ shard }, batch] of this.shards.split({ bytes: out.take(), rows: own.length }))
        yield [parts[shard], batch];
    }
  }

  private partitionOf(cursor: CellCursor, heads: Int32Array): Part[] {
    const partition = this.columns.map((column) => {
      cursor.end = heads[column];
      const { kind } = cursor.next();
      if (kind === LIST || kind === LONG_LIST)
        throw usageError(`--partition-by cannot name a file by the list ${quoted(this.whole.columns[column].name)}`);
      return kind === NULL ? null : cursor.text();
    });
    const key = partition.length === 1 && partition[0] !== null ? `=${partition[0]}` : JSON.stringify(partition);
    const known = this.partitions.get(key);
    if (known) return known;
    if (this.partitions.size === MAX_PARTITIONS)
      throw dataError(
        `--partition-by would make over ${MAX_PARTITIONS.toLocaleString('en-US')} partitions; choose columns with fewer values, or spread the rows with --shards`,
      );
    const parts = this.shards.parts.map(({ shard }) => ({ partition, shard }));
    this.partitions.set(key, parts);
    this.parts.push(...parts);
    return parts;
  }
}
