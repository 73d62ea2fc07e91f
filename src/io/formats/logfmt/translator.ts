import { DIGIT_NINE, DIGIT_ZERO } from '../../../common/ascii';
import { isPlainNumber } from '../../../common/decimal';
import type { ByteBuilder } from '../../../common/records';
import type { Batch } from '../../../kernel/batch';
import { heap, kernel } from '../../../kernel/instance';
import { Region } from '../../../kernel/region';
import type { Block } from '../block';
import { startsWith } from '../block';
import type { Translator } from '../json/translated-lines';
import { writeJsonString } from '../json/write-string';
import { afterBlanks, beforeBlanks, isBlankByte } from '../line-text';
import { undoEscapes } from './escapes';
import { HEROKU_LINE, startsWithPair } from './recognise';

const [QUOTE, BACKSLASH, EQUALS, COMMA, COLON, SPACE, OPEN, CLOSE] = Buffer.from('"\\=,: {}');
const NO_VALUE = Buffer.from('null');
const BARE_KEY_VALUE = Buffer.from('"true"');
const FAULT = -1;
const TRANSLATED_AT_ONCE = 1 << 20;
const translated = new Region();

/** Reads `a=1 b="x y" c`, or with `byCommas`, `a=1,b=x y`. */
export class LogfmtTranslator implements Translator {
  readonly hasTypes = false;
  byCommas = false;

  /** With `showsNumbers`, numbers are written as such, for code that is given the whole row. */
  constructor(private readonly showsNumbers: boolean) {}

  translate(start: number, end: number, json: ByteBuilder): string | undefined {
    const startsWithDigit = heap[start] >= DIGIT_ZERO && heap[start] <= DIGIT_NINE;
    const prefix = startsWithDigit && HEROKU_LINE.exec(heap.toString('latin1', start, end));
    if (!prefix) return this.translatePairs(start, end, json, OPEN);
    // Heroku's router writes pairs behind a tag, and its apps may write anything there.
    const [{ length }, time, program, pid] = prefix;
    json.text(`${JSON.stringify({ time, program, pid }).slice(0, -1)},"message":`);
    writeJsonString(heap, start + length, end, json);
    const withoutPairs = json.length;
    if (startsWithPair(prefix.input.slice(length)) && !this.translatePairs(start + length, end, json, COMMA))
      return undefined;
    json.length = withoutPairs;
    json.byte(CLOSE);
    return undefined;
  }

  translateUsual(
    { start, limit, end }: Pick<Block, 'start' | 'limit' | 'end'>,
    batch: Batch,
    maxRows: number,
    json: ByteBuilder,
  ): number {
    if (this.byCommas || this.showsNumbers) return start;
    const last = Math.min(end, start + TRANSLATED_AT_ONCE);
    const buffer = translated.reserve(4 * (last - start));
    batch.rows = kernel.translateLogfmt(start, limit, last, batch.lines.address, batch.rows, maxRows, buffer);
    json.append(heap, buffer, kernel.logfmtTo.value);
    return kernel.logfmtFrom.value;
  }

  private translatePairs(start: number, end: number, json: ByteBuilder, firstMark: number): string | undefined {
    let hasPair = false;
    let mark = firstMark;
    for (let at = afterBlanks(start, end); at < end; mark = COMMA) {
      json.byte(mark);
      // Go's slog quotes a key that holds a blank.
      const isQuoted = heap[at] === QUOTE && heap[at + 1] !== QUOTE;
      const keyEnd = isQuoted ? quotedValue(at + 1, end, json) : this.keyEnd(at, end);
      if (keyEnd <= at || (isQuoted && heap[keyEnd] !== EQUALS)) return 'is not a line of key=value pairs';
      if (!isQuoted) writeJsonString(heap, at, keyEnd, json);
      json.byte(COLON);
      if (heap[keyEnd] === EQUALS) {
        hasPair = true;
        at = heap[keyEnd + 1] === QUOTE ? quotedValue(keyEnd + 2, end, json) : this.bareValue(keyEnd + 1, end, json);
        if (at === FAULT) return 'has a quote that is never closed';
      } else {
        json.append(BARE_KEY_VALUE);
        at = keyEnd;
      }
      const next = afterBlanks(this.byCommas && heap[at] === COMMA ? at + 1 : at, end);
      if (next === at && at < end) return 'has a quote in the middle of a key or value';
      at = next;
    }
    json.byte(CLOSE);
    return hasPair ? undefined : 'is not a line of key=value pairs';
  }

  private keyEnd(start: number, end: number): number {
    const separator = this.byCommas ? COMMA : SPACE;
    let at = start;
    for (; at < end; at++) {
      const byte = heap[at];
      if (byte <= SPACE || byte === EQUALS || byte === QUOTE || byte === separator) break;
    }
    return at;
  }

  /** A comma inside a value is told by what follows it, which is no key. */
  private endsValue(comma: number, end: number): boolean {
    const key = afterBlanks(comma + 1, end);
    return key === end || heap[this.keyEnd(key, end)] === EQUALS;
  }

  private bareValue(start: number, lineEnd: number, json: ByteBuilder): number {
    let at = start;
    if (this.byCommas) while (at < lineEnd && !(heap[at] === COMMA && this.endsValue(at, lineEnd))) at++;
    else while (at < lineEnd && !isBlankByte(heap[at])) at++;
    const end = beforeBlanks(start, at);
    if (end === start || (end - start === NO_VALUE.length && startsWith(start, NO_VALUE))) json.append(NO_VALUE);
    else if (this.showsNumbers && isPlainNumber(heap.toString('latin1', start, end))) json.append(heap, start, end);
    else writeJsonString(heap, start, end, json);
    return at;
  }
}

function quotedValue(start: number, lineEnd: number, json: ByteBuilder): number {
  let hasEscape = false;
  let end = start;
  for (; end < lineEnd && heap[end] !== QUOTE; end++) {
    if (heap[end] !== BACKSLASH) continue;
    hasEscape = true;
    end++;
  }
  if (end >= lineEnd) return FAULT;
  if (end === start) json.append(NO_VALUE);
  else if (hasEscape) {
    const value = undoEscapes(heap.subarray(start, end));
    writeJsonString(value, 0, value.length, json);
  } else writeJsonString(heap, start, end, json);
  return end + 1;
}
