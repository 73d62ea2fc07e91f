import { NULL } from '../../../common/cell-kinds';
import { dataError } from '../../../common/errors';
import { CellCursor } from '../../../common/records';
import type { Stored } from '../../../common/spill-store';
import { fetchEach } from '../../../common/spill-store';
import type { ResultColumn } from '../../../common/table';
import { quoted } from '../../../common/text';
import { SHEET_LIMITS } from '../../sheet-limits';
import type { Emit, FormatWriter, WriteContext } from '../format';
import { fitsDouble, isBooleanCell, isNumberCell, plainTextOf } from '../typed-cells';
import { FIXED_PARTS, SHEET_END, SHEET_PATH, SHEET_START } from './parts';

const PIECE_CHARS = 1 << 18;
/** The archive is written without zip64. */
const MAX_SHEET_BYTES = 2 ** 32 - 1;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
/** What XML cannot hold, and the underscore of text that would be taken for the escape of such a character. */
const NEEDS_ESCAPE = /[&<>]|[^\t\n -\ufffd]|_(?=x[0-9A-Fa-f]{4}_)/g;

const lettersOf = (column: number): string =>
  (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

const tooLarge = (what: string, advice: string): Error => dataError(`a workbook cannot hold ${what}; ${advice}`);

/** Inline text is never taken for a formula. */
function textCell(reference: string, text: string, style = ''): string {
  if (text.length > SHEET_LIMITS.characters)
    throw tooLarge(
      `a cell of more than ${SHEET_LIMITS.characters} characters, such as ${quoted(text)}`,
      'use --format csv',
    );
  const escaped = text.replace(
    NEEDS_ESCAPE,
    (char) => ENTITIES[char] ?? `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
  return `<c r="${reference}"${style} t="inlineStr"><is><t xml:space="preserve">${escaped}</t></is></c>`;
}

/** The rows wait in the spill store, so that only one part at a time has a compressor. */
export function xlsxWriter({ shape: { columns }, header, spillStore, readLongList }: WriteContext): FormatWriter {
  if (columns.length > SHEET_LIMITS.columns)
    throw tooLarge(`more than ${SHEET_LIMITS.columns} columns`, 'use --format csv');
  const letters = columns.map((_, i) => lettersOf(i));

  function cellOf(cell: CellCursor, column: ResultColumn, reference: string): string {
    if (cell.kind === NULL) return '';
    const text = plainTextOf(cell, readLongList);
    if (isBooleanCell(cell.kind, text)) return `<c r="${reference}" t="b"><v>${Number(text === 'true')}</v></c>`;
    // A spreadsheet would round a longer number, so that stays text.
    const isNumber = isNumberCell(cell.kind, text, column) && fitsDouble(text);
    return isNumber ? `<c r="${reference}"><v>${text}</v></c>` : textCell(reference, text);
  }

  function* sheetOf(waiting: Stored[]): Iterable<string> {
    let row = Number(header);
    let xml = SHEET_START;
    if (header)
      xml += `<row r="1">${columns.map(({ name }, i) => textCell(`${letters[i]}1`, name, ' s="1"')).join('')}</row>`;
    for (const piece of fetchEach(spillStore, waiting)) {
      for (const cursor = new CellCursor(piece); !cursor.done; ) {
        row++;
        xml += `<row r="${row}">${columns.map((column, i) => cellOf(cursor.next(), column, letters[i] + row)).join('')}</row>`;
        if (xml.length < PIECE_CHARS) continue;
        yield xml;
        xml = '';
      }
    }
    yield xml + SHEET_END;
  }

  async function writeFile(waiting: Stored[], emit: Emit): Promise<void> {
    const { Zip, ZipDeflate } = require('fflate') as typeof import('fflate');
    const ready: Uint8Array[] = [];
    const zip = new Zip((error, bytes) => {
      if (error) throw error;
      ready.push(bytes);
    });
    const fixed = Object.entries(FIXED_PARTS).map(([path, xml]) => [path, [xml]] as const);
    for (const [path, pieces] of [...fixed, [SHEET_PATH, sheetOf(waiting)] as const]) {
      // A fixed time, so that the same rows give the same bytes.
      const part = Object.assign(new ZipDeflate(path, { level: 3 }), { mtime: new Date(2000, 0, 1) });
      zip.add(part);
      for (const piece of pieces) {
        part.push(Buffer.from(piece));
        if (part.size > MAX_SHEET_BYTES) throw tooLarge('a sheet of 4 GiB', '--shards divides the rows among several');
        for (const bytes of ready.splice(0)) await emit(bytes);
      }
      part.push(new Uint8Array(), true);
    }
    zip.end();
    for (const bytes of ready) await emit(bytes);
  }

  return {
    openPart(emit) {
      const waiting: Stored[] = [];
      let rows = Number(header);
      return {
        write(batch) {
          rows += batch.rows;
          if (rows > SHEET_LIMITS.rows)
            throw tooLarge(
              `more than ${SHEET_LIMITS.rows} rows in a sheet`,
              '--shards divides them among several, and Parquet and CSV have no limit',
            );
          waiting.push(spillStore.put(batch.bytes));
        },
        end: () => writeFile(waiting, emit),
      };
    },
  };
}
