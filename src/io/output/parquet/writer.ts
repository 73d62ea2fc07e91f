import type { SchemaElement } from 'hyparquet-writer';
import { NULL } from '../../../common/cell-kinds';
import { expectToFit } from '../../../common/memory-account';
import { nativeImport } from '../../../common/native-import';
import type { RecordBatch } from '../../../common/records';
import { CellCursor } from '../../../common/records';
import type { Stored } from '../../../common/spill-store';
import { fetchEach } from '../../../common/spill-store';
import type { Emit, FormatWriter, WriteContext } from '../format';
import { isListCell, plainTextOf } from '../typed-cells';
import type { StoredType } from './column-type';
import { TypeSurvey } from './column-type';

/** Of encoded cells. They take some ten times as much while they are JavaScript values. */
const GROUP_BYTES = 1 << 20;
const VALUE_GROWTH = 10;
/** In Thrift's compact encoding. */
const NO_ROWS_AND_NO_GROUPS = Buffer.from([0x16, 0, 0x19, 0]);
const NO_STRUCTS = 0x0c;

interface StoredColumn extends StoredType {
  name: string;
  isList: boolean;
}

function elementsOf({ name, isList, element }: StoredColumn): SchemaElement[] {
  if (!isList) return [{ name, repetition_type: 'OPTIONAL', ...element }];
  return [
    { name, repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', repetition_type: 'OPTIONAL', ...element },
  ];
}

/** The library gives an empty list of row groups no type, where Arrow's reader insists on structs. */
function mendEmptyFooter({ buffer, byteOffset, length }: Uint8Array): void {
  const footer = Buffer.from(buffer, byteOffset, length);
  const at = footer.lastIndexOf(NO_ROWS_AND_NO_GROUPS);
  if (at >= 0) footer[at + NO_ROWS_AND_NO_GROUPS.length - 1] = NO_STRUCTS;
}

/** The rows wait in the spill store, since all parts share a schema and the last row may change it. */
export async function parquetWriter({ shape, spillStore, readLongList }: WriteContext): Promise<FormatWriter> {
  const { ByteWriter, ParquetWriter } = await nativeImport<typeof import('hyparquet-writer')>('hyparquet-writer');
  const surveys = shape.columns.map((column) => new TypeSurvey(column));

  function* cellsIn(list: CellCursor): Iterable<CellCursor> {
    let bytes = 0;
    for (const piece of list.pieces(readLongList)) {
      bytes += piece.length;
      expectToFit(spillStore, bytes * VALUE_GROWTH, 'a list in Parquet');
      for (const cursor = new CellCursor(piece); !cursor.done; ) yield cursor.next();
    }
  }

  function survey({ bytes }: RecordBatch): void {
    for (const cursor = new CellCursor(bytes); !cursor.done; ) {
      for (const column of surveys) {
        const isList = isListCell(cursor.next().kind);
        column.hasLists ||= isList;
        column.hasScalars ||= !isList && cursor.kind !== NULL;
        if (!isList) column.add(cursor);
        else for (const element of cellsIn(cursor)) column.add(element);
      }
    }
  }

  function convert(cell: CellCursor, column: StoredColumn, isList: boolean): unknown {
    if (cell.kind === NULL) return null;
    if (!isList) return column.convert(plainTextOf(cell, readLongList));
    return Array.from(cellsIn(cell), (element) => convert(element, column, false));
  }

  async function writeFile(waiting: Stored[], emit: Emit): Promise<void> {
    const columns = surveys.map(({ type, hasLists, hasScalars }, i) => ({
      ...type,
      name: shape.columns[i].name,
      isList: hasLists && !hasScalars,
    }));
    const writer = new ByteWriter();
    const schema = [{ name: 'schema', num_children: columns.length }, ...columns.flatMap(elementsOf)];
    const file = new ParquetWriter({ writer, schema, createdBy: 'kvagg' });
    const values = columns.map((): unknown[] => []);
    let bytes = 0;

    async function send(): Promise<void> {
      await emit(writer.getBytes());
      writer.index = 0;
    }

    async function endGroup(): Promise<void> {
      const columnData = columns.map(({ name }, i) => ({ name, data: values[i].splice(0) }));
      if (bytes > 0) await file.write({ columnData, rowGroupSize: columnData[0].data.length });
      bytes = 0;
      await send();
    }

    // A group ends by its rows alone, so that the file is the same however they were batched.
    for (const piece of fetchEach(spillStore, waiting)) {
      for (const cursor = new CellCursor(piece); !cursor.done; ) {
        for (const [i, column] of columns.entries()) {
          const value = convert(cursor.next(), column, column.isList);
          values[i].push(value);
          bytes += 1 + (isListCell(cursor.kind) ? (value as string | unknown[]).length : cursor.end - cursor.start);
        }
        if (bytes >= GROUP_BYTES) await endGroup();
      }
    }
    await endGroup();
    await file.finish();
    if (waiting.length === 0) mendEmptyFooter(writer.getBytes());
    await send();
  }

  return {
    openPart(emit) {
      const waiting: Stored[] = [];
      return {
        write(batch) {
          survey(batch);
          waiting.push(spillStore.put(batch.bytes));
        },
        end: () => writeFile(waiting, emit),
      };
    },
  };
}
