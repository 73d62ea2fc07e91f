import { type Confidence, type FileStart, mostly } from '../format';
import { HEROKU_PREFIX } from '../syslog/recognise';

export const startsWithPair = (line: string): boolean => /^[\0\s]*[A-Za-z_@][\w.@/-]*=/.test(line);

export const HEROKU_LINE = new RegExp(`^${HEROKU_PREFIX}`);

/** Blanks win where both separate pairs, since `dn=cn=a,ou=b level=info` has two. */
export function isSeparatedByCommas(lines: readonly string[]): boolean {
  const unquoted = lines.map((line) => line.replace(/="(?:[^"\\]|\\.)*"/g, '=q'));
  const linesWith = (pattern: RegExp): number => unquoted.filter((line) => pattern.test(line)).length;
  return linesWith(/,\s*[^\s,="]+=/) > 2 * linesWith(/[^\s,]\s+[^\s,="]+=/);
}

export const recogniseLogfmt = ({ lines }: FileStart): Confidence | undefined =>
  mostly(lines, (line) => startsWithPair(line) || HEROKU_LINE.test(line)) ? 'likely' : undefined;
