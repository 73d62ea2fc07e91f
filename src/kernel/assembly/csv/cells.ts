// Turns the index of rows.ts into columns.
import { NULL, TEXT } from '../../../common/cell-kinds';
import { BLANK_RUNS, CELL_BYTES, NO_BYTE } from '../../layout';
import {
  byteAt,
  CR,
  cellAt,
  cellEnd,
  cellKind,
  cellStart,
  setCell,
  setNull,
  setWord,
  VECTOR_BYTES,
  wordAt,
} from '../bytes';
import { isBare } from './bare';
import { isName, mayBeName, setNames } from './names';
import { delimiter, escaper, isBlank, quote, trims } from './rows';

const NO_BREAK_SPACE = 0xa0c2;
const BYTE_ORDER_MARK = 0xbfbbef;
const PROBE = memory.data(CELL_BYTES);

/** Where the next cell with doubled quotes is written out, or 0 to leave them doubled. */
let spare: usize = 0;

function holdsMark(start: usize, end: usize): bool {
  for (let at = start; at < end; at += VECTOR_BYTES) {
    const bytes = v128.load(at);
    const escapes = i8x16.eq(bytes, i8x16.splat(i8(escaper === NO_BYTE ? quote : escaper)));
    const marks = i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(i8(quote))), escapes));
    if (marks) return at + usize(ctz(marks)) < end;
  }
  return false;
}

function unquote(cell: usize, start: usize, end: usize): void {
  if (!spare || !holdsMark(start, end)) {
    setCell(cell, start, end, start < end ? TEXT : NULL);
    return;
  }
  let out = spare;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    // An escape before anything but a quote or itself is text, so that `C:\dir` survives.
    if (byte === quote || (byte === escaper && (byteAt(at + 1) === quote || byteAt(at + 1) === escaper))) at++;
    store<u8>(out++, byteAt(at));
  }
  setCell(cell, spare, out, TEXT);
  spare = out;
}

function tidyCell(cell: usize, rawStart: usize, rawEnd: usize): void {
  let start = rawStart;
  let end = rawEnd;
  if (end > start && byteAt(end - 1) === CR) end--;
  if (trims || delimiter === BLANK_RUNS) {
    while (start < end && isBlank(byteAt(start))) start++;
    while (start < end && isBlank(byteAt(end - 1))) end--;
  }
  if (start < end && byteAt(start) === quote) {
    unquote(cell, start + 1, end - 1);
    return;
  }
  while (trims && start < end) {
    if (isBlank(byteAt(start))) start++;
    else if (isBlank(byteAt(end - 1))) end--;
    else if (end - start > 1 && load<u16>(start) === NO_BREAK_SPACE) start += 2;
    else if (end - start > 1 && load<u16>(end - 2) === NO_BREAK_SPACE) end -= 2;
    else break;
  }
  setCell(cell, start, end, start < end ? TEXT : NULL);
}

function locateCell(cell: usize, entry: usize): void {
  const start = load<usize>(entry) + 1;
  const end = load<usize>(entry, 4);
  if (isBare(start, end)) setCell(cell, start, end, TEXT);
  else tidyCell(cell, start, end);
}

/** Extracts cells for as long as they are bare, and gives the row that it stopped at. */
function extractBare(rowEnds: usize, from: usize, rows: usize, offset: usize, cells: usize): usize {
  const lastRowEnd = rowEnds + (rows << 2);
  let rowEnd = rowEnds + (from << 2);
  for (let cell = cellAt(cells, from); rowEnd < lastRowEnd; cell += CELL_BYTES) {
    const entry = load<usize>(rowEnd) + offset;
    if (entry >= load<usize>(rowEnd, 4)) break;
    const start = load<usize>(entry) + 1;
    const end = load<usize>(entry, 4);
    if (!isBare(start, end)) break;
    setCell(cell, start, end, TEXT);
    rowEnd += 4;
  }
  return (rowEnd - rowEnds) >> 2;
}

/**
 * Fills `cells` with one column, null where a row is too short, and gives the end of what it used of `buffer`, which
 * must be as long as the text.
 */
export function extractColumn(rowEnds: usize, rows: usize, column: usize, cells: usize, buffer: usize): usize {
  spare = buffer;
  for (let row: usize = 0; row < rows; row++) {
    row = extractBare(rowEnds, row, rows, column << 2, cells);
    if (row === rows) break;
    const entry = wordAt(rowEnds, row) + (column << 2);
    if (entry < wordAt(rowEnds, row + 1)) tidyCell(cellAt(cells, row), load<usize>(entry) + 1, load<usize>(entry, 4));
    else setNull(cellAt(cells, row));
  }
  return spare;
}

