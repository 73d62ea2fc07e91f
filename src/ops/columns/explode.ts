import { JSON_TEXT, NULL, NUMBER, STRING } from '../../common/cell-kinds';
import { expectToFit } from '../../common/memory-account';
import { ByteBuilder } from '../../common/records';
import { printable, quoted } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { JsonColumns } from '../../kernel/json-columns';
import { Region } from '../../kernel/region';
import type { RepeatedColumns } from './repeated';
import type { Expansion, PartLimits, Parts } from './steps';
import { partBytesOf, ROW_BYTES, ROW_COPIES } from './steps';

const [OPEN, CLOSE, COMMA] = Buffer.from('[],');

function skipSpace(from: number): number {
  let at = from;
  while (heap[at] > 0 && heap[at] <= 32) at++;
  return at;
}

/** Turns each row into one for each element of a JSON list. A value that is no list counts as a list of one. */
export class Explode implements Expansion {
  /** The element itself, and paths into it. */
  readonly fields: Field[] = [];
  private columns: JsonColumns | undefined;
  private readonly json = new ByteBuilder();
  private readonly buffer = new Region();
  private readonly sourceRows = new Region();
  private readonly elements = new Cells();
  /** Where the next element of each row's list is, or 0 if it has no list. */
  private cursors: number[] = [];
  private row = 0;

  constructor(
    private readonly name: string,
    private readonly source: Cells,
    private readonly repeated: RepeatedColumns,
  ) {}

  *parts(batch: Batch, limits: PartLimits): Parts {
    const { repeated } = this;
    repeated.hold(batch);
    const columns = this.openLists(batch);
    for (;;) {
      const found = this.nextElements(limits, batch.file);
      const rows = this.sourceRows.words(found.length / 3);
      for (let i = 0; i < rows.length; i++) rows[i] = found[i * 3];
      repeated.fill(batch, rows);
      this.readElements(batch, columns, found);
      if (this.row === this.cursors.length) return yield Infinity;
      yield repeated.records[this.row];
      repeated.renew(batch);
    }
  }

  /** Checks each row's list, and puts a cursor at its first element. */
  private openLists(batch: Batch): JsonColumns {
    if (!this.columns) {
      this.columns = new JsonColumns(this.fields);
      this.columns.open(() => {});
    }
    const starts = this.copyLists(batch);
    const base = this.buffer.copy(this.json.take());
    this.columns.activate();
    this.row = 0;
    this.cursors = starts.map((start, row) => {
      if (this.source.kind(row) === NULL) return 0;
      const end = kernel.scanJsonValue(base + start, 0, 0);
      if (end && heap[skipSpace(end)] === 0) return skipSpace(base + start + 1);
      batch.reject(row, `column ${quoted(this.name)}: ${quoted(this.source.text(row))} is not a JSON list`);
      return 0;
    });
    return this.columns;
  }

  /** The elements of one part, each as its row, its start and its end. */
  private nextElements(limits: PartLimits, file: string): number[] {
    const { cursors } = this;
    const { records, weighed } = this.repeated;
    const partBytes = partBytesOf(limits);
    const found: number[] = [];
    let bytes = 0;
    for (; this.row < cursors.length; this.row++) {
      const { row } = this;
      if (bytes >= partBytes && records[row] !== records[row - 1]) break;
      let rowBytes = ROW_BYTES;
      for (const cells of weighed) rowBytes += cells.length(row);
      for (let at = cursors[row]; at && heap[at] !== CLOSE; bytes += rowBytes) {
        if (bytes >= partBytes) {
          cursors[row] = at;
          if (!limits.keepsRecordsWhole) return found;
          expectToFit(limits.account, bytes * ROW_COPIES, `with --skip-bad, an exploded record of ${printable(file)}`);
        }
        const end = kernel.scanJsonValue(at, 0, 0);
        found.push(row, at, end);
        at = skipSpace(end);
        if (heap[at] === COMMA) at = skipSpace(at + 1);
      }
    }
    return found;
  }

  private readElements(batch: Batch, columns: JsonColumns, found: readonly number[]): void {
    const elements = this.elements.reserve(batch.rows);
    columns.activate();
    for (let row = 0; row < batch.rows; row++) {
      elements.set(row, JSON_TEXT, found[row * 3 + 1], found[row * 3 + 2]);
      kernel.scanJsonValue(found[row * 3 + 1], columns.root, row);
    }
    columns.finish(batch, elements, elements.totalLength(batch.rows) + batch.rows);
  }

  /** Writes each row's list with the zero after it that the scan needs, and gives where each starts. */
  private copyLists({ rows }: Batch): number[] {
    const { source: lists, json } = this;
    return Array.from({ length: rows }, (_, row) => {
      const start = json.length;
      const kind = lists.kind(row);
      if (kind !== STRING && lists.length(row) > 0 && heap[lists.start(row)] === OPEN)
        json.append(heap, lists.start(row), lists.end(row));
      else json.text(`[${kind === NUMBER || kind === JSON_TEXT ? lists.text(row) : JSON.stringify(lists.text(row))}]`);
      json.byte(0);
      return start;
    });
  }
}
