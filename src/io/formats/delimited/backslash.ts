// The escapes that Postgres's COPY TO and MySQL's INTO OUTFILE write. Neither writes octal or hexadecimal ones, and
// MySQL's `\0` before a digit would pass for one.

/** Any other character stands for itself after a backslash. */
const ESCAPED: Record<string, string> = { 0: '\0', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', Z: '\x1a' };

/** A pattern for the pairs that end no cell and no row. */
export const ESCAPE_PAIR = String.raw`\\(?:\r\n|[^])`;
/** The line that ends the data in a dump by Postgres. */
export const END_OF_DATA = '\\.';

/** A cell's text, which is empty for a null. */
export const decodeBackslashes = (cell: string): string =>
  cell === '\\N' ? '' : cell.replace(/\\(.)/gs, (_, escaped: string) => ESCAPED[escaped] ?? escaped);

export function endsInEscape(text: string): boolean {
  let start = text.length;
  while (text[start - 1] === '\\') start--;
  return (text.length - start) % 2 === 1;
}
