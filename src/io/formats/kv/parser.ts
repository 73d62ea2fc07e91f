import { isPlainNumber } from '../../../common/decimal';
import { ByteBuilder } from '../../../common/records';
import { isDigit } from '../../../common/text';
import { heap, kernel } from '../../../kernel/instance';
import { MAX_JSON_DEPTH } from '../../../kernel/layout';
import { startsWith } from '../block';
import type { PairParser } from './lines';

const code = (char: string): number => char.charCodeAt(0);
const [COMMA, SPACE, QUOTE, BACKSLASH, EQUALS, MINUS] = [...', "\\=-'].map(code);
const [OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP, OPEN_ANGLE, CLOSE_ANGLE] = [...'[]{}<>'].map(code);
const PAIR_WORD = Buffer.from('KV');
const NULL_WORD = Buffer.from('null');
/** What each byte adds to the depth of brackets. */
const NESTING = new Int8Array(256);
for (const [opener, closer] of ['()', '[]', '{}']) [NESTING[code(opener)], NESTING[code(closer)]] = [1, -1];
const FAILED = -1;
/** As a closer: text ends only at a separator, or only with the line. */
const SEPARATOR_ONLY = -1;
const LINE_ONLY = -2;

/**
 * Rewrites a line of Beam's KV text as JSON. Beam quotes nothing, so whatever does not parse as a list, a map, a pair
 * or a JSON string is text, which runs to the next ", " or to the bracket that closes what holds it.
 */
export class KvParser implements PairParser {
  readonly expected = 'of the form KV{key, value}';
  readonly hasTypes = false;
  readonly isPair = true;
  readonly json = new ByteBuilder();
  ends: number[] = [];
  isAmbiguous = false;
  private end = 0;
  /** Backtracking is bounded, so that no line takes more than linear time. */
  private budget = 0;

  parse(start: number, lineEnd: number): boolean {
    const closer = this.closerOfPair(start);
    if (closer === FAILED || heap[lineEnd - 1] !== closer) return false;
    this.end = lineEnd - 1;
    this.budget = 8 * (lineEnd - start);
    this.json.length = 0;
    const keyEnd = this.value(start + 3, SEPARATOR_ONLY, 1);
    if (!this.isSeparator(keyEnd)) return false;
    this.ends = [this.json.length];
    const valueStart = keyEnd + 2;
    this.isAmbiguous = false;
    if (heap[valueStart] !== OPEN_LIST || this.sequence(valueStart, CLOSE_LIST, 1, this.ends) !== this.end) {
      [this.json.length, this.ends.length] = [this.ends[0], 1];
      this.value(valueStart, LINE_ONLY, 1);
      this.ends.push(this.json.length);
      const isText = heap[valueStart] !== QUOTE && this.json.bytes[this.ends[0]] === QUOTE;
      this.isAmbiguous = isText && heap[start + 3] !== QUOTE && this.holdsBareSeparator(valueStart);
    }
    return this.budget > 0;
  }

  /** One within brackets, as in `Point(1, 2)`, is no place to split. */
  private holdsBareSeparator(start: number): boolean {
    for (let at = start, depth = 0; at < this.end; at++) {
      if (depth <= 0 && this.isSeparator(at)) return true;
      depth += NESTING[heap[at]];
    }
    return false;
  }

  private closerOfPair(at: number): number {
    if (heap[at] !== PAIR_WORD[0] || heap[at + 1] !== PAIR_WORD[1]) return FAILED;
    return heap[at + 2] === OPEN_MAP ? CLOSE_MAP : heap[at + 2] === OPEN_ANGLE ? CLOSE_ANGLE : FAILED;
  }

  private isSeparator(at: number): boolean {
    return heap[at] === COMMA && heap[at + 1] === SPACE && at + 1 < this.end;
  }

  private endsValue(at: number, closer: number): boolean {
    return at >= this.end || heap[at] === closer || (closer !== LINE_ONLY && this.isSeparator(at));
  }

