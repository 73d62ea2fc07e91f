import type { Output, Word } from './word';

export interface LogKernel {
  logLinesEnd: Output;
  logWidth: Output;
  logfmtFrom: Output;
  logfmtTo: Output;
  translateLogfmt(start: Word, limit: Word, end: Word, lines: Word, firstRow: Word, maxRows: Word, buffer: Word): Word;
  scanLog(format: Word, start: Word, end: Word, lines: Word, maxRows: Word, columns: Word, width: Word): Word;
  setSyslogContext(year: Word, latestDate: Word, latestSecond: Word, priorityNames: Word, buffer: Word): void;
}
