// Rewrites what Python's `repr` prints as JSON. It is parsed, and nothing is evaluated.
import { isUtf8 } from 'node:buffer';
import { isPlainNumber } from '../../../common/decimal';

/** A tuple or list, with the JSON of each element, or the JSON of anything else. */
export type Literal = string | { isTuple: boolean; items: Literal[] };

const MAX_DEPTH = 200;
const STRING = /([bu]?)(?:'([^'\\]*(?:\\.[^'\\]*)*)'|"([^"\\]*(?:\\.[^"\\]*)*)")/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?/y;
const NAME = /-?[A-Za-z_][\w.]*/y;
/** Spark names a column such as `sum(v)` after its expression. */
const KEYWORD = /([^\s=,'"()[\]{}][^=,'"()[\]{}]*(?:\([^='"]*?\))?)=/y;
const WORDS = new Map(
  Object.entries({
    None: 'null',
    True: 'true',
    False: 'false',
    nan: '"NaN"',
    inf: '"Infinity"',
    '-inf': '"-Infinity"',
  }),
);
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|U(000[\da-f]{5}|0010[\da-f]{4})|(.))/g;
const SHORT_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\', "'": "'", '"': '"' };
const WRAPPERS = /^(?:frozenset|set|bytearray|(?:np|numpy)\.(?:float|u?int|str_|bool)\d*)$/;
const UTC = '"UTC"';

/** Thrown without a stack, as any line may fail. */
const MALFORMED = Symbol('malformed');

export const jsonOf = (literal: Literal): string =>
  typeof literal === 'string' ? literal : `[${literal.items.map(jsonOf).join(',')}]`;

function stringOf([, prefix, single, double]: RegExpExecArray): string {
  const text = (single ?? double).replace(ESCAPE, (written, byte, short, long, char) =>
    char ? (SHORT_ESCAPES[char] ?? written) : String.fromCodePoint(Number.parseInt(byte ?? short ?? long, 16)),
  );
  if (prefix !== 'b') return JSON.stringify(text);
  const bytes = Buffer.from(text, 'latin1');
  if (!isUtf8(bytes)) throw MALFORMED;
  return JSON.stringify(bytes.toString());
}

function timeOf(parts: string[], isUtc: boolean): string {
  if (parts.length < 3 || !parts.every((part) => /^\d+$/.test(part))) throw MALFORMED;
  const [, month, day, hour, minute = '00', second = '00'] = parts.map((part) => part.padStart(2, '0'));
  const fraction = parts[6] ? `.${parts[6].padStart(6, '0').replace(/000$/, '')}` : '';
  const clock = hour ? `T${hour}:${minute}:${second}${fraction}${isUtc ? 'Z' : ''}` : '';
  return `"${parts[0].padStart(4, '0')}-${month}-${day}${clock}"`;
}

class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  whole(): Literal {
    const literal = this.value(0);
    if (this.at < this.text.length) throw MALFORMED;
    return literal;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private skip(char: string): boolean {
    if (this.text[this.at] !== char) return false;
    for (this.at++; this.text[this.at] === ' '; ) this.at++;
    return true;
  }

  private each(closer: string, read: () => void): void {
    while (!this.skip(closer)) {
      read();
      if (!this.skip(',') && this.text[this.at] !== closer) throw MALFORMED;
    }
  }

  private value(depth: number): Literal {
    if (depth > MAX_DEPTH) throw MALFORMED;
    const isTuple = this.skip('(');
    if (isTuple || this.skip('[')) {
      const items: Literal[] = [];
      this.each(isTuple ? ')' : ']', () => items.push(this.value(depth + 1)));
      return { isTuple, items };
    }
    if (this.skip('{')) return this.dictOrSet(depth + 1);
    const number = this.match(NUMBER);
    if (number) return number[0];
    const string = this.match(STRING);
    if (string) return stringOf(string);
    const name = this.match(NAME)?.[0] ?? '';
    if (name && this.skip('(')) return this.call(name, depth + 1);
    const word = name === 'datetime.timezone.utc' ? UTC : WORDS.get(name);
    if (!word) throw MALFORMED;
    return word;
  }

  private dictOrSet(depth: number): Literal {
    const [members, items]: string[][] = [[], []];
    this.each('}', () => {
      const key = jsonOf(this.value(depth));
      if (!this.skip(':')) items.push(key);
      else members.push(`${key[0] === '"' ? key : JSON.stringify(key)}:${jsonOf(this.value(depth))}`);
    });
    if (items.length > 0 && members.length > 0) throw MALFORMED;
    return items.length > 0 ? { isTuple: false, items } : `{${members.join(',')}}`;
  }

  /** A row, a named tuple, or one of the few types that print as a call. */
  private call(name: string, depth: number): Literal {
    const [members, items]: [string[], Literal[]] = [[], []];
    this.each(')', () => {
      const start = this.at;
      const keyword = this.match(KEYWORD)?.[1];
      if (keyword) members.push(`${JSON.stringify(keyword)}:${jsonOf(this.value(depth))}`);
      else {
        this.at = start;
        items.push(this.value(depth));
      }
    });
    if (name === 'datetime.datetime' || name === 'datetime.date') {
      if (members.some((member) => member !== `"tzinfo":${UTC}`)) throw MALFORMED;
      return timeOf(items.map(jsonOf), members.length > 0);
    }
    if (items.length === 0) return WRAPPERS.test(name) ? { isTuple: false, items } : `{${members.join(',')}}`;
    if (items.length > 1 || members.length > 0 || !(name === 'Decimal' || WRAPPERS.test(name))) throw MALFORMED;
    const digits = jsonOf(items[0]).slice(1, -1);
    return name === 'Decimal' && isPlainNumber(digits) ? digits : items[0];
  }
}

/** Gives undefined for a line that is no tuple, list, dict or row. */
export function parseRecord(line: string): Literal | undefined {
  try {
    const literal = new Parser(line.trim()).whole();
    return typeof literal !== 'string' || literal[0] === '{' ? literal : undefined;
  } catch (error) {
    if (error !== MALFORMED) throw error;
    return undefined;
  }
}
