import { JSON_TEXT, NULL } from '../../common/cell-kinds';
import { quoted } from '../../common/text';
import type { Batch } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { RowEncoder } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import type { Columns } from '../columns/columns';
import { CanonicalTuples } from '../values/canonical';
import type { Normalised } from '../values/normalise';

/** Turns the key columns of rows into one span each, with the same bytes where they would make one group. */
export class KeyEncoder {
  private readonly normalised: Normalised[] | undefined;
  private readonly canonical: CanonicalTuples;
  private readonly encoder = new RowEncoder();

  constructor(
    readonly keys: readonly Cells[],
    columns: Columns,
  ) {
    this.normalised = columns.rules.verbatim ? undefined : keys.map((cells) => columns.normalised(cells));
    this.canonical = new CanonicalTuples(keys.length, columns.seed);
  }

  encode(batch: Batch): Cells {
    for (const each of this.normalised ?? []) each.run(batch);
    const parts = this.normalised?.map(({ cells }) => cells) ?? this.keys;
    const spans = this.encoder.encode(parts, batch.rows, true);
    const holdsJson = kernel.kindsSeen.value & (1 << JSON_TEXT);
    return holdsJson ? this.encoder.encode(this.canonical.of(parts, batch.rows), batch.rows, true) : spans;
  }

  hasNull(row: number): boolean {
    for (const cells of this.keys) if (cells.kind(row) === NULL) return true;
    return false;
  }

  describe(row: number): string {
    return this.keys.map((cells) => (cells.kind(row) === NULL ? 'null' : quoted(cells.text(row)))).join(', ');
  }
}