  private value(start: number, closer: number, depth: number): number {
    const { length } = this.json;
    const end =
      this.budget > 0 && depth < MAX_JSON_DEPTH - 1 && start < this.end ? this.structure(start, depth) : FAILED;
    if (end !== FAILED && end <= this.end && this.endsValue(end, closer)) return end;
    this.json.length = length;
    let at = start;
    while (!this.endsValue(at, closer)) at++;
    this.budget -= at - start;
    this.text(start, at);
    return at;
  }

  private structure(at: number, depth: number): number {
    const first = heap[at];
    if (first === QUOTE) return this.string(at);
    if (first === OPEN_LIST) return this.sequence(at, CLOSE_LIST, depth);
    if (first === OPEN_MAP) return this.sequence(at, CLOSE_MAP, depth);
    const closer = this.closerOfPair(at);
    if (closer === FAILED) return FAILED;
    this.json.text('{"key":');
    const keyEnd = this.value(at + 3, SEPARATOR_ONLY, depth + 1);
    if (!this.isSeparator(keyEnd)) return FAILED;
    this.json.text(',"value":');
    const end = this.value(keyEnd + 2, closer, depth + 1);
    this.json.byte(CLOSE_MAP);
    return heap[end] === closer ? end + 1 : FAILED;
  }

  private string(at: number): number {
    const displaced = heap[this.end];
    heap[this.end] = 0;
    const end = kernel.scanJsonValue(at, 0, 0);
    heap[this.end] = displaced;
    this.budget -= (end || kernel.jsonFaultAt.value) - at;
    if (end) this.json.append(heap, at, end);
    return end || FAILED;
  }

  /** A list or a map. With `ends`, the elements are written bare and their ends are noted there. */
  private sequence(open: number, closer: number, depth: number, ends?: number[]): number {
    const { json } = this;
    if (!ends) json.byte(heap[open]);
    let at = open + 1;
    for (let more = heap[at] !== closer; more; ) {
      if (closer === CLOSE_MAP) at = this.name(at);
      if (at === FAILED) return FAILED;
      at = this.value(at, closer, depth + 1);
      ends?.push(json.length);
      more = this.isSeparator(at);
      if (more) at += 2;
      if (more && !ends) json.byte(COMMA);
    }
    if (!ends) json.byte(closer);
    return heap[at] === closer ? at + 1 : FAILED;
  }

  private name(start: number): number {
    let at = heap[start] === QUOTE ? this.string(start) : FAILED;
    if (at === FAILED) {
      for (at = start; heap[at] !== EQUALS && !this.endsValue(at, CLOSE_MAP); ) at++;
      this.budget -= at - start;
      this.quote(start, at);
    }
    this.json.text(':');
    return heap[at] === EQUALS ? at + 1 : FAILED;
  }

  private text(start: number, end: number): void {
    const isNull = end - start === NULL_WORD.length && heap[start] === NULL_WORD[0] && startsWith(start, NULL_WORD);
    if (isNull || this.isNumber(start, end)) this.json.append(heap, start, end);
    else this.quote(start, end);
  }

  private isNumber(start: number, end: number): boolean {
    if (start === end || !(isDigit(heap[start]) || heap[start] === MINUS)) return false;
    let at = start;
    while (at < end && isDigit(heap[at])) at++;
    if (at === end) return end - start === 1 || heap[start] !== 48;
    return isPlainNumber(heap.toString('latin1', start, end));
  }

  private quote(start: number, end: number): void {
    const { json } = this;
    json.byte(QUOTE);
    for (let at = start; at < end; at++) {
      const byte = heap[at];
      if (byte >= SPACE && byte !== QUOTE && byte !== BACKSLASH) json.byte(byte);
      else json.text(JSON.stringify(String.fromCharCode(byte)).slice(1, -1));
    }
    json.byte(QUOTE);
  }
}
