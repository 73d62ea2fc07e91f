import type { Word } from './word';

/** Each loop sets a row's byte in `undecided` where it cannot give that row's result. */
export interface VectorKernel {
  loadDecimals(exact: Word, statuses: Word, needed: Word, rows: Word, out: Word, undecided: Word): void;
  decimalsOfDoubles(values: Word, rows: Word, out: Word, undecided: Word): void;
  computeDecimals(op: Word, left: Word, right: Word, doubtsLoneNull: boolean, rows: Word, undecided: Word): void;
  roundDecimals(decimals: Word, places: Word, rows: Word, undecided: Word): void;
  printDecimals(decimals: Word, rows: Word, cells: Word, buffer: Word): Word;
  doublesOfDecimals(decimals: Word, isNear: boolean, rows: Word, out: Word, statuses: Word, undecided: Word): void;
  loadNumbers(doubles: Word, statuses: Word, needed: Word, rows: Word, out: Word, undecided: Word): void;
  computeExactly(op: Word, left: Word, right: Word, rows: Word, out: Word, undecided: Word): void;
  computeInDoubles(op: Word, left: Word, right: Word, rows: Word, out: Word, undecided: Word): void;
  roundNumbers(values: Word, power: number, rows: Word, out: Word, undecided: Word): void;
  compareNumbers(outcomes: Word, left: Word, right: Word, rows: Word, out: Word): void;
  doubtTies(left: Word, right: Word, statuses: Word, rows: Word, undecided: Word): void;
  doubtFirstLoneNull(left: Word, right: Word, rows: Word, undecided: Word): void;
  chooseNumbers(truths: Word, ifTrue: Word, ifFalse: Word, rows: Word, out: Word): void;

  loadBooleans(cells: Word, nullTruth: Word, rows: Word, out: Word, undecided: Word): void;
  combineTruths(table: Word, left: Word, right: Word, rows: Word, out: Word): void;
  selectRows(truths: Word, rows: Word, selection: Word): Word;

  areAscii(cells: Word, rows: Word): Word;
  compareText(outcomes: Word, cells: Word, text: Word, length: Word, rows: Word, out: Word, undecided: Word): void;
  searchText(op: Word, cells: Word, needle: Word, length: Word, rows: Word, out: Word, undecided: Word): void;
  measureText(cells: Word, rows: Word, out: Word, undecided: Word): void;
  sliceText(cells: Word, from: Word, to: Word, rows: Word, out: Word, undecided: Word): void;
  splitCells(
    texts: Word,
    from: Word,
    to: Word,
    separator: Word,
    length: Word,
    maxPieces: Word,
    pieces: Word,
    owners: Word,
  ): Word;
  chooseCells(truths: Word, ifTrue: Word, ifFalse: Word, rows: Word, out: Word): void;
}
