import type { Output, Word } from './word';

export interface CsvKernel {
  extractColumn(rowEnds: Word, rows: Word, column: Word, cells: Word, buffer: Word): Word;
  extractRow(rowEnds: Word, row: Word, cells: Word, buffer: Word): void;
  rowWidth(rowEnds: Word, row: Word): Word;
  surveyRows(
    rowEnds: Word,
    rows: Word,
    minWidth: Word,
    maxWidth: Word,
    names: Word,
    nameCount: Word,
    watched: Word,
    lines: Word,
    odd: Word,
  ): Word;

  faultAt: Output;
  indexRows(start: Word, end: Word, entries: Word, entriesEnd: Word, rowEnds: Word, quotedRows: Word): Word;
  lastSeparator: Output;
  overflowed: Output;
  quotedLineEnds: Output;
  setDialect(delimiter: Word, quote: Word, escaper: Word, trims: boolean): void;
  strayQuotes: Output;

  findSwallowingRow(lines: Word, from: Word, rows: Word, separator: Word, width: Word): Word;
}
