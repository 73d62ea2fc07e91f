// Shares a terminal's width among the columns of a table.

import { CUT_MARK } from '../../common/cut';
import type { ColumnLayout } from './column-layout';

export const COLUMN_GAP = 2;
/** How much of each text cell a layout promises to show. */
const TEXT = { ample: 25, fair: 12, scant: 6 };
const MIN_BAR = 10;
/** Past these, the parts of a row would lie too far apart to be read together. */
const MAX_PARTS = 3;
const MAX_ROWS_IN_PARTS = 200;

export interface Fit {
  width: number;
  /** How many columns, from the first, say which row it is. */
  keyCount: number;
  /** The index of a column that should start a part, if that costs nothing. */
  bestBreak?: number;
}

export interface MeasuredTable {
  columns: ColumnLayout[];
  rowCount: number;
  bar?: { column: number; width: number };
}

/** Some of a table's columns, printed for all its rows. */
export interface TablePart {
  columns: { index: number; layout: ColumnLayout }[];
  /** Zero where it has no bars. */
  barWidth: number;
  /** The index from which columns are left out, if any are. */
  leftOutFrom?: number;
}

const spanOf = (widths: number[]): number => widths.reduce((sum, width) => sum + width + COLUMN_GAP, -COLUMN_GAP);

export const wholeTable = ({ columns, bar }: MeasuredTable): TablePart => ({
  columns: columns.map((layout, index) => ({ index, layout })),
  barWidth: bar?.width ?? 0,
});

/** Takes from the widest while there is too little space, and gives what is over to the narrowest that want it. */
function shared(available: number, least: number[], wanted: number[]): number[] {
  const widths = least.map((width) => Math.min(width, available));
  while (spanOf(widths) > available && Math.max(...widths) > 1) widths[widths.indexOf(Math.max(...widths))]--;
  for (let spare = available - spanOf(widths); spare > 0; spare--) {
    const wanting = widths.map((width, i) => (width < wanted[i] ? width : Infinity));
    const narrowest = Math.min(...wanting);
    if (narrowest === Infinity) break;
    widths[wanting.indexOf(narrowest)]++;
  }
  return widths;
}

/** Gives each key its narrowest layout in all the parts, so that a row looks the same in each. */
function withKeysAlike(parts: TablePart[], keyCount: number): TablePart[] {
  const keys = parts[0].columns
    .slice(0, keyCount)
    .map((_, i) => parts.map(({ columns }) => columns[i]).sort((a, b) => a.layout.width - b.layout.width)[0]);
  return parts.map((part) => ({ ...part, columns: [...keys, ...part.columns.slice(keyCount)] }));
}

/**
 * Tries these in turn: to shorten bars, text and long fractions; to print a short table in parts, one under the other
 * and each with the keys; to cut text hard; and to leave out the last columns.
 */
export function fitTable({ columns, rowCount, bar }: MeasuredTable, { width, keyCount, bestBreak }: Fit): TablePart[] {
  const all = columns.map((_, index) => index);
  const barsOf = (indexes: number[]): number[] => (bar && indexes.includes(bar.column) ? [bar.width] : []);
  const leastOf = (indexes: number[], text: number): number[] => [
    ...indexes.map((index) => columns[index].widthShowing(text)),
    ...barsOf(indexes).map((barWidth) => Math.min(barWidth, MIN_BAR)),
  ];
  const fits = (indexes: number[], text: number, available = width): boolean =>
    spanOf(leastOf(indexes, text)) <= available;

  function partOf(indexes: number[], text: number, available = width): TablePart {
    const wanted = [...indexes.map((index) => columns[index].width), ...barsOf(indexes)];
    const widths = shared(available, leastOf(indexes, text), wanted);
    return {
      columns: indexes.map((index, i) => ({ index, layout: columns[index].narrowedTo(widths[i]) })),
      barWidth: widths[indexes.length] ?? 0,
    };
  }

  function inParts(text: number, breakAt?: number): TablePart[] | undefined {
    const keys = all.slice(0, keyCount);
    const parts = [[...keys]];
    for (const index of all.slice(keyCount)) {
      if (index === breakAt || !fits([...parts[parts.length - 1], index], text)) parts.push([...keys]);
      parts[parts.length - 1].push(index);
      if (parts.length > MAX_PARTS) return undefined;
    }
    if (!parts.every((part) => fits(part, text))) return undefined;
    return withKeysAlike(
      parts.map((part) => partOf(part, text)),
      keyCount,
    );
  }

  if (fits(all, TEXT.fair)) return [partOf(all, TEXT.fair)];
  if (rowCount <= MAX_ROWS_IN_PARTS) {
    const ways = [TEXT.ample, TEXT.fair].flatMap((text) => [inParts(text, bestBreak), inParts(text)]);
    const [fewestParts] = ways.filter((parts) => parts !== undefined).sort((a, b) => a.length - b.length);
    if (fewestParts) return fewestParts;
  }
  if (fits(all, TEXT.scant) || all.length === 1) return [partOf(all, TEXT.scant)];
  const available = width - COLUMN_GAP - CUT_MARK.length;
  let count = 1;
  while (fits(all.slice(0, count + 1), TEXT.fair, available)) count++;
  return [{ ...partOf(all.slice(0, count), TEXT.fair, available), leftOutFrom: count }];
}
