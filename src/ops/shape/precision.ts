import { LIST, LONG_LIST, NUMBER } from '../../common/cell-kinds';
import { formatRounded, parseDecimal } from '../../common/decimal';
import { ByteBuilder, CellCursor, type RecordBatch } from '../../common/records';
import type { ResultTable } from '../../common/table';
import { LONGEST_INLINE } from '../long-lists';
import { rewriteRows } from './rows';
import type { ShapingTools } from './shaping';

/** Formats each computed number, in lists too, with exactly `places` decimals. */
export function roundNumbers(
  table: ResultTable,
  places: number,
  { readLongList, writeList }: ShapingTools,
): AsyncIterable<RecordBatch> {
  const elements = new ByteBuilder();

  function writeValue(cell: CellCursor, output: ByteBuilder): void {
    if (cell.kind === NUMBER) output.textCell(NUMBER, formatRounded(parseDecimal(cell.text()), places));
    else output.append(cell.bytes, cell.head, cell.end);
  }

  function* rounded(list: CellCursor): Iterable<Buffer> {
    for (const piece of list.pieces(readLongList)) {
      for (const element = new CellCursor(piece); !element.done; ) {
        writeValue(element.next(), elements);
        if (elements.length > LONGEST_INLINE) yield elements.take();
      }
    }
    yield elements.take();
  }

  return rewriteRows(table, (row, output) => {
    table.columns.forEach(({ rounds }, column) => {
      const cell = row.cell(column);
      if (!rounds) row.copyTo(output, column, column + 1);
      else if (cell.kind === LIST || cell.kind === LONG_LIST) writeList(rounded(cell), output);
      else writeValue(cell, output);
    });
    return true;
  });
}
