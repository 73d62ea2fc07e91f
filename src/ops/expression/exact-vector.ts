import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { HELD, LONGEST_LONG_DECIMAL_TEXT } from '../../kernel/layout';
import { Region } from '../../kernel/region';
import type { Loop } from './loops';

/** A row in JavaScript costs about as much as so many in long decimals. */
const ROWS_FOR_ONE_LEFT = 32;
const BATCHES_BETWEEN_TRIES = 16;

/** Exact arithmetic. It is done in doubles while they decide nearly all the rows, and otherwise in long decimals. */
export class ExactVector {
  /** HELD for each row whose double says all of its number. */
  readonly statuses = new Region();
  private readonly marks = new Region();
  private readonly leftRows = new Region();
  private readonly doubles = new Region();
  private readonly texts = new Cells();
  private batchesUntilTry = 0;

  constructor(
    private readonly inDoubles: Loop,
    private readonly inDecimals: Loop,
  ) {}

  /** With `isNear`, the nearest double will do. */
  numbers(rows: number, undecided: number, isNear: boolean): number {
    const statuses = this.statuses.reserve(rows);
    heap.fill(HELD, statuses, statuses + rows);
    const short = this.tryDoubles(rows, undecided);
    if (short) return short;
    const out = this.doubles.reserve(rows * 8);
    kernel.doublesOfDecimals(this.inDecimals(rows, undecided), isNear, rows, out, statuses, undecided);
    return out;
  }

  /** For the result of an expression, which keeps all its digits. */
  results(rows: number, undecided: number): { type: 'numbers' | 'cells'; address: number } {
    const short = this.tryDoubles(rows, undecided);
    if (short) return { type: 'numbers', address: short };
    const [decimals, { address, arena }] = [this.inDecimals(rows, undecided), this.texts.reset(rows)];
    arena.lend(rows * LONGEST_LONG_DECIMAL_TEXT, (buffer) => kernel.printDecimals(decimals, rows, address, buffer));
    return { type: 'cells', address };
  }

  private tryDoubles(rows: number, undecided: number): number | undefined {
    if (this.batchesUntilTry-- > 0) return undefined;
    const marks = this.marks.reserve(rows);
    heap.fill(0, marks, marks + rows);
    const doubles = this.inDoubles(rows, marks);
    const leftRows = this.leftRows.words(rows);
    const left = kernel.selectRows(marks, rows, leftRows.byteOffset);
    this.batchesUntilTry = left * ROWS_FOR_ONE_LEFT > rows ? BATCHES_BETWEEN_TRIES : 0;
    if (this.batchesUntilTry > 0) return undefined;
    for (let i = 0; i < left; i++) heap[undecided + leftRows[i]] = 1;
    return doubles;
  }
}
