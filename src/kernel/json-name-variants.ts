import { NULL } from '../common/cell-kinds';
import { quoteNonFinite } from '../common/json-text';
import { foldName, pathsIn } from '../common/names';
import { TOPIC } from '../common/notes';
import { quoted } from '../common/text';
import type { Batch, Field } from './batch';
import { Cells } from './cells';
import { heap, kernel } from './instance';
import { JsonExtractor } from './json-extractor';
import { ABSENT } from './layout';

function describe(name: string, record: string): string {
  const other = pathsIn([JSON.parse(quoteNonFinite(record))]).find((path) => foldName(path) === foldName(name));
  if (other === undefined) return `${quoted(name)} is spelt in another way, and so was read as null`;
  const isWord = /^[A-Za-z_]\w*$/;
  const advice =
    isWord.test(name) && isWord.test(other) ? `; --let 'either=${name} ?? ${other}' makes a column of both` : '';
  return `${quoted(name)} is spelt ${quoted(other)}, and so was read as null${advice}`;
}

/** Notes the records that lack a field only because they spell its name in another way. */
export class NameVariants {
  private readonly probe = new Cells();
  private readonly extractor: JsonExtractor;

  constructor(private readonly field: Field) {
    this.extractor = new JsonExtractor([{ path: field.path ?? field.name, cells: this.probe }]);
  }

  /** Call while absent cells still differ from null ones. It leaves the kernel's scan pointed at its own column. */
  note(batch: Batch, records: Cells): void {
    const { name, cells } = this.field;
    const root = this.extractor.root([true]);
    this.probe.reserve(1);
    this.extractor.activate();
    let text: string | undefined;
    for (let row = 0; row < batch.rows; row++) {
      if (cells.kind(row) !== ABSENT || records.kind(row) === NULL) continue;
      let start = records.start(row);
      while (heap[start] <= 32) start++;
      kernel.scanJsonValue(start, root, 0);
      if (this.probe.kind(0) === ABSENT || this.probe.kind(0) === NULL) continue;
      text ??= describe(name, records.text(row));
      batch.note(TOPIC.fieldVariant, row, text);
    }
  }
}
