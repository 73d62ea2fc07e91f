import { JSON_TEXT } from '../../common/cell-kinds';
import { normaliseJson } from '../../common/json-text';
import type { Batch } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import { type Rewrite, Rewriter } from './rewriter';

/** An escape can hide an accent, and the letter of one, as in `\n`, must not take an accent that follows it. */
const ESCAPED_JSON: Rewrite = {
  find: (cells, rows, found) => kernel.findEscapedJson(cells, rows, false, found),
  apply: normaliseJson,
};

const OTHER_TEXT: Rewrite = {
  find: (cells, rows, found) => kernel.findUnnormalised(cells, rows, found),
  apply: (text, kind) => (kind === JSON_TEXT && text.includes('\\') ? text : text.normalize('NFC')),
};

/** Shows a column in Unicode NFC, so that an accent stored either way makes one key. */
export class Normalised {
  readonly cells = new Cells();
  private readonly escapedJson: Rewriter;
  private readonly otherText: Rewriter;

  constructor(
    private readonly source: Cells,
    seed: number,
  ) {
    this.escapedJson = new Rewriter(ESCAPED_JSON, seed);
    this.otherText = new Rewriter(OTHER_TEXT, seed);
  }

  run({ ascii, rows }: Batch): void {
    const { source } = this;
    this.cells.borrow(ascii ? source : this.otherText.of(this.escapedJson.of(source, rows), rows));
  }
}
