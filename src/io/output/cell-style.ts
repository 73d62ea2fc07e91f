import { JSON_TEXT, KIND_SHIFT, LONG_LENGTH, NULL, NUMBER, STRING, TEXT } from '../../common/cell-kinds';
import { isPlainNumber } from '../../common/decimal';
import { ByteBuilder, CellCursor } from '../../common/records';
import { RENDER_AS_JSON, RENDER_CHECKED_IN_QUOTES, RENDER_COPY, RENDER_NULL_WORD } from '../../kernel/layout';

export type WriteScalar = (cell: CellCursor, out: ByteBuilder) => void;

/** How a format writes the cells of one column. */
export interface CellStyle {
  /** What the kernel may do, for each kind. Kinds left out, and cells that fail its check, go to the functions below. */
  actions: Record<number, number>;
  scalar: WriteScalar;
  /** Turns runs of encoded cells into pieces of text, each valid until the next. */
  list(pieces: Iterable<Buffer>): Iterable<Buffer>;
}

/** A format's text around and between the cells. */
export interface Layout {
  /** Starts and ends each file. */
  opening: string;
  closing: string;
  /** Ends a file without rows, where that differs. */
  emptyClosing?: string;
  /** The start of each row, which the first row of a file goes without. */
  separator?: string;
  /** The text before each cell, and then the text after the last. */
  glue: string[];
  styles: CellStyle[];
  /** The ASCII characters that fail the kernel's check wherever they stand, and the bytes that do so first or last. */
  special: string;
  specialAtEdges: string;
}

export const copyScalar: WriteScalar = ({ bytes, start, end }, out) => out.append(bytes, start, end);

const WORD_BYTES = new Uint8Array(256);
for (const byte of Buffer.from('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./:@-'))
  WORD_BYTES[byte] = 1;
const [NULL_START, LAST_NUMBER_START, QUOTE] = Buffer.from('n9"');

/** Whether a cell is text that no format has to escape, and so need not be decoded. It says no to `null` and its like. */
export function isWord({ bytes, start, end }: CellCursor): boolean {
  for (let at = start; at < end; at++) if (!WORD_BYTES[bytes[at]]) return false;
  return end > start && !(end - start === 'null'.length && bytes[start] === NULL_START);
}

/** Copies cells, each after a separator, for as long as they are short numbers. Most long lists hold nothing else. */
function copyNumbers(cursor: CellCursor, separator: Uint8Array, out: ByteBuilder): void {
  const { bytes: cells } = cursor;
  out.reserve((cells.length - cursor.end) * separator.length);
  const { bytes } = out;
  let [at, to] = [cursor.end, out.length];
  while (at < cells.length && cells[at] >> KIND_SHIFT === NUMBER && (cells[at] & LONG_LENGTH) < LONG_LENGTH) {
    for (let i = 0; i < separator.length; i++) bytes[to++] = separator[i];
    for (let left = cells[at++] & LONG_LENGTH; left > 0; left--) bytes[to++] = cells[at++];
  }
  cursor.end = at;
  out.length = to;
}

export function listWriter(separator: string, element: WriteScalar): CellStyle['list'] {
  const separatorBytes = Buffer.from(separator);
  const out = new ByteBuilder();
  return function* (pieces) {
    let before = '';
    out.text('[');
    for (const piece of pieces) {
      if (out.length > 1) yield out.take();
      for (const cursor = new CellCursor(piece); !cursor.done; before = separator) {
        out.text(before);
        if (cursor.next().kind !== NUMBER) element(cursor, out);
        else {
          copyScalar(cursor, out);
          copyNumbers(cursor, separatorBytes, out);
        }
      }
    }
    out.text(']');
    yield out.take();
  };
}

/** Text of a format without types is a number in JSON where it looks like one, unless it is a key. */
export function jsonStyle(isKey: boolean): CellStyle {
  const scalar: WriteScalar = (cell, out) => {
    if (cell.kind === NULL) out.text('null');
    else if (cell.kind === NUMBER || cell.kind === JSON_TEXT) copyScalar(cell, out);
    else if (isWord(cell) && cell.bytes[cell.start] > LAST_NUMBER_START) {
      out.byte(QUOTE);
      copyScalar(cell, out);
      out.byte(QUOTE);
    } else {
      const text = cell.text();
      out.text(cell.kind === TEXT && !isKey && isPlainNumber(text) ? text : JSON.stringify(text));
    }
  };
  const actions = {
    [NULL]: RENDER_NULL_WORD,
    [NUMBER]: RENDER_COPY,
    [JSON_TEXT]: RENDER_COPY,
    [STRING]: RENDER_CHECKED_IN_QUOTES,
  };
  return {
    actions: { ...actions, [TEXT]: isKey ? RENDER_CHECKED_IN_QUOTES : RENDER_AS_JSON },
    scalar,
    list: listWriter(',', scalar),
  };
}
