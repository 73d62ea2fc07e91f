import { LIST, LONG_LIST, NULL, NUMBER, TEXT, TOTAL } from '../../../src/common/cell-kinds';
import { ByteBuilder, CellCursor, type RecordBatch } from '../../../src/common/records';
import type { SpillStore } from '../../../src/common/spill-store';
import type { ResultColumn } from '../../../src/common/table';
import { checkShaping, type Shaping, shapeTable } from '../../../src/ops/shape';

/** A string is TEXT; `digits` is a NUMBER spelt just so; `pieces` is a LONG_LIST. */
export type Cell = null | string | number | { digits: string } | { pieces: Cell[][] } | Cell[] | typeof total;
export const total = Symbol('total');

function encode(cells: Cell[], output = new ByteBuilder()): Buffer {
  for (const cell of cells) {
    if (cell === null || cell === total) output.cellHead(cell === null ? NULL : TOTAL, 0);
    else if (typeof cell !== 'object') output.textCell(typeof cell === 'number' ? NUMBER : TEXT, String(cell));
    else if (Array.isArray(cell)) output.cell(LIST, encode(cell));
    else if ('digits' in cell) output.textCell(NUMBER, cell.digits);
    else output.textCell(LONG_LIST, JSON.stringify(cell.pieces));
  }
  return output.take();
}

const readLongList = (reference: Buffer): Buffer[] =>
  JSON.parse(String(reference)).map((piece: Cell[]) => encode(piece));

function decode(bytes: Buffer): string[] {
  const texts: string[] = [];
  for (const cell = new CellCursor(bytes); !cell.done; ) {
    const { kind } = cell.next();
    if (kind !== LIST && kind !== LONG_LIST) texts.push(kind === NULL ? '-' : cell.text());
    else texts.push(`[${[...cell.pieces(readLongList)].flatMap(decode).join(' ')}]`);
  }
  return texts;
}

/** Reads `a,b|count,sum_v` as two keys and two aggregates, of which all but counts round. */
export function columnsOf(header: string): ResultColumn[] {
  const [keys, aggregates] = header.split('|').map((names) => (names ? names.split(',') : []));
  return [
    ...keys.map((name) => ({ name, role: 'key' as const, rounds: false })),
    ...aggregates.map((name) => ({ name, role: 'aggregate' as const, rounds: name !== 'count' })),
  ];
}

export const shapingOf = (flags: Partial<Shaping>): Shaping => ({
  sort: [],
  share: [],
  pivot: false,
  totals: false,
  ...flags,
});

export const sortBy = (...columns: string[]): Shaping['sort'] =>
  columns.map((column) => ({ column: column.replace(':desc', ''), descending: column.endsWith(':desc') }));

/** Shapes rows, fed two at a time through one reused buffer. Lines start with the header, and show null as `-`. */
export async function run(header: string, rows: Cell[][], flags: Partial<Shaping>, workingBytes = 1 << 26) {
  const stored: Buffer[] = [];
  const spillStore: SpillStore = {
    workingBytes,
    put: (bytes) => ({ place: stored.push(Buffer.from(bytes)) - 1, offset: 0, length: bytes.length }),
    fetch: ({ place, length }, target = Buffer.alloc(length)) =>
      target.subarray(0, stored[place as number].copy(target)),
  };
  let batchesRead = 0;
  async function* batches(): AsyncGenerator<RecordBatch> {
    const reused = new ByteBuilder();
    for (let i = 0; i < rows.length; i += 2) {
      const pair = rows.slice(i, i + 2);
      batchesRead++;
      yield { bytes: encode(pair.flat(), reused), rows: pair.length };
    }
  }

  const columns = columnsOf(header);
  checkShaping(columns, shapingOf(flags));
  const table = await shapeTable({ columns, batches: batches() }, shapingOf(flags), {
    spillStore,
    readLongList,
    writeList: (pieces, out) => out.cell(LIST, Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)))),
    valueFormat: { nulls: [], verbatim: false },
    note() {},
  });
  const width = table.columns.length;
  const lines = [table.columns.map(({ name }) => name).join()];
  for await (const batch of table.batches) {
    const cells = decode(batch.bytes);
    if (cells.length !== batch.rows * width) throw new Error(`${cells.length} cells in ${batch.rows} rows of ${width}`);
    for (let i = 0; i < cells.length; i += width) lines.push(cells.slice(i, i + width).join());
  }
  return { lines, batchesRead, piecesStored: stored.length };
}

export const shape = async (...job: Parameters<typeof run>): Promise<string[]> => (await run(...job)).lines;
