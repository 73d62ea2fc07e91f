// Just enough of a shell's quoting to read a line that is being typed, or a file of flags. Nothing is expanded or run.

export interface TypedLine {
  /** Without their quotes. The last is the one being typed, and may be empty. */
  words: string[];
  /** The quote that is still open at the end, if any. */
  quote: string;
  /** The line on which that quote began. */
  quoteLine: number;
  /** Whether the line ends in a backslash that has yet to escape something. */
  isEscaping: boolean;
}

export function splitLine(line: string, hasComments = false): TypedLine {
  const words = [''];
  let [quote, isEscaping, isBegun] = ['', false, false];
  let [isComment, lineNumber, quoteLine] = [false, 1, 1];
  for (const char of line) {
    if (char === '\n') lineNumber++;
    isComment = isComment ? char !== '\n' : hasComments && !isBegun && char === '#';
    if (isComment) continue;
    const last = words.length - 1;
    if (!quote && !isEscaping && /[ \t\n]/.test(char)) {
      if (isBegun) words.push('');
      isBegun = false;
      continue;
    }
    isBegun = true;
    if (isEscaping) {
      if (char !== '\n') words[last] += quote && !'"$`\\'.includes(char) ? `\\${char}` : char;
      else isBegun = words[last] !== '';
      isEscaping = false;
    } else if (char === '\\' && quote !== "'") isEscaping = true;
    else if (char === quote) quote = '';
    else if (!quote && `'"`.includes(char)) [quote, quoteLine] = [char, lineNumber];
    else words[last] += char;
  }
  return { words, quote, quoteLine, isEscaping };
}

/** Formats text so that bash takes it literally when it is added to the line. */
export function quoteForBash(text: string, { quote, isEscaping }: TypedLine): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  const escaped = quote
    ? text.replace(/["$`\\]/g, '\\$&').replaceAll('!', '"\\!"')
    : text.replace(/[^\w,./:=@%+\-\u0080-\uffff]/g, '\\$&');
  // Readline closes an open quote, unless the text seems to have done so.
  const closed = quote && escaped.endsWith(quote) ? escaped + quote : escaped;
  return isEscaping ? closed.replace(/^\\/, '') : closed;
}