/** The cells in a row. Blanks at the end of a line that is split on blanks start no cell. */
export function rowWidth(rowEnds: usize, row: usize): usize {
  const last = wordAt(rowEnds, row + 1);
  const width = (last - wordAt(rowEnds, row)) >> 2;
  if (delimiter !== BLANK_RUNS || width === 1) return width;
  const end = load<usize>(last);
  return width - usize(isBlank(byteAt(end - (byteAt(end - 1) === CR ? 2 : 1))));
}

/** Fills `cells` with the cells of one row. */
export function extractRow(rowEnds: usize, row: usize, cells: usize, buffer: usize): void {
  spare = buffer;
  const width = rowWidth(rowEnds, row);
  for (let i: usize = 0; i < width; i++) locateCell(cellAt(cells, i), wordAt(rowEnds, row) + (i << 2));
}

function isEmptyRow(first: usize, last: usize): bool {
  for (let entry = first; entry < last; entry += 4) {
    tidyCell(PROBE, load<usize>(entry) + 1, load<usize>(entry, 4));
    if (cellKind(PROBE) !== NULL) return false;
  }
  return true;
}

function holdsName(entry: usize): bool {
  locateCell(PROBE, entry);
  return isName(cellStart(PROBE), cellEnd(PROBE));
}

function isOdd(first: usize, last: usize): bool {
  const head = load<u32>(load<usize>(first) + 1);
  if ((head & 0xffffff) === BYTE_ORDER_MARK || (head & 0xff) === 0) return true;
  if (isEmptyRow(first, last)) return true;
  return holdsName(first) && holdsName(last - 4);
}

/** Passes rows for as long as their width and a bare first cell unlike the header's names show them to be data. */
function surveyPlain(rowEnds: usize, from: usize, rows: usize, minWidth: usize, maxWidth: usize, lines: usize): usize {
  const lastRowEnd = rowEnds + (rows << 2);
  let rowEnd = rowEnds + (from << 2);
  for (let line = cellAt(lines, from); rowEnd < lastRowEnd; line += CELL_BYTES) {
    const first = load<usize>(rowEnd);
    const last = load<usize>(rowEnd, 4);
    const start = load<usize>(first) + 1;
    const firstEnd = load<usize>(first, 4);
    if (((last - first) >> 2) - minWidth > maxWidth - minWidth) break;
    if (!isBare(start, firstEnd)) break;
    if (mayBeName(start, firstEnd)) break;
    const end = load<usize>(last);
    setCell(line, start, end - usize(byteAt(end - 1) === CR), TEXT);
    rowEnd += 4;
  }
  return (rowEnd - rowEnds) >> 2;
}

/**
 * Fills `lines` with each row's text, and lists the rows that need a closer look: those of another width, empty ones,
 * those that start with `watched`, a NUL or a byte-order mark, and those with one of the `names` at both ends.
 */
export function surveyRows(
  rowEnds: usize,
  rows: usize,
  minWidth: usize,
  maxWidth: usize,
  names: usize,
  nameCount: usize,
  watched: i32,
  lines: usize,
  odd: usize,
): usize {
  const splitsOnBlanks = delimiter === BLANK_RUNS;
  setNames(names, nameCount);
  let count: usize = 0;
  spare = 0;
  for (let row: usize = 0; row < rows; row++) {
    if (watched === NO_BYTE && !splitsOnBlanks) row = surveyPlain(rowEnds, row, rows, minWidth, maxWidth, lines);
    if (row === rows) break;
    const first = wordAt(rowEnds, row);
    const last = wordAt(rowEnds, row + 1);
    const start = load<usize>(first) + 1;
    const end = load<usize>(last);
    setCell(cellAt(lines, row), start, end - usize(i32(byteAt(end - 1) === CR) & i32(end > start)), TEXT);
    const width = splitsOnBlanks ? rowWidth(rowEnds, row) : (last - first) >> 2;
    if (width - minWidth <= maxWidth - minWidth && byteAt(start) !== watched) {
      const firstEnd = load<usize>(first, 4);
      const plainlyData = isBare(start, firstEnd) && !isName(start, firstEnd);
      if (plainlyData || !isOdd(first, first + (width << 2))) continue;
    }
    setWord(odd, count++, row);
  }
  return count;
}
