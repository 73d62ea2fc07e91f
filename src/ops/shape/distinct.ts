import type { RecordBatch } from '../../common/records';
import { ByteBuilder } from '../../common/records';
import type { SpillStore } from '../../common/spill-store';
import type { ResultTable } from '../../common/table';
import { Cells } from '../../kernel/cells';
import { KeyTable } from '../../kernel/key-table';
import { ENCODED } from '../../kernel/layout';
import { Region } from '../../kernel/region';
import { rolledUpKeysOf } from './find-column';
import type { SetKey, SetMember } from './row-sets';
import { placeMembers, setGroupKey } from './row-sets';
import { BatchBuilder, HeldRows, RowCursor } from './rows';

/**
 * Drops each row that repeats an earlier one in these columns. Rows stream for as long as the different ones fit in
 * memory. Any others are sorted, and come at the end.
 */
export async function* distinctRows(
  table: ResultTable,
  setKey: SetKey,
  spillStore: SpillStore,
): AsyncGenerator<RecordBatch> {
  const { columns } = table;
  const seen = new KeyTable(Math.floor(Math.random() * 2 ** 30));
  const [spans, buffer] = [new Cells(), new Region()];
  const [key, keys, output] = [new ByteBuilder(), new ByteBuilder(), new BatchBuilder()];
  const row = new RowCursor(columns.length);
  const rolledUp = rolledUpKeysOf(columns);
  const later = new HeldRows(spillStore);
  let isFull = false;
  for await (const { bytes, rows } of table.batches) {
    const ends = [0];
    row.open(bytes);
    for (let i = 0; i < rows; i++) {
      // Rows of subtotals all stay, and stand for no other.
      setGroupKey(key, row.next(), rolledUp(row) > 0 ? { columns: [...columns.keys()] } : setKey);
      keys.append(key.bytes, 0, key.length);
      ends.push(keys.length);
    }
    const start = buffer.copy(keys.take());
    spans.reserve(rows);
    for (let i = 0; i < rows; i++) spans.set(i, ENCODED, start + ends[i], start + ends[i + 1]);

    isFull ||= seen.bytes > spillStore.workingBytes;
    let next = seen.size;
    const ids = isFull ? seen.find(spans, rows) : seen.intern(spans, rows);
    row.open(bytes);
    for (let i = 0; i < rows; i++) {
      row.next();
      if (ids[i] !== next) continue;
      if (!isFull) next++;
      row.copyTo(output);
      output.endRow();
    }
    if (isFull) later.hold(output.takeBatch());
    else if (output.rows > 0) yield output.takeBatch();
  }
  const isKept = ({ row: member, index }: SetMember): boolean => index === 0 || rolledUp(member) > 0;
  if (isFull)
    yield* placeMembers({ columns, batches: later.release() }, setKey, spillStore, (member) =>
      isKept(member) ? member.ordinal : undefined,
    );
  seen.release();
  buffer.release();
}
