import type { Output, Word } from './word';

export interface JsonKernel {
  setJsonFields(columns: Word, count: Word, keyCache: Word): void;

  findEscapedJson(cells: Word, rows: Word, orObject: boolean, found: Word): Word;

  forgetGuesses(): void;
  jsonFaultAt: Output;
  jsonLinesEnd: Output;
  jsonTooDeep: Output;
  scanJsonLines(start: Word, end: Word, root: Word, lines: Word, maxRows: Word): Word;
  scanJsonValue(at: Word, root: Word, row: Word): Word;
  skipJsonValue(at: Word): Word;

  faultyCells: Output;
  presentCells: Output;
  finishJsonColumn(cells: Word, rows: Word, absentKind: Word, buffer: Word): Word;
  unescapedCells: Output;
}
