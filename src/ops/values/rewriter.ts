import { NULL, TEXT } from '../../common/cell-kinds';
import { Cells } from '../../kernel/cells';
import { KeyTable } from '../../kernel/key-table';
import { Region } from '../../kernel/region';

const MAX_REMEMBERED_BYTES = 1 << 22;

export interface Rewrite {
  /** Lists at `found` the rows that may have to change, and gives their number. */
  find(cells: number, rows: number, found: number): number;
  apply(text: string, kind: number): string;
}

/** Rewrites some cells of a column. It remembers the texts it met, as decoding each row is far slower. */
export class Rewriter {
  private readonly cells = new Cells();
  private readonly suspects = new Cells();
  private readonly suspectRows = new Region();
  private readonly seen: KeyTable;
  /** For each text in `seen`, its new text, or null if it stays. */
  private readonly results = new Cells();

  constructor(
    private readonly rewrite: Rewrite,
    seed: number,
  ) {
    this.seen = new KeyTable(seed);
  }

  /** Gives `source` itself if nothing changes, and else cells that are valid until the next call. */
  of(source: Cells, rows: number): Cells {
    const { cells, suspects, results } = this;
    const found = this.suspectRows.words(rows);
    const suspectRows = found.subarray(0, this.rewrite.find(source.address, rows, found.byteOffset));
    if (suspectRows.length === 0) return source;
    suspects.gatherFrom(source, suspectRows);
    const ids = this.remember(suspectRows.length);
    if (ids.every((id) => results.kind(id) === NULL)) return source;
    cells.copyFrom(source, rows);
    for (let i = 0; i < ids.length; i++) {
      if (results.kind(ids[i]) !== NULL)
        cells.set(suspectRows[i], suspects.kind(i), results.start(ids[i]), results.end(ids[i]));
    }
    return cells;
  }

  private remember(count: number): Int32Array {
    const { suspects, seen, results } = this;
    if (seen.bytes + results.arena.bytes > MAX_REMEMBERED_BYTES) {
      seen.clear();
      results.arena.clear();
    }
    const known = seen.size;
    const ids = seen.intern(suspects, count);
    results.reserve(seen.size, known);
    for (const i of seen.firstRows) {
      const text = suspects.text(i);
      const rewritten = this.rewrite.apply(text, suspects.kind(i));
      if (rewritten === text) results.setNull(ids[i]);
      else results.setText(ids[i], TEXT, rewritten);
    }
    return ids;
  }
}
