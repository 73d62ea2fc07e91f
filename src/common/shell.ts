// Flags as a user would paste them from a message. Their arguments may be the input's text, so a shell must find
// nothing in them to run.
import { printable, quoted } from './text';

const SPECIAL_IN_DOUBLE_QUOTES = /["$`\\!]/;

export const shellWord = (word: string): string =>
  /^[\w%+=:,./@-]+$/.test(word) ? word : `'${printable(word).replaceAll("'", "'\\''")}'`;

/** A value that a message has to cut or escape would not match if it were typed as shown. */
export function flagWithValue(flag: string, value: string): string {
  if (quoted(value) !== `"${value}"`) return `${flag} with its exact text`;
  return `${flag} ${SPECIAL_IN_DOUBLE_QUOTES.test(value) ? shellWord(value) : quoted(value)}`;
}
