import type { Output, Word } from './word';

export interface TimeKernel {
  parseTimes(
    cells: Word,
    rows: Word,
    readsIso: boolean,
    readsEpochs: boolean,
    formatSteps: Word,
    times: Word,
    undecided: Word,
  ): Word;
  compareTimes(outcomes: Word, left: Word, right: Word, rightStride: Word, rows: Word, out: Word): void;
  subtractTimes(later: Word, earlier: Word, rows: Word, out: Word, undecided: Word): void;
  printTimes(values: Word, rows: Word, places: Word, isUtc: boolean, cells: Word, buffer: Word): Word;
  unwrapNanoseconds(values: Word, rows: Word): void;
  toOwnClocks(cells: Word, times: Word, rows: Word): void;
  keepExtremeTimes(
    ids: Word,
    rows: Word,
    cells: Word,
    times: Word,
    areSaved: boolean,
    direction: number,
    winners: Word,
    winnerTimes: Word,
    capacities: Word,
    buffer: Word,
    left: Word,
  ): Word;
  timesLeft: Output;
}
