import type { Output, Word } from './word';

export interface TimeKernel {
  parseTimes(cells: Word, rows: Word, readsEpochs: Word, times: Word, undecided: Word): Word;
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
