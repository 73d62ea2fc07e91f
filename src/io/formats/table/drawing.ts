/** The characters that a table is drawn with, with a character for each byte. */
export interface Drawing {
  bars: readonly string[];
  /** What psql puts in a cell's right margin where its text has a line break. */
  lineBreak: string;
  /** What it puts there, and in the left margin of the next line, where the text is too long for the column. */
  wrap: string;
}

const bytesOf = (text: string): string => Buffer.from(text).toString('latin1');

export const ASCII_DRAWING: Drawing = { bars: ['|'], lineBreak: '+', wrap: '.' };
const UNICODE_DRAWING: Drawing = { bars: ['│', '║'].map(bytesOf), lineBreak: bytesOf('↵'), wrap: bytesOf('…') };
const DASHES = ['─', '═'].map(bytesOf);
const BOX_CHARACTER = /\xe2[\x94\x95][\x80-\xbf]/g;

/** A line as ASCII would draw it. */
export const inAscii = (line: string): string =>
  line.replace(BOX_CHARACTER, (char) =>
    DASHES.includes(char) ? '-' : UNICODE_DRAWING.bars.includes(char) ? '|' : '+',
  );

export const drawingOf = (rule: string): Drawing => (inAscii(rule) === rule ? ASCII_DRAWING : UNICODE_DRAWING);
