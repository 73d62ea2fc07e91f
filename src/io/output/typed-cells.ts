// What the formats with types make of a cell.

import { JSON_TEXT, LIST, LONG_LIST, NUMBER, TEXT } from '../../common/cell-kinds';
import { compare, isPlainNumber, parseDecimal } from '../../common/decimal';
import type { CellCursor, LongListReader } from '../../common/records';
import type { ResultColumn } from '../../common/table';
import { jsonStyle } from './cell-style';

const listAsJson = jsonStyle(false).list;

/** As in JSON, text from a format without types is a number where it looks like one, unless it is a key. */
export const isNumberCell = (kind: number, text: string, { role, wasKey, type }: ResultColumn): boolean =>
  kind === NUMBER || (kind === TEXT && role !== 'key' && !wasKey && type !== 'text' && isPlainNumber(text));

export const isBooleanCell = (kind: number, text: string): boolean =>
  kind === JSON_TEXT && (text === 'true' || text === 'false');

export const isListCell = (kind: number): boolean => kind === LIST || kind === LONG_LIST;

/** Whether a number comes back from its nearest double with the same value. */
export const fitsDouble = (text: string): boolean =>
  (text.length <= 15 && !/e/i.test(text)) ||
  (Number.isFinite(Number(text)) && compare(parseDecimal(String(Number(text))), parseDecimal(text)) === 0);

/** A cell's text, with a list as JSON. */
export const plainTextOf = (cell: CellCursor, readLongList: LongListReader): string =>
  isListCell(cell.kind) ? Array.from(listAsJson(cell.pieces(readLongList)), String).join('') : cell.text();
