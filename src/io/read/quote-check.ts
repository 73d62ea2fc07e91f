/** A dialect's marks, with a character for each byte. A delimiter of one space stands for runs of blanks. */
export interface Marks {
  delimiter: string;
  quote: string;
  escape: string;
  trims: boolean;
}

export interface CheckedText {
  /** The whole rows, with each quoted cell in the one spelling that csv-parse reads as the kernel would. */
  text: string;
  /** Where each of them ends in the original. */
  rowEnds: number[];
  /** Where the cell starts that the text after them breaks off in. */
  openCell: number;
  hasTextAfterQuote: boolean;
  strayQuotes: number;
}

const isBlank = (char: string): boolean => char === ' ' || char === '\t';
const literal = (text: string): string => text.replace(/[^\w\s]/g, '\\$&');

/** Finds the closing quote. An escape before anything but a quote or itself is text, so that `C:\dir` survives. */
function readQuoted(source: string, open: number, marks: Marks): { end: number; spelling: string } | undefined {
  const { quote, escape: escaping } = marks;
  let spelling = '';
  let from = open;
  for (let at = open + 1; at < source.length; at++) {
    const char = source[at];
    if (char !== quote && char !== escaping) continue;
    const next = source[at + 1];
    if (char === quote && next !== quote) return { end: at + 1, spelling: spelling + source.slice(from, at + 1) };
    if (char === escaping && (next === quote || next === escaping)) at++;
    else {
      spelling += source.slice(from, at) + escaping;
      from = char === quote ? ++at : at;
    }
  }
  return undefined;
}

/**
 * Applies the kernel's rules for quotes, up to the first that breaks them. csv-parse has no setting for these: it either
 * refuses a quote inside an unquoted cell, or also lets text follow a closing quote.
 */
export function checkQuotes(source: string, marks: Marks, mostRows: number): CheckedText {
  const { delimiter, quote, trims } = marks;
  const separators = ['\r\n?|\n', ...(delimiter === '' ? [] : [delimiter === ' ' ? '[ \t]' : literal(delimiter)])];
  const tokens = new RegExp([...separators, ...(quote === '' ? [] : [literal(quote)])].join('|'), 'g');
  const closing = new RegExp(`${trims ? '[ \t]*?' : ''}(?=${separators.join('|')})`, 'y');
  const checked: CheckedText = { text: '', rowEnds: [], openCell: 0, hasTextAfterQuote: false, strayQuotes: 0 };
  let row = '';
  let copied = 0;
  for (let token = tokens.exec(source); token && checked.rowEnds.length < mostRows; token = tokens.exec(source)) {
    if (token[0] !== quote) {
      checked.openCell = tokens.lastIndex;
      if (token[0][0] !== '\r' && token[0] !== '\n') continue;
      checked.text += `${row}${source.slice(copied, token.index)}\n`;
      checked.rowEnds.push(tokens.lastIndex);
      [row, copied] = ['', tokens.lastIndex];
      continue;
    }
    let before = token.index;
    while (trims && before > checked.openCell && isBlank(source[before - 1])) before--;
    if (before > checked.openCell) {
      checked.strayQuotes++;
      continue;
    }
    const cell = readQuoted(source, token.index, marks);
    if (!cell) break;
    closing.lastIndex = cell.end;
    checked.hasTextAfterQuote = !closing.test(source);
    if (checked.hasTextAfterQuote) break;
    row += source.slice(copied, before) + cell.spelling;
    copied = tokens.lastIndex = closing.lastIndex;
  }
  return checked;
}
