import { isUtf8 } from 'node:buffer';

/** What the lines that start with `#` have said so far. */
export interface Directives {
  names: string[];
  isZeek: boolean;
  /** Where this is a blank, a line may use tabs instead, as CloudFront's do. */
  separator: string;
  unsetField: string;
  emptyField: string;
  /** What follows a time: `Z`, or nothing where the log says that its times are local. */
  zone: string;
}

export const NO_DIRECTIVES: Directives = {
  names: [],
  isZeek: false,
  separator: '\t',
  unsetField: '-',
  emptyField: '(empty)',
  zone: 'Z',
};

/** Takes and gives a character for each byte. Zeek escapes bytes that are no text too, and those stay as written. */
export const undoZeekEscapes = (text: string): string =>
  text.replace(/\\\\|(?:\\x[\da-fA-F]{2})+/g, (run) => {
    if (run === '\\\\') return '\\';
    const bytes = Buffer.from(run.replaceAll('\\x', ''), 'hex');
    return isUtf8(bytes) ? bytes.toString('latin1') : run;
  });

/** Gives what holds after a line that starts with `#`. Most such lines change nothing. */
export function afterDirective(line: string, before: Directives): Directives {
  const list = /^#Fields:(.*)/is.exec(line)?.[1].trim();
  if (list !== undefined) {
    // Exchange writes its logs with commas.
    const separator = list.includes(',') && !/\s/.test(list) ? ',' : ' ';
    return { ...NO_DIRECTIVES, zone: before.zone, separator, names: list.split(separator === ',' ? ',' : /\s+/) };
  }
  // A version starts each header, and so each of the logs that `cat` has joined.
  if (/^#(?:Time Format|Version):/i.test(line)) return { ...before, zone: /:\s*Local\b/i.test(line) ? '' : 'Z' };
  const [, word, value = ''] = /^#([a-z_]+)(?:[^a-z_](.*))?$/s.exec(line) ?? [];
  if (word === 'separator') return { ...NO_DIRECTIVES, separator: undoZeekEscapes(value) || '\t' };
  if (word === 'unset_field') return { ...before, unsetField: value };
  if (word === 'empty_field') return { ...before, emptyField: value };
  if (word === 'fields') {
    const separator = line['#fields'.length] ?? '\t';
    return { ...before, isZeek: true, separator, names: value.split(separator) };
  }
  return before;
}
