import { JSON_TEXT, NULL, NUMBER, STRING } from '../../common/cell-kinds';
import { ByteBuilder } from '../../common/records';
import { quoted } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { JsonColumns } from '../../kernel/json-columns';
import { Region } from '../../kernel/region';

const [OPEN, CLOSE, COMMA] = Buffer.from('[],');

function skipSpace(from: number): number {
  let at = from;
  while (heap[at] > 0 && heap[at] <= 32) at++;
  return at;
}

/** Turns each row into one for each element of a JSON list. A value that is no list counts as a list of one. */
export class Explode {
  /** The element itself, and paths into it. */
  readonly fields: Field[] = [];
  private columns: JsonColumns | undefined;
  private readonly json = new ByteBuilder();
  private readonly room = new Region();
  private readonly sourceRows = new Region();
  private readonly elements = new Cells();

  constructor(
    private readonly name: string,
    private readonly lists: Cells,
  ) {}

  run(batch: Batch): void {
    if (!this.columns) {
      this.columns = new JsonColumns(this.fields);
      this.columns.open(() => {});
    }
    const { columns, elements } = this;
    const starts = this.copyLists(batch);
    const length = this.json.length;
    const base = this.room.copy(this.json.take());
    columns.activate();
    const found: number[] = [];
    for (let row = 0; row < batch.rows; row++) {
      if (this.lists.kind(row) === NULL) continue;
      const end = kernel.scanJsonValue(base + starts[row], 0, 0);
      if (!end || heap[skipSpace(end)] !== 0) {
        batch.reject(row, `column ${quoted(this.name)}: ${quoted(this.lists.text(row))} is not a JSON list`);
        continue;
      }
      for (let at = skipSpace(base + starts[row] + 1); heap[at] !== CLOSE; ) {
        const elementEnd = kernel.scanJsonValue(at, 0, 0);
        found.push(row, at, elementEnd);
        at = skipSpace(elementEnd);
        if (heap[at] === COMMA) at = skipSpace(at + 1);
      }
    }
    const sourceRows = this.sourceRows.words(found.length / 3);
    for (let i = 0; i < sourceRows.length; i++) sourceRows[i] = found[i * 3];
    batch.repeat(sourceRows, elements);
    elements.reserve(batch.rows);
    columns.activate();
    for (let row = 0; row < batch.rows; row++) {
      elements.set(row, JSON_TEXT, found[row * 3 + 1], found[row * 3 + 2]);
      kernel.scanJsonValue(found[row * 3 + 1], columns.root, row);
    }
    columns.settle(batch, elements, length);
  }

  /** Writes each row's list with the zero after it that the scan needs, and gives where each starts. */
  private copyLists({ rows }: Batch): number[] {
    const { lists, json } = this;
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
