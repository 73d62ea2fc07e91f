import { JSON_TEXT, NULL, NUMBER, STRING, TEXT } from '../../common/cell-kinds';
import { isPlainNumber } from '../../common/decimal';
import { RENDER_CHECKED, RENDER_COPY, RENDER_DECLINE } from '../../kernel/layout';
import { type CellStyle, jsonStyle, type Layout } from './cell-style';
import type { FormatWriter, WriteContext } from './format';
import { Renderer } from './renderer';

/** What a spreadsheet takes for the start of a formula, in full width too. */
const FORMULA = /^\s*[-=+@\uff0d\uff1d\uff0b\uff20]|^[\t\r]/;
/** A spreadsheet that splits on semicolons or tabs overlooks our quotes, so a cell can start after any of these. */
const INNER_START = /([;\t\r\n][\s"]*)([-=+@\uff0d\uff1d\uff0b\uff20])?/g;
/** The first and last bytes of the spaces, marks and full-width signs that need a closer look. */
const WIDE_EDGES = '\xc2\xa0\xef\xe1\xe2\xe3';

interface Options {
  delimiter: string;
  forSpreadsheet?: boolean;
}

const withoutInnerFormulas = (text: string): string =>
  text.replace(INNER_START, (all, start, sign) => (sign ? `${start}'${sign}` : all));

const withoutFormulas = (text: string): string =>
  withoutInnerFormulas(FORMULA.test(text) && !isPlainNumber(text) ? `'${text}` : text);

/** A piece holds whole items. */
function* listWithoutFormulas(pieces: Iterable<Buffer>): Iterable<Buffer> {
  for (const piece of pieces) yield Buffer.from(withoutInnerFormulas(piece.toString()));
}

function* quoteList(pieces: Iterable<Buffer>, needsQuotes: RegExp): Iterable<Buffer> {
  // Latin-1 passes the bytes through. The start of the text waits until it is known to need quotes.
  let held = '';
  let isQuoted = false;
  const doubled = (text: string): Buffer => Buffer.from(text.replaceAll('"', '""'), 'latin1');
  for (const piece of pieces) {
    const text = piece.toString('latin1');
    if (isQuoted) yield doubled(text);
    else held += text;
    if (isQuoted || !needsQuotes.test(held)) continue;
    isQuoted = true;
    yield Buffer.concat([Buffer.from('"'), doubled(held)]);
  }
  yield Buffer.from(isQuoted ? '"' : held, 'latin1');
}

export function delimitedWriter(context: WriteContext, { delimiter, forSpreadsheet }: Options): FormatWriter {
  const { header, readLongList } = context;
  const { columns } = context.shape;
  // Spreadsheets in much of the world split on semicolons, where an unquoted one could start a formula.
  const special = `"\r\n${delimiter}${forSpreadsheet ? ';\t' : ''}`;
  const specialClass = `[${special.replace(/[\\\]^]/g, '\\$&')}]`;
  const needsQuotes = new RegExp(`${specialClass}|^$|^[ \\t\\0\\u00a0\\ufeff]|[ \\t\\u00a0]$`);
  const quoteIfNeeded = (raw: string): string => {
    const text = forSpreadsheet ? withoutFormulas(raw) : raw;
    return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  // Alone on its line, an empty cell would look like no row at all.
  const nullText = columns.length === 1 ? '""' : '';
  const json = jsonStyle(false);
  const listNeedsQuotes = new RegExp(specialClass);
  const style: CellStyle = {
    actions: {
      [NULL]: nullText ? RENDER_DECLINE : RENDER_COPY,
      [NUMBER]: RENDER_COPY,
      [TEXT]: RENDER_CHECKED,
      [STRING]: RENDER_CHECKED,
      [JSON_TEXT]: RENDER_CHECKED,
    },
    scalar: (cell, out) =>
      out.text(cell.kind === NULL ? nullText : cell.kind === NUMBER ? cell.text() : quoteIfNeeded(cell.text())),
    list: (pieces) =>
      quoteList(forSpreadsheet ? listWithoutFormulas(json.list(pieces)) : json.list(pieces), listNeedsQuotes),
  };
  const lineEnd = forSpreadsheet ? '\r\n' : '\n';
  const names =
    header && columns.length > 0 ? columns.map(({ name }) => quoteIfNeeded(name)).join(delimiter) + lineEnd : '';
  const layout: Layout = {
    opening: (forSpreadsheet ? '\ufeff' : '') + names,
    closing: '',
    glue: [...columns.map((_, i) => (i > 0 ? delimiter : '')), lineEnd],
    styles: columns.map(() => style),
    special,
    specialAtEdges: forSpreadsheet ? ` \t\0\v\f=+-@${WIDE_EDGES}` : ' \t\0\xc2\xa0\xef',
  };
  return new Renderer(layout, readLongList);
}
