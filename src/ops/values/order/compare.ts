import { DIGIT_NINE, DIGIT_ZERO, MINUS, PLUS, POINT } from '../../../common/ascii';
import { NUMBER } from '../../../common/cell-kinds';
import { compare, type Decimal, formatDecimal, formatDouble, parseDecimal } from '../../../common/decimal';
import { Cells } from '../../../kernel/cells';
import { heap, heapView } from '../../../kernel/instance';
import { compareHeap } from '../../../kernel/region';

/** Compares two cells as bytes. Times and long numbers agree in most of theirs, so it skips those by the word. */
export function compareTexts(a: Cells, aRow: number, b: Cells, bRow: number): number {
  const aStart = a.start(aRow);
  const bStart = b.start(bRow);
  const shared = Math.min(a.length(aRow), b.length(bRow));
  let same = 0;
  while (same + 4 <= shared && heapView.getInt32(aStart + same, true) === heapView.getInt32(bStart + same, true))
    same += 4;
  return compareHeap(aStart + same, a.end(aRow), bStart + same, b.end(bRow));
}

/** The digits of a number, without its sign, its leading zeros or an exponent. */
class Digits {
  start = 0;
  point = 0;
  end = 0;
  private readonly plain = new Cells();

  read(double: number, cells: Cells, row: number): this {
    if (cells.length(row) > 0 && this.locate(cells.start(row), cells.end(row))) return this;
    const text = cells.length(row) === 0 ? formatDouble(double) : formatDecimal(parseDecimal(cells.text(row)));
    this.plain.reset(1).setText(0, NUMBER, text);
    this.locate(this.plain.start(0), this.plain.end(0));
    return this;
  }

  /** The byte at a place counted from the first digit, the point included. */
  at(place: number): number {
    const at = this.start + place;
    return at >= this.end || at === this.point ? DIGIT_ZERO : heap[at];
  }

  /** Gives false if there is an exponent. */
  private locate(from: number, end: number): boolean {
    let at = heap[from] === MINUS || heap[from] === PLUS ? from + 1 : from;
    while (at < end && heap[at] === DIGIT_ZERO) at++;
    this.start = at;
    this.point = this.end = end;
    for (; at < end; at++) {
      if (heap[at] > DIGIT_NINE) return false;
      if (heap[at] === POINT) this.point = at;
    }
    return true;
  }
}

const [left, right] = [new Digits(), new Digits()];

function compareSizes(a: Digits, b: Digits): number {
  let order = a.point - a.start - (b.point - b.start);
  const places = Math.max(a.end - a.start, b.end - b.start);
  for (let place = 0; order === 0 && place < places; place++) order = a.at(place) - b.at(place);
  return order;
}

/** Compares two ordered values. Each is a double, NaN for text, and a cell that is empty if the double says all. */
export function compareOrdered(a: number, aCells: Cells, aRow: number, b: number, bCells: Cells, bRow: number): number {
  if (a < b || a > b) return a < b ? -1 : 1;
  if (a !== b) return Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || compareTexts(aCells, aRow, bCells, bRow);
  if (compareTexts(aCells, aRow, bCells, bRow) === 0) return 0;
  // A number too small for a double may have either sign.
  if (a === 0) return compare(exactly(aCells, aRow), exactly(bCells, bRow));
  return Math.sign(a) * compareSizes(left.read(a, aCells, aRow), right.read(b, bCells, bRow));
}

const exactly = (cells: Cells, row: number): Decimal => parseDecimal(cells.text(row) || '0');
