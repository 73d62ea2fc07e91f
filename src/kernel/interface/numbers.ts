import type { Output, Word } from './word';

export interface NumberKernel {
  convertUnits(cells: Word, listed: Word, count: Word, units: Word, buffer: Word): Word;
  unitsLeft: Output;
  ungroupNumbers(
    from: Word,
    rows: Word,
    kinds: Word,
    groupMark: Word,
    decimalMark: Word,
    to: Word,
    buffer: Word,
    undecided: Word,
  ): Word;

  parseNumbers(
    cells: Word,
    rows: Word,
    fixed: Word,
    doubles: Word,
    statuses: Word,
    wanted: Word,
    undecided: Word,
  ): Word;
  parseListedNumbers(
    cells: Word,
    listed: Word,
    fixed: Word,
    doubles: Word,
    statuses: Word,
    wanted: Word,
    undecided: Word,
  ): Word;
  numbersFromDoubles(
    values: Word,
    cells: Word,
    rows: Word,
    fixed: Word,
    doubles: Word,
    statuses: Word,
    undecided: Word,
  ): Word;
  boundPrintedDoubles(values: Word, rows: Word): Word;
  printDoubles(values: Word, rows: Word, mayHaveExponent: boolean, cells: Word, buffer: Word): Word;
  printScaled(values: Word, rows: Word, places: Word, cells: Word, buffer: Word): Word;
  allHave(statuses: Word, bits: Word, rows: Word): Word;
  findContenders(
    best: Word,
    direction: number,
    ids: Word,
    doubles: Word,
    statuses: Word,
    rows: Word,
    found: Word,
  ): Word;
  keepNumbers(rows: Word, count: Word, fixed: Word, doubles: Word, statuses: Word): void;
  multiplyNumbers(
    left: Word,
    leftStatuses: Word,
    right: Word,
    rightStatuses: Word,
    rows: Word,
    products: Word,
    statuses: Word,
    undecided: Word,
  ): Word;

  addToTerms(
    heads: Word,
    terms: Word,
    used: Word,
    counts: Word,
    stride: Word,
    ids: Word,
    fixed: Word,
    statuses: Word,
    rows: Word,
  ): Word;
  holdsScaled(statuses: Word, rows: Word): Word;

  differenceFrom(exact: Word, status: Word, origin: Word): number;
  findTails(fixed: Word, statuses: Word, rows: Word, tails: Word, undecided: Word): Word;
  selectRank(values: Word, count: Word, rank: Word): number;

  addMoment(moments: Word, x: number, y: number): void;
  addToMoments(
    first: Word,
    stride: Word,
    ids: Word,
    xs: Word,
    ys: Word,
    statuses: Word,
    otherStatuses: Word,
    rows: Word,
  ): Word;

  addToCounts(counts: Word, stride: Word, ids: Word, truths: Word, rows: Word): void;
  addToSums(sums: Word, stride: Word, ids: Word, fixed: Word, statuses: Word, from: Word, rows: Word): Word;
  areSums(saved: Word, count: Word): Word;
  formatSums(sums: Word, stride: Word, ids: Word, count: Word, cells: Word, buffer: Word): void;
  mergeSums(sums: Word, stride: Word, ids: Word, saved: Word, from: Word, rows: Word): Word;
  quickMean(sum: Word): number;
}
