const LONGEST_SHOWN = 80;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
// Controls, line separators, and the marks that reorder text on a terminal.
const UNPRINTABLE = /[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** Makes users' text safe for a terminal. */
export function printable(text: string): string {
  if (text.search(UNPRINTABLE) < 0) return text;
  return text.replace(
    UNPRINTABLE,
    (char) => SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The same for text that is laid out in lines and by tabs. */
export const printableLines = (text: string): string => text.replace(/\r\n/g, '\n').replace(/[^\n\t]+/g, printable);

/** A value as messages show it: cut, escaped and in quotes. */
export function quoted(text: string): string {
  return `"${printable(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text)}"`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;

export const isAsciiText = (text: string): boolean => !/[\u0080-\uffff]/.test(text);
