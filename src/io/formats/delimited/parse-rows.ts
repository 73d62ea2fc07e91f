// Splits text with csv-parse. The text has a character for each byte, so that what is not UTF-8 can be refused later.
import type { CsvError, Options } from 'csv-parse/sync';
import { CR, LF } from '../block';
import { decodeBackslashes, ESCAPE_PAIR } from './backslash';
import type { Dialect, RowIndex } from './row-index';

export interface ParsedRows {
  rows: string[][];
  /** Where each of them ends in the text. */
  rowEnds: number[];
  /** Where the cell starts that the text after them breaks off in. */
  openCell: number;
  fault?: RowIndex['fault'];
}

/** Stands in for a byte that csv-parse must take for plain text. */
const MASK = '\x7f';
const NO_BREAK_SPACE = '\xc2\xa0';
/** csv-parse would trim more blanks than kvagg does, and would not keep bytes that are not UTF-8. */
const MASKED_BYTES = '[\\f\\v\\x7f-\\xff]';

const literal = (text: string): string => text.replace(/[^\w\s]/g, '\\$&');

/** The text with its escaped characters masked, since csv-parse knows no escape outside quotes. `hidden` gets them. */
function masked(source: string, delimiter: string, escapePairs: string | undefined, hidden: string[]): string {
  const pattern = [escapePairs ?? '(?!)', `(${literal(delimiter) || '(?!)'})`, MASKED_BYTES].join('|');
  return source.replace(new RegExp(pattern, 'g'), (found, isDelimiter) => {
    if (isDelimiter) return found;
    hidden.push(...found);
    return MASK.repeat(found.length);
  });
}

function withoutNoBreakSpaces(cell: string): string {
  let [start, end] = [0, cell.length];
  if (!cell.startsWith(NO_BREAK_SPACE) && !cell.endsWith(NO_BREAK_SPACE)) return cell;
  const blankAt = (at: number): number => (/[ \t]/.test(cell[at]) ? 1 : 0);
  while (start < end && (blankAt(start) || cell.startsWith(NO_BREAK_SPACE, start))) start += blankAt(start) || 2;
  while (start < end && (blankAt(end - 1) || cell.endsWith(NO_BREAK_SPACE, end))) end -= blankAt(end - 1) || 2;
  return cell.slice(start, end);
}

/** Gives the error, if the text has a fault. */
function parse(text: Buffer, options: Options): CsvError | undefined {
  const library = require('csv-parse/sync') as typeof import('csv-parse/sync');
  try {
    library.parse(text, options);
    return undefined;
  } catch (error) {
    if (error instanceof library.CsvError) return error;
    throw error;
  }
}

/** Reads whole rows, up to the first that breaks the rules for quotes. */
export function parseRows(source: string, dialect: Dialect): ParsedRows {
  const { quote, trims, backslash, escape: escaping = quote } = dialect;
  const delimiter = Buffer.from(dialect.delimiter).toString('latin1');
  const quoteEscapes = escaping === quote ? undefined : `${literal(escaping)}[${literal(escaping + quote)}]`;
  const hidden: string[] = [];
  const text = Buffer.from(masked(source, delimiter, backslash ? ESCAPE_PAIR : quoteEscapes, hidden), 'latin1');
  const options: Options = {
    delimiter: delimiter === ' ' ? [' ', '\t'] : Buffer.from(delimiter || '\n', 'latin1'),
    record_delimiter: dialect.keepsLoneCr ? ['\r\n', '\n'] : ['\r\n', '\n', '\r'],
    quote: quote || false,
    escape: quote || false,
    trim: trims,
    relax_column_count: true,
  };

  let unmasked = 0;
  const unmask = (cell: string): string => {
    // A quoted delimiter is all that csv-parse can have decoded.
    const bytes = cell.includes(dialect.delimiter) ? cell.replaceAll(dialect.delimiter, () => delimiter) : cell;
    return hidden.length > 0 ? bytes.replaceAll(MASK, () => hidden[unmasked++]) : bytes;
  };
  // Asking whether a cell was quoted is slow, so it is done only where that matters.
  const tidiesCells = (quoteEscapes && !backslash) || (trims && source.includes(NO_BREAK_SPACE));
  const tidy = (cell: string, { quoting }: { quoting: boolean }): string => {
    const plain = unmask(cell);
    if (!quoting) return trims ? withoutNoBreakSpaces(plain) : plain;
    return quoteEscapes && !backslash ? plain.replace(new RegExp(quoteEscapes, 'g'), (pair) => pair[1]) : plain;
  };

  const result: ParsedRows = { rows: [], rowEnds: [], openCell: 0 };
  const breakOff = (error: CsvError, from: number, isFault: boolean): void => {
    const cellStart = from + Number(error.bytes);
    if (cellStart > result.openCell) result.openCell = cellStart + delimiter.length;
    if (isFault) result.fault = 'text after quote';
  };
  /** Letting a quote stand inside a cell also forgives text after a closing quote, so such a row is read again strictly. */
  const breaksOff = (start: number, end: number): boolean => {
    const error = parse(text.subarray(start, end), options);
    if (error?.code === 'INVALID_OPENING_QUOTE') {
      const next = text.indexOf(delimiter || '\n', start + Number(error.bytes) + 1, 'latin1');
      return next >= 0 && next < end && breaksOff(next, end);
    }
    if (error) breakOff(error, start, true);
    return error !== undefined;
  };
  const addRow = (found: string[], { bytes }: { bytes: number }): null => {
    if (result.fault || !(text[bytes - 1] === LF || (text[bytes - 1] === CR && !dialect.keepsLoneCr))) return null;
    if (!(quote && found.some((cell) => cell.startsWith(quote)) && breaksOff(result.openCell, bytes))) {
      const cells = (delimiter === ' ' ? found.filter(Boolean) : found).map((cell) =>
        tidiesCells ? cell : unmask(cell),
      );
      result.rows.push(backslash ? cells.map(decodeBackslashes) : cells);
      result.rowEnds.push(bytes);
      result.openCell = bytes;
    }
    return null;
  };
  const error = parse(text, { ...options, relax_quotes: true, cast: tidiesCells ? tidy : false, on_record: addRow });
  if (error && !result.fault) breakOff(error, 0, error.code !== 'CSV_QUOTE_NOT_CLOSED');
  return result;
}
