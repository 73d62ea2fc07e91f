import type { Output, Word } from './word';

export interface CellKernel {
  countLines(start: Word, end: Word): Word;
  endOfTables(): Word;

  copyCells(from: Word, count: Word, to: Word, buffer: Word): void;
  findUnnormalised(cells: Word, rows: Word, found: Word): Word;
  gatherCells(from: Word, rows: Word, count: Word, to: Word): void;
  gatherItems(from: Word, stride: Word, size: Word, indexes: Word, count: Word, to: Word): void;
  kindsOf(cells: Word, rows: Word): Word;
  nullify(cells: Word, rows: Word, token: Word, length: Word): void;
  totalLength(cells: Word, rows: Word): Word;

  countCharacters(start: Word, end: Word): Word;
  decodeCodePage(start: Word, end: Word, table: Word, buffer: Word, bufferEnd: Word): Word;
  skipCharacters(start: Word, end: Word, count: Word): Word;

  renderedFrom: Output;
  renderedTo: Output;
  renderRows(records: Word, rows: Word, templates: Word, width: Word, special: Word, buffer: Word): Word;
}
