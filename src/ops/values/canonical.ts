import { TEXT } from '../../common/cell-kinds';
import { canonicalJson } from '../../common/json-text';
import { CellCursor } from '../../common/records';
import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { type Rewrite, Rewriter } from './rewriter';

const CANONICAL_JSON: Rewrite = {
  find: (cells, rows, found) => kernel.findEscapedJson(cells, rows, true, found),
  apply: canonicalJson,
};

/** Shows the parts of a key or a distinct value so that equal JSON objects and lists have the same bytes. */
export class CanonicalTuples {
  private readonly rewriters: Rewriter[];
  private readonly parts: Cells[];

  constructor(width: number, seed: number) {
    this.rewriters = Array.from({ length: width }, () => new Rewriter(CANONICAL_JSON, seed));
    this.parts = this.rewriters.map(() => new Cells());
  }

  /** Gives `columns` itself if nothing changes, and else columns that are valid until the next call. */
  of(columns: readonly Cells[], rows: number): readonly Cells[] {
    const canonical = columns.map((cells, part) => this.rewriters[part].of(cells, rows));
    return canonical.every((cells, part) => cells === columns[part]) ? columns : canonical;
  }

  /** Turns encoded tuples back into columns. `kindAt` gives the kind that a part had before it was encoded, or 0. */
  decode(tuples: Cells, rows: number, kindAt: (row: number, part: number) => number): readonly Cells[] {
    const { parts } = this;
    const cursor = new CellCursor(heap);
    for (const cells of parts) cells.reserve(rows);
    for (let row = 0; row < rows; row++) {
      cursor.end = tuples.start(row);
      for (let part = 0; part < parts.length; part++) {
        const { kind, start, end } = cursor.next();
        parts[part].set(row, (kind === TEXT && kindAt(row, part)) || kind, start, end);
      }
    }
    return parts;
  }
}
