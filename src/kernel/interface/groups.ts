import type { Output, Word } from './word';

export interface GroupKernel {
  encodeRows(
    columns: Word,
    width: Word,
    rows: Word,
    asKeys: boolean,
    gap: Word,
    buffer: Word,
    bufferEnd: Word,
    spans: Word,
  ): Word;
  kindsSeen: Output;

  areKeys(spans: Word, count: Word, width: Word): Word;
  findKeys(table: Word, known: Word, cells: Word, rows: Word, ids: Word): void;
  hashCells(cells: Word, rows: Word, seed: Word, hashes: Word): Word;
  internKeys(table: Word, known: Word, cells: Word, from: Word, rows: Word, ids: Word, firstRows: Word): Word;
  locateKeys(bytes: Word, ends: Word, ids: Word, count: Word, cells: Word): void;
  packCells(cells: Word, count: Word, lengths: Word, to: Word): void;
  rehashKeys(slots: Word, mask: Word, hashes: Word, count: Word): void;
  unpackCells(lengths: Word, count: Word, from: Word, end: Word, cells: Word): Word;

  arrangeByOwner(owners: Word, count: Word, places: Word, values: Word, size: Word, to: Word): void;
  findStarts(owners: Word, count: Word, groups: Word, starts: Word): void;
  gatherByOwner(groups: Word, count: Word, starts: Word, arranged: Word, size: Word, to: Word): void;
  prefixOwners(spans: Word, count: Word, owners: Word): void;

  sortByPlace(places: Word, count: Word, partitions: Word, starts: Word, ids: Word): void;
  topBits(hashes: Word, count: Word, bits: Word, places: Word): void;

  headRows(spans: Word, count: Word, ranks: Word, ids: Word): void;
  mergedRows: Output;
  mergeRuns(cursors: Word, runs: Word, keepsHeads: boolean, buffer: Word, bufferEnd: Word): Word;
}
