import { LIST, LONG_LIST, STRING } from '../../common/cell-kinds';
import { expectToFit } from '../../common/memory-account';
import { ByteBuilder, CellCursor, type RecordBatch } from '../../common/records';
import type { ResultColumn, ResultTable } from '../../common/table';
import { quoted } from '../../common/text';
import { rewriteRows } from './rows';
import type { ShapingTools } from './shaping';

/** The text is joined, put in its row, escaped and written, each in a buffer of its own. */
const TEXT_COPIES = 8;

export const asJoined = (column: ResultColumn): ResultColumn =>
  column.type === 'list' ? { ...column, type: 'text' } : column;

/** Turns each list into text, with `separator` between its elements. A null element is empty. */
export function joinLists(table: ResultTable, separator: string, tools: ShapingTools): AsyncIterable<RecordBatch> {
  const between = Buffer.from(separator);
  const text = new ByteBuilder();
  let watches = separator !== '';

  function joined(list: CellCursor): Buffer {
    let isFirst = true;
    for (const piece of list.pieces(tools.readLongList)) {
      const mayHoldSeparator = watches && piece.includes(between);
      for (const element = new CellCursor(piece); !element.done; isFirst = false) {
        if (!isFirst) text.append(between);
        element.next();
        text.append(piece, element.start, element.end);
        if (mayHoldSeparator && watches && element.content().includes(between)) {
          watches = false;
          tools.note(
            `--list-sep ${quoted(separator)} is also inside ${quoted(element.text())}, which reads as several`,
          );
        }
      }
      expectToFit(tools.spillStore, text.length * TEXT_COPIES, 'a list that --list-sep joins');
    }
    return text.take();
  }

  return rewriteRows(table, (row, output) => {
    for (let column = 0; column < table.columns.length; column++) {
      const cell = row.cell(column);
      if (cell.kind === LIST || cell.kind === LONG_LIST) output.cell(STRING, joined(cell));
      else row.copyTo(output, column, column + 1);
    }
    return true;
  });
}
