// An ordered value is a double, NaN for text, and a cell: null, an empty NUMBER where the double says all, or the text.
import { NULL, NUMBER, STRING } from '../../common/cell-kinds';
import { classifyNumber, formatDecimal, formatDouble, parseDecimal } from '../../common/decimal';
import type { Cells } from '../../kernel/cells';
import { HELD } from '../../kernel/layout';
import { ANY_NUMBER, type Numbers } from '../values/numbers/numbers';
import type { Ordered } from '../values/ordered';
import { expectIntact } from './saved';

/** Fills in the cell of a row's ordered value. */
export function describeOrdered({ statuses, plain }: Numbers, row: number, out: Cells, outRow: number): void {
  const status = statuses.items[row];
  if (status & HELD) out.set(outRow, NUMBER, 0, 0);
  else out.set(outRow, status & ANY_NUMBER ? NUMBER : STRING, plain.start(row), plain.end(row));
}

/** Fills in the first cell of `out` for a batch that has times, and gives the double. A number keeps its text there. */
export function describeInColumn({ hasOnlyTimes, numbers, source }: Ordered, row: number, out: Cells): number {
  const isNumber = !hasOnlyTimes && numbers.statuses.items[row] & ANY_NUMBER;
  const cells = isNumber ? numbers.plain : source;
  out.set(0, isNumber ? NUMBER : STRING, cells.start(row), cells.end(row));
  return isNumber ? numbers.doubles.items[row] : Number.NaN;
}

export function expectOrdered(double: number, cells: Cells, row: number): void {
  if (cells.kind(row) === NULL) return;
  if (cells.kind(row) !== NUMBER) expectIntact(Number.isNaN(double));
  else expectIntact(cells.length(row) === 0 ? Number.isFinite(double) : classifyNumber(cells.text(row)) === 'number');
}

export function formatOrdered(double: number, cells: Cells, row: number): string {
  if (cells.kind(row) !== NUMBER) return cells.text(row);
  return cells.length(row) === 0 ? formatDouble(double) : formatDecimal(parseDecimal(cells.text(row)));
}
