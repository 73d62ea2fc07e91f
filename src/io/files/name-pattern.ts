// A shell's pattern for one name. fast-glob gets text, `*`, `?` and plain brackets. It reads the rest otherwise than
// bash does (`!(a).csv` misses `ab.csv`, and `[[:alpha:]]` misses `é`), so that becomes a regular expression here.
import { escapeGlob } from './glob';

export interface NamePattern {
  /** For fast-glob. */
  glob: string;
  /** What a name must pass as well. */
  accepts(name: string): boolean;
}

export const isHidden = (name: string): boolean => /^[._]/.test(name);

const CLASSES: Record<string, string> = {
  alnum: '\\p{L}\\p{Nd}',
  alpha: '\\p{L}',
  ascii: '\\0-\\x7f',
  blank: '\\t\\p{Zs}',
  cntrl: '\\p{Cc}',
  digit: '0-9',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  lower: '\\p{Ll}',
  print: '\\P{C}',
  punct: '\\p{P}\\p{S}',
  space: '\\s',
  upper: '\\p{Lu}',
  word: '\\p{L}\\p{Nd}_',
  xdigit: '0-9A-Fa-f',
};

/** An escaped character, a bracket expression, the start of an extended pattern, or any other character. */
const TOKEN = /\\.|\[(?:[!^]|(?![!^]))(?:\]|(?!\]))(?:\[:\w+:\]|\\.|(?!\[:\w+:\])[^\]\\])*\]|[?*+@!]\(|./gsu;
const BRACKET_MEMBER = /\[:(\w+):\]|\\?(.)(?:-\\?(.))?/gsu;
const PLAIN_BRACKET = /^\[[!^]?(?:0-9|a-z|A-Z|[0-9A-Za-z])+\]$/;
const NOT_HIDDEN = '(?!^[._])';

const codeOf = (char: string): number => char.codePointAt(0) ?? 0;
const literal = (char: string): string => `\\u{${codeOf(char).toString(16)}}`;
const opensGroup = (token: string): boolean => /^[?*+@!]\($/.test(token);
const isBracket = (token: string): boolean => token.length > 1 && token[0] === '[';
const unescaped = (token: string): string => token.replace(/^\\(?=.)/s, '');

function bracketSource(token: string): string {
  const isNegated = '!^'.includes(token[1]);
  const members = token.slice(isNegated ? 2 : 1, -1).replace(BRACKET_MEMBER, (_, name, from, to = from) => {
    if (name) return Object.hasOwn(CLASSES, name) ? CLASSES[name] : '';
    return codeOf(from) <= codeOf(to) ? `${literal(from)}-${literal(to)}` : '';
  });
  return `[${isNegated ? '^' : ''}${members}]`;
}

/** Any stretch of a name that `source` does not match. Its two ends are known by the text that follows each. */
function complement(source: string, id: number): string {
  const stretch = `(?=(?<from${id}>.*)).*(?=(?<to${id}>.*))`;
  return `${stretch}(?<!(?=\\k<from${id}>$)(?=(?:${source})\\k<to${id}>$).*)`;
}

function tokenSource(token: string): string {
  if (token === '*') return `${NOT_HIDDEN}.*`;
  if (token === '?') return `${NOT_HIDDEN}.`;
  return isBracket(token) ? NOT_HIDDEN + bracketSource(token) : [...unescaped(token)].map(literal).join('');
}

/** The index of the bracket that closes the group at `start`, or -1. */
function groupEnd(tokens: readonly string[], start: number): number {
  for (let i = start, depth = 0; i < tokens.length; i++) {
    if (tokens[i] === '(' || opensGroup(tokens[i])) depth++;
    else if (tokens[i] === ')' && --depth === 0) return i;
  }
  return -1;
}

function sourceOf(tokens: readonly string[], from: number, to: number): string {
  let source = '';
  for (let i = from, plainDepth = 0; i < to; i++) {
    const token = tokens[i];
    const end = opensGroup(token) ? groupEnd(tokens, i) : -1;
    if (end >= 0) {
      const inner = sourceOf(tokens, i + 1, end);
      source += token === '!(' ? NOT_HIDDEN + complement(inner, i) : `(?:${inner})${token === '@(' ? '' : token[0]}`;
      i = end;
    } else if (opensGroup(token)) source += tokenSource(token[0]) + literal('(');
    else if (token === '|' && from > 0 && plainDepth === 0) source += '|';
    else {
      plainDepth += Number(token === '(') - Number(token === ')');
      source += tokenSource(token);
    }
  }
  return source;
}

/** The name itself if the pattern has no wildcard. No wildcard matches the `.` or `_` that starts a hidden name. */
export function parseNamePattern(pattern: string): string | NamePattern {
  const tokens = pattern.match(TOKEN) ?? [];
  const isWildcard = (token: string) => token === '*' || token === '?' || isBracket(token) || opensGroup(token);
  if (!tokens.some(isWildcard)) return tokens.map(unescaped).join('');
  if (tokens.some((token) => opensGroup(token) || (isBracket(token) && !PLAIN_BRACKET.test(token)))) {
    const expression = new RegExp(`^${sourceOf(tokens, 0, tokens.length)}$`, 'su');
    return { glob: '*', accepts: (name) => expression.test(name) };
  }
  const glob = tokens.map((token) => (isWildcard(token) ? token : escapeGlob(unescaped(token)))).join('');
  const mayBeHidden = !isWildcard(tokens[0] ?? '');
  return { glob: glob.replace(/\*+/g, '*'), accepts: (name) => mayBeHidden || !isHidden(name) };
}
