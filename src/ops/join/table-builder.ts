import { NULL } from '../../common/cell-kinds';
import { copyShared } from '../../common/copy-shared';
import { dataError } from '../../common/errors';
import type { MemoryAccount } from '../../common/memory-account';
import { expectToFit } from '../../common/memory-account';
import type { Place } from '../../common/notes';
import { describePlace } from '../../common/notes';
import { CellCursor } from '../../common/records';
import { printable, quoted } from '../../common/text';
import type { Batch } from '../../kernel/batch';
import { Cells, RowEncoder } from '../../kernel/cells';
import { heap } from '../../kernel/instance';
import { KeyTable } from '../../kernel/key-table';
import { CELL_BYTES } from '../../kernel/layout';
import { compareHeap } from '../../kernel/region';
import { StateWriter } from '../states/saved';
import type { KeyEncoder } from './key-encoder';

/** The keys of a table, and the values of the columns that a job uses, in pieces that any thread can read. */
export interface LoadedTable {
  pieces: { bytes: Uint8Array; rows: number }[];
  isAscii: boolean;
}

/** What a row takes besides its text: in the key table, and for each of its cells. */
const KEY_BYTES = 48;

/** A thread's kernel has under 2 GiB, and arrays that grow leave their old copies behind. */
const MAX_TABLE_BYTES = 2 ** 29;

/** Gathers the rows of a table, each key once. */
export class TableBuilder {
  readonly table: LoadedTable = { pieces: [], isAscii: true };
  private readonly keys: KeyTable;
  /** For each key, its first row's values and that row's place. */
  private readonly values = new Cells();
  private readonly lines: number[] = [];
  private readonly files: { from: number; place: Place }[] = [];
  private readonly encoder = new RowEncoder();
  private readonly writer = new StateWriter();
  private readonly picked = new Cells();
  private bytes = 0;

  /** There will be so many `copies` of the table, and they must fit the account. */
  constructor(
    private readonly keyEncoder: KeyEncoder,
    private readonly used: ReadonlyMap<string, Cells>,
    private readonly limits: { account: MemoryAccount; copies: number; seed: number },
  ) {
    this.keys = new KeyTable(limits.seed);
  }

  add(batch: Batch, placeOf: (row: number) => Place): void {
    const { keyEncoder, keys, values, writer, picked } = this;
    // A null matches nothing.
    if (keyEncoder.keys.some((cells) => cells.holds(NULL, batch.rows)))
      for (let row = 0; row < batch.rows; row++) if (keyEncoder.hasNull(row)) batch.drop(row);
    batch.compact();
    if (batch.rows === 0) return;

    const known = keys.size;
    const spans = keyEncoder.encode(batch);
    const ids = keys.intern(spans, batch.rows);
    const { firstRows } = keys;
    const encoded = this.encoder.encode([...this.used.values()], batch.rows, true);
    picked.gatherFrom(encoded, firstRows);
    values.appendCopies(known, picked, firstRows.length);
    if (this.files.at(-1)?.place.file !== batch.file) this.files.push({ from: known, place: placeOf(0) });
    for (const row of firstRows) this.lines.push(placeOf(row).line);
    for (let row = 0; firstRows.length < batch.rows && row < batch.rows; row++)
      if (compareHeap(encoded.start(row), encoded.end(row), values.start(ids[row]), values.end(ids[row])) !== 0)
        throw this.twice(ids[row], row, placeOf(row));

    picked.gatherFrom(spans, firstRows);
    writer.spans(picked, firstRows.length);
    for (const cells of this.used.values()) {
      picked.gatherFrom(cells, firstRows);
      writer.cells(picked, firstRows.length);
    }
    const saved = writer.finish();
    this.bytes += 2 * saved.length + firstRows.length * (KEY_BYTES + this.used.size * CELL_BYTES);
    expectToFit(this.limits.account, this.bytes * this.limits.copies, `the table ${printable(batch.file)}`);
    if (this.bytes > MAX_TABLE_BYTES)
      throw dataError(
        `the table ${printable(batch.file)} is too large to be joined; group the input by its key first, and join that result to it`,
      );
    const bytes = new Uint8Array(new SharedArrayBuffer(saved.length));
    copyShared(saved, Buffer.from(bytes.buffer));
    this.table.pieces.push({ bytes, rows: firstRows.length });
    this.table.isAscii &&= batch.ascii;
  }

  release(): void {
    this.keys.release();
  }

  private twice(id: number, row: number, place: Place): Error {
    const first = { ...this.files.findLast(({ from }) => from <= id)?.place, line: this.lines[id] } as Place;
    const cursor = new CellCursor(heap, this.values.start(id));
    const [name] = [...this.used].find(([, cells]) => cursor.next().text() !== cells.text(row)) ?? [''];
    return dataError(
      `${describePlace(first)} and ${describePlace(place)}: the key ${this.keyEncoder.describe(row)} stands twice, with different values of ${quoted(name)}; add to --on what tells the two apart, or keep one of them`,
    );
  }
}
