// A CSV library would not do here. A quote inside an unquoted cell must be text while text after a closing quote is a
// fault, and the reader needs to know where the unfinished cell starts. csv-parse offers neither.
import { decodeBackslashes, ESCAPE_PAIR, endsInEscape, UNESCAPED_LINE_END } from './backslash';
import { type Dialect, MAX_COLUMNS, type RowIndex } from './row-index';

/** A dialect with a character for each byte. Where quotes are only doubled, the escape is the quote. */
type Marks = Required<Dialect>;

export interface Rewritten {
  /** The whole rows, as standard CSV. */
  text: string;
  /** Where each of them ends in the original. */
  rowEnds: number[];
  /** Where the cell starts that the text after them breaks off in. */
  openCell: number;
  fault?: RowIndex['fault'];
  strayQuotes: number;
}

const NO_BREAK_SPACE = '\xc2\xa0';

const isBlank = (char: string): boolean => char === ' ' || char === '\t';
const literal = (text: string): string => text.replace(/[^\w\s]/g, '\\$&');
const asStandardCell = (cell: string): string => (cell === '' ? '' : `"${cell.replaceAll('"', '""')}"`);

function trimmed(cell: string, backslash: boolean): string {
  let [start, end] = [0, cell.length];
  while (start < end) {
    if (isBlank(cell[start])) start++;
    else if (isBlank(cell[end - 1])) end--;
    else if (cell.startsWith(NO_BREAK_SPACE, start)) start += NO_BREAK_SPACE.length;
    else if (cell.endsWith(NO_BREAK_SPACE, end)) end -= NO_BREAK_SPACE.length;
    else break;
  }
  // An escaped blank is part of the cell.
  return cell.slice(start, end + Number(backslash && endsInEscape(cell.slice(start, end))));
}

/** The place after the quote that closes this one, if there is one. */
function findQuotedEnd(source: string, open: number, { quote, escape: escaping }: Marks): number | undefined {
  for (let at = open + 1; at < source.length; at++) {
    if (source[at] === quote && source[at + 1] !== quote) return at + 1;
    if (source[at] === quote || source[at] === escaping) at++;
  }
  return undefined;
}

function patternsOf({
  delimiter,
  quote,
  escape: escaping,
  trims,
  backslash,
}: Marks): Record<'tokens' | 'closing' | 'escapes', RegExp> {
  const [q, e] = [quote, escaping].map(literal);
  const lineEnd = backslash ? UNESCAPED_LINE_END : '\r\n?|\n';
  const separators = [lineEnd, delimiter === ' ' ? '[ \t]+' : literal(delimiter)].filter(Boolean);
  return {
    tokens: new RegExp([backslash && ESCAPE_PAIR, ...separators, q].filter(Boolean).join('|'), 'g'),
    closing: new RegExp(`${trims ? '[ \t]*?' : ''}(?=${separators.join('|')})`, 'y'),
    // An escape before anything but a quote or itself is text, so that `C:\dir` survives. Doubled quotes still hold.
    escapes: new RegExp(`${e}[${q}${e}]|${q}${q}`, 'g'),
  };
}

/** Reads rows by the kernel's rules for quotes, up to the first that breaks them, and writes them as standard CSV. */
export function rewriteRows(source: string, marks: Marks, maxRows: number): Rewritten {
  const { delimiter, quote, trims, backslash } = marks;
  const { tokens, closing, escapes } = patternsOf(marks);
  const readQuoted = (cell: string): string =>
    backslash ? decodeBackslashes(cell, quote) : cell.replace(escapes, (pair) => pair[1]);
  const readBare = (cell: string): string => {
    const text = trims ? trimmed(cell, backslash) : cell;
    return backslash ? decodeBackslashes(text) : text;
  };
  const result: Rewritten = { text: '', rowEnds: [], openCell: 0, strayQuotes: 0 };
  let cells: string[] = [];
  let separatorsInRow = 0;
  let quotedCell: string | undefined;
  for (let token = tokens.exec(source); token && result.rowEnds.length < maxRows; token = tokens.exec(source)) {
    if (backslash && token[0][0] === '\\') continue;
    if (token[0] === quote) {
      let before = token.index;
      while (trims && before > result.openCell && isBlank(source[before - 1])) before--;
      if (before > result.openCell) {
        result.strayQuotes++;
        continue;
      }
      const end = findQuotedEnd(source, token.index, marks);
      if (end === undefined) break;
      closing.lastIndex = end;
      if (!closing.test(source)) return { ...result, fault: 'text after quote' };
      quotedCell = readQuoted(source.slice(token.index + 1, end - 1));
      tokens.lastIndex = closing.lastIndex;
      continue;
    }
    const bare = source.slice(result.openCell, token.index);
    // Blanks may stand at both ends of a row too, where they separate nothing.
    if (bare !== '' || delimiter !== ' ') cells.push(asStandardCell(quotedCell ?? readBare(bare)));
    quotedCell = undefined;
    result.openCell = tokens.lastIndex;
    // The exact limit is left to the reader.
    if (++separatorsInRow > MAX_COLUMNS + 2) return { ...result, fault: 'too many cells' };
    if (token[0][0] !== '\r' && token[0] !== '\n') continue;
    result.text += `${cells.join(',')}\n`;
    result.rowEnds.push(tokens.lastIndex);
    [cells, separatorsInRow] = [[], 0];
  }
  return result;
}
