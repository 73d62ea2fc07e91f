import { JSON_TEXT } from '../../common/cell-kinds';
import { expectToFit } from '../../common/memory-account';
import { printable, quoted } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { CELL_BYTES } from '../../kernel/layout';
import { Region } from '../../kernel/region';
import type { RepeatedColumns } from './repeated';
import type { Expansion, PartLimits, Parts } from './steps';
import { partBytesOf, ROW_BYTES, ROW_COPIES } from './steps';

/** So many rows stay in the cache from one step to the next. */
const MAX_ROWS = 1 << 13;

/** Turns each row into one for each piece of a text. */
export class Split implements Expansion {
  /** Each gets the pieces. */
  readonly fields: Field[] = [];
  /** What is left of each row's text, or null. */
  private readonly rests = new Cells();
  private readonly pieces = new Cells();
  private readonly owners = new Region();
  private readonly separator: { address: number; length: number };
  private row = 0;
  private rows = 0;

  constructor(
    private readonly name: string,
    private readonly source: Cells,
    separator: string,
    private readonly repeated: RepeatedColumns,
  ) {
    // To the kernel, no separator means any run of blanks.
    const bytes = Buffer.from(separator === ' ' ? '' : separator);
    this.separator = { address: new Region().copy(bytes), length: bytes.length };
  }

  *parts(batch: Batch, limits: PartLimits): Parts {
    const { repeated } = this;
    repeated.hold(batch);
    this.openTexts(batch);
    const rowBytes = this.largestRowBytes();
    for (;;) {
      const count = this.nextPieces(rowBytes, limits, batch.file);
      repeated.fill(batch, this.owners.words(count));
      const { address } = this.pieces;
      for (const { cells } of this.fields) heap.copyWithin(cells.address, address, address + count * CELL_BYTES);
      if (this.row === this.rows) return yield Infinity;
      yield repeated.records[this.row];
      repeated.renew(batch);
    }
  }

  private openTexts(batch: Batch): void {
    const { rests } = this;
    [this.row, this.rows] = [0, batch.rows];
    rests.copyFrom(this.source, batch.rows);
    if (!rests.holds(JSON_TEXT, batch.rows)) return;
    for (let row = 0; row < batch.rows; row++) {
      if (rests.kind(row) !== JSON_TEXT || !/^[[{]/.test(rests.text(row))) continue;
      const problem = `${quoted(rests.text(row))} is no text to split; without --split, --explode takes a list apart`;
      batch.reject(row, `column ${quoted(this.name)}: ${problem}`);
    }
    if (batch.hasMarks) for (let row = 0; row < batch.rows; row++) if (batch.dropMarks()[row]) rests.setNull(row);
  }

  private largestRowBytes(): number {
    let bytes = ROW_BYTES;
    for (const cells of this.repeated.weighed) {
      let longest = 0;
      for (let row = 0; row < this.rows; row++) longest = Math.max(longest, cells.length(row));
      bytes += longest;
    }
    return bytes;
  }

  /** Finds the pieces of one part, and gives how many they are. */
  private nextPieces(rowBytes: number, limits: PartLimits, file: string): number {
    const maxPieces = Math.min(MAX_ROWS, Math.ceil(partBytesOf(limits) / rowBytes));
    let count = this.addPieces(0, maxPieces, this.rows);
    if (!limits.keepsRecordsWhole || this.row === this.rows) return count;
    const { records, weighed } = this.repeated;
    let end = this.row + 1;
    while (end < this.rows && records[end] === records[this.row]) end++;
    while (this.row < end) {
      const bytes = count * weighed.reduce((sum, cells) => sum + cells.length(this.row), ROW_BYTES);
      if (count > maxPieces)
        expectToFit(limits.account, bytes * ROW_COPIES, `with --skip-bad, an exploded record of ${printable(file)}`);
      count = this.addPieces(count, maxPieces, end);
    }
    return count;
  }

  /** Puts up to `maxPieces` pieces of the rows before `end` behind the first `kept`, and gives the new count. */
  private addPieces(kept: number, maxPieces: number, end: number): number {
    const { address, length } = this.separator;
    const pieces = this.pieces.reserve(kept + maxPieces, kept).address + kept * CELL_BYTES;
    const owners = this.owners.reserve((kept + maxPieces) * 4, kept * 4) + kept * 4;
    const added = kernel.splitCells(this.rests.address, this.row, end, address, length, maxPieces, pieces, owners);
    this.row = added < maxPieces ? end : this.owners.words(kept + added)[kept + added - 1];
    return kept + added;
  }
}
