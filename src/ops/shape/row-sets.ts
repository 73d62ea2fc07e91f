// Finds the rows that agree in some keys. It sorts them, so memory is bounded however many there are.

import { JSON_TEXT, NULL, TEXT, TOTAL } from '../../common/cell-kinds';
import { canonicalJson } from '../../common/json-text';
import { isPauseDueAfterRow, pause } from '../../common/pacing';
import { ByteBuilder, type RecordBatch } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultColumn, ResultTable } from '../../common/table';
import type { Rows } from './rows';
import { BatchBuilder, forEachRow, RowCursor } from './rows';
import { compareKeys, type EntryCursor, entryEnd, keyEnd, keyStart } from './sort/entries';
import { Sorter } from './sort/sorter';

export const ORDINAL_BYTES = 6;

/** The columns that rows must agree in. */
export interface SetKey {
  columns: readonly number[];
  /** Set for the cells of records, which unlike keys have not been put in Unicode NFC. */
  normalises?: boolean;
}

/** A row, and where it stands among those with the same keys. Ordinals count the rows of the table. */
export interface SetMember {
  row: RowCursor;
  ordinal: number;
  firstOrdinal: number;
  /** How many rows of its set came before it. */
  index: number;
}

export function writeOrdinal(target: ByteBuilder, ordinal: number): void {
  target.reserve(ORDINAL_BYTES);
  target.length = target.bytes.writeUIntBE(ordinal, target.length, ORDINAL_BYTES);
}

function isAsciiSpan(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 0x7f) return false;
  return true;
}

/** Sets `key` to bytes that are the same for two rows exactly when these cells would make one key. */
export function setGroupKey(key: ByteBuilder, row: RowCursor, { columns, normalises }: SetKey): void {
  key.length = 0;
  for (const column of columns) {
    const { kind, bytes, start, end } = row.cell(column);
    // JSON's 1 and "1" are one key, and so are all spellings of an object.
    if (kind === JSON_TEXT) key.textCell(TEXT, canonicalJson(bytes.toString('utf8', start, end)));
    else if (normalises && kind < JSON_TEXT && !isAsciiSpan(bytes, start, end))
      key.textCell(TEXT, bytes.toString('utf8', start, end).normalize('NFC'));
    else key.cell(kind === NULL || kind === TOTAL ? kind : TEXT, bytes, start, end);
  }
}

/** Makes a test of whether a row is the first, or differs in these columns from the one that it was last given. */
export function setStartsOf(setKey: SetKey): (row: RowCursor) => boolean {
  let [key, last] = [new ByteBuilder(), new ByteBuilder()];
  let isFirst = true;
  return (row) => {
    setGroupKey(key, row, setKey);
    const isNew = isFirst || key.length !== last.length || compareKeys(key.bytes, 0, key.length, last.bytes, 0) !== 0;
    [key, last, isFirst] = [last, key, false];
    return isNew;
  };
}

/** Stands for a row's place while the rows are in another order. No flag can name it. */
export const ORDINAL_COLUMN: ResultColumn = { name: '', role: 'aggregate', rounds: false, isHidden: true };

/** Brings the rows of each set together, with their places in one more column. */
export async function* gatherSets(
  table: ResultTable,
  setKey: SetKey,
  spillStore: SpillStore,
): AsyncGenerator<RecordBatch> {
  const sorter = new Sorter(spillStore);
  const [key, payload] = [new ByteBuilder(), new ByteBuilder()];
  let ordinal = 0;
  await forEachRow(table, (row) => {
    setGroupKey(key, row, setKey);
    payload.length = 0;
    row.copyTo(payload);
    payload.cellHead(TEXT, ORDINAL_BYTES);
    writeOrdinal(payload, ordinal++);
    sorter.add(key, payload.bytes, 0, payload.length);
  });
  yield* rowsOf(await sorter.finish());
}

/** Undoes `gatherSets`, but for its column. */
export async function* scatterSets(table: ResultTable, spillStore: SpillStore): AsyncGenerator<RecordBatch> {
  const sorter = new Sorter(spillStore);
  const key = new ByteBuilder();
  const places = table.columns.lastIndexOf(ORDINAL_COLUMN);
  await forEachRow(table, (row) => {
    key.length = 0;
    row.copyTo(key, places, places + 1);
    sorter.add(key, row.bytes, row.start, row.end);
  });
  yield* rowsOf(await sorter.finish());
}

/** Visits the rows a set at a time, and those of one set in their order. */
export async function forEachMember(
  table: Rows,
  setKey: SetKey,
  spillStore: SpillStore,
  visit: (member: SetMember) => void,
): Promise<void> {
  const sorter = new Sorter(spillStore);
  const key = new ByteBuilder();
  const payload = new ByteBuilder();
  let ordinal = 0;
  await forEachRow(table, (row) => {
    setGroupKey(key, row, setKey);
    payload.length = 0;
    writeOrdinal(payload, ordinal++);
    row.copyTo(payload);
    sorter.add(key, payload.bytes, 0, payload.length);
  });

  const member = { row: new RowCursor(table.columns.length), ordinal: 0, firstOrdinal: -1, index: 0 };
  for (const sorted = await sorter.finish(); sorted.next(); member.index++) {
    const { bytes, entry } = sorted;
    const end = keyEnd(bytes, entry);
    member.ordinal = bytes.readUIntBE(end, ORDINAL_BYTES);
    if (member.firstOrdinal < 0 || compareKeys(bytes, keyStart(entry), end, key.bytes, 0) !== 0) {
      key.length = 0;
      key.append(bytes, keyStart(entry), end);
      member.firstOrdinal = member.ordinal;
      member.index = 0;
    }
    member.row.open(bytes, end + ORDINAL_BYTES).next();
    visit(member);
    if (isPauseDueAfterRow()) await pause();
  }
}

/** Orders the rows by the number that `placeOf` gives each, and leaves out those for which it gives none. */
export async function* placeMembers(
  table: Rows,
  setKey: SetKey,
  spillStore: SpillStore,
  placeOf: (member: SetMember) => number | undefined,
): AsyncGenerator<RecordBatch> {
  const sorter = new Sorter(spillStore);
  const key = new ByteBuilder();
  await forEachMember(table, setKey, spillStore, (member) => {
    const place = placeOf(member);
    if (place === undefined) return;
    key.length = 0;
    writeOrdinal(key, place);
    sorter.add(key, member.row.bytes, member.row.start, member.row.end);
  });
  yield* rowsOf(await sorter.finish());
}

/** Batches entries whose payloads are rows. */
export function* rowsOf(entries: EntryCursor, keeps: () => boolean = () => true): Generator<RecordBatch> {
  const output = new BatchBuilder();
  while (entries.next()) {
    if (!keeps()) continue;
    const { bytes, entry } = entries;
    output.append(bytes, keyEnd(bytes, entry), entryEnd(bytes, entry));
    if (output.endRow()) yield output.takeBatch();
  }
  if (output.rows > 0) yield output.takeBatch();
}
