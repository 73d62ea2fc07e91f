import { JSON_TEXT, NULL, NUMBER } from '../../src/common/cell-kinds';
import { createBudget } from '../../src/engine/memory/budget';
import type { ReadOptions } from '../../src/io/formats/options';
import { InputReader } from '../../src/io/read/input-reader';
import { Batch, type Field } from '../../src/kernel/batch';
import type { Cells } from '../../src/kernel/cells';

/** Stands for all the cells of a delimited row. */
export const CELLS = '*';

/** A record, or a bad row in its place. */
export type Item = { line: number; values: unknown[] } | { line: number; bad: string };

function cellValue(cells: Cells, row: number): unknown {
  const kind = cells.kind(row);
  if (kind === NULL) return null;
  return kind === NUMBER || kind === JSON_TEXT ? JSON.parse(cells.text(row)) : cells.text(row);
}

/** An InputReader with its batch, which gives what it reads as plain values. */
export class TestReader {
  private static readonly made = new Map<string, TestReader>();
  readonly reader: InputReader;
  private readonly batch = new Batch();
  private readonly fields: Field[];
  private piped: Uint8Array = Buffer.alloc(0);

  /** Kernel memory is never freed, so there is one reader for each set of arguments. */
  static of(names: string[], options: ReadOptions, blockBytes = 1 << 17): TestReader {
    const key = JSON.stringify([names, options, blockBytes]);
    const reader = TestReader.made.get(key) ?? new TestReader(names, options, blockBytes);
    TestReader.made.set(key, reader);
    return reader;
  }

  private constructor(names: string[], options: ReadOptions, blockBytes: number) {
    const { batch } = this;
    this.fields = names.map((name) => ({
      role: name === CELLS ? 'cells' : 'column',
      name,
      optional: false,
      cells: batch.addColumn(),
    }));
    this.reader = new InputReader(
      { batch, fields: this.fields, limits: createBudget({}, 1) },
      options,
      () => this.pipe(),
      blockBytes,
    );
  }

  private async *pipe(): AsyncIterable<Uint8Array> {
    yield this.piped;
  }

  async read(text: string | Uint8Array): Promise<Item[]> {
    this.piped = Buffer.from(text);
    await this.reader.open({ path: '-', size: -1 } as Parameters<InputReader['open']>[0]);
    return this.readUpTo(Infinity);
  }

  async readUpTo(limit: number): Promise<Item[]> {
    const { reader, batch, fields } = this;
    const items: Item[] = [];
    while (await reader.next(limit)) {
      const found = batch.badRows.map(({ record, reason }): [number, Item] => [
        record,
        { line: reader.records.placeOf(record).line, bad: reason },
      ]);
      for (let row = 0; row < batch.rows; row++) {
        const record = batch.recordOf(row);
        found.push([
          record,
          { line: reader.records.placeOf(record).line, values: fields.map(({ cells }) => cellValue(cells, row)) },
        ]);
      }
      for (const [, item] of found.sort(([a], [b]) => a - b)) items.push(item);
    }
    return items;
  }
}

/** Each record's values, and 'bad' for each bad row. */
export const valuesOf = (items: Item[]): (unknown[] | 'bad')[] =>
  items.map((item) => ('bad' in item ? 'bad' : item.values));
