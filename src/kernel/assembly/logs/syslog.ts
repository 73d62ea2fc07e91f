// A line of syslog, by RFC 3164 or RFC 5424. Files mostly leave out the priority with which either starts.
import { TEXT } from '../../../common/cell-kinds';
import { FACILITY, HOST, MESSAGE, MESSAGE_TIME, PID, PROGRAM, SEVERITIES, SEVERITY } from '../../log-layout';
import { byteAt, cellAt, cellEnd, cellStart, isDigit, MINUS, POINT, QUOTE, SPACE, sameBytes, ZERO } from '../bytes';
import { putField, putNull, putText } from './row';
import {
  CLOSE_BRACKET,
  COLON,
  find,
  findClosingQuote,
  findEither,
  OPEN_BRACKET,
  skipByteOrderMark,
  skipDigits,
} from './search';
import { parseIsoTime, parseYearlessTime, setLatestTime } from './syslog-time';

const LESS_THAN = 60;
const GREATER_THAN = 62;
const WARNING = 4;
const MAX_PRIORITY = 191;
/** How far a program's name may reach if it holds spaces. */
const LONGEST_SPACED_NAME: usize = 48;

let priorityNames: usize = 0;

export function setSyslogContext(year: i32, latestDate: i32, latestSecond: i32, names: usize, buffer: usize): void {
  priorityNames = names;
  setLatestTime(year, latestDate, latestSecond, buffer);
}

function putName(column: usize, index: i32): void {
  const name = cellAt(priorityNames, usize(index));
  putText(column, cellStart(name), cellEnd(name));
}

/** Gives the end of `<34>`, which may be missing, or 0 if it is malformed. */
function parsePriority(start: usize): usize {
  if (byteAt(start) !== LESS_THAN) {
    putNull(FACILITY);
    putNull(SEVERITY);
    return start;
  }
  let priority = 0;
  let at = start + 1;
  while (isDigit(byteAt(at)) && priority <= MAX_PRIORITY) priority = priority * 10 + byteAt(at++) - ZERO;
  if (at === start + 1 || priority > MAX_PRIORITY || byteAt(at) !== GREATER_THAN) return 0;
  putName(SEVERITY, priority % SEVERITIES);
  putName(FACILITY, SEVERITIES + priority / SEVERITIES);
  return at + 1;
}

/** The place among the names of this word, in which `warn` stands for `warning`. Or else -1. */
function findName(start: usize, end: usize, from: i32, to: i32): i32 {
  for (let index = from; index < to; index++) {
    const name = cellAt(priorityNames, usize(index));
    const length = cellEnd(name) - cellStart(name);
    const isLongEnough = end - start === length || (index === WARNING && end - start === 4);
    if (isLongEnough && sameBytes(start, cellStart(name), end - start)) return index;
  }
  return -1;
}

/** Takes BusyBox's `daemon.warn` if that is the word here, and gives where the next word starts. */
function parseNamedPriority(start: usize, end: usize): usize {
  const point = findEither(start, end, POINT, SPACE);
  if (byteAt(point) !== POINT) return start;
  const wordEnd = find(point, end, SPACE);
  const severity = findName(point + 1, wordEnd, 0, SEVERITIES);
  const facility = severity < 0 ? -1 : findName(start, point, SEVERITIES, SEVERITIES + (MAX_PRIORITY + 1) / SEVERITIES);
  if (facility < 0) return start;
  putName(SEVERITY, severity);
  putName(FACILITY, facility);
  return min(wordEnd + 1, end);
}

/** Gives the end of the structured data, or 0 if it is malformed. */
function skipStructuredData(start: usize, end: usize): usize {
  if (start >= end) return 0;
  if (byteAt(start) === MINUS) return start + 1;
  let at = start;
  while (byteAt(at) === OPEN_BRACKET) {
    at = findEither(at, end, CLOSE_BRACKET, QUOTE);
    while (byteAt(at) === QUOTE) at = findEither(findClosingQuote(at + 1, end) + 1, end, CLOSE_BRACKET, QUOTE);
    if (at === end) return 0;
    at++;
  }
  return at === start ? 0 : at;
}

/** RFC 5424 after its version: time, host, program, pid, message id, structured data and perhaps a message. */
function parseVersioned(start: usize, end: usize): bool {
  let at = start + 1;
  if (byteAt(start) === MINUS) putNull(MESSAGE_TIME);
  else at = parseIsoTime(start, end);
  if (at === 0 || byteAt(at) !== SPACE) return false;
  for (let column: usize = HOST; column <= usize(PID); column++) {
    const fieldEnd = find(at + 1, end, SPACE);
    putField(column, at + 1, fieldEnd, TEXT);
    at = fieldEnd;
  }
  at = skipStructuredData(find(at + 1, end, SPACE) + 1, end);
  if (at === 0 || (at < end && byteAt(at) !== SPACE)) return false;
  putText(MESSAGE, at < end ? skipByteOrderMark(at + 1) : end, end);
  return true;
}

/** Takes `program:` or `program[pid]:`, and gives where the message starts. Not every message has such a tag. */
function parseTag(start: usize, end: usize): usize {
  const nameEnd = findEither(start, end, COLON, OPEN_BRACKET);
  const isOneWord = find(start, nameEnd, SPACE) === nameEnd;
  let tagEnd = nameEnd;
  let isTag = nameEnd > start && nameEnd < end && isOneWord;
  if (nameEnd > start && byteAt(nameEnd) === OPEN_BRACKET) {
    const close = findEither(nameEnd, end, CLOSE_BRACKET, SPACE);
    tagEnd = close + 1;
    const isNumbered = close > nameEnd + 1 && skipDigits(nameEnd + 1) === close && byteAt(tagEnd) === COLON;
    isTag = byteAt(close) === CLOSE_BRACKET && (isOneWord || (isNumbered && nameEnd - start <= LONGEST_SPACED_NAME));
  }
  putText(PROGRAM, start, isTag ? nameEnd : start);
  putText(PID, nameEnd + 1, isTag ? tagEnd - 1 : nameEnd);
  if (!isTag) return start;
  tagEnd += usize(byteAt(tagEnd) === COLON);
  return tagEnd + usize(byteAt(tagEnd) === SPACE);
}

/** RFC 3164: a time, a host, a tag and a message. What a program sends to its own machine has no host. */
function parseTraditional(start: usize, end: usize): bool {
  const timeEnd = isDigit(byteAt(start)) ? parseIsoTime(start, end) : parseYearlessTime(start, end);
  if (timeEnd === 0 || byteAt(timeEnd) !== SPACE) return false;
  let at = timeEnd + 1;
  const wordEnd = find(at, end, SPACE);
  if (wordEnd === at) return false;
  if (byteAt(wordEnd - 1) === COLON && byteAt(wordEnd - 2) !== COLON) putNull(HOST);
  else {
    putField(HOST, at, wordEnd, TEXT);
    at = wordEnd;
    while (byteAt(at) === SPACE) at++;
  }
  putText(MESSAGE, parseTag(parseNamedPriority(at, end), end), end);
  return true;
}

/** Gives how many columns the line has, or 0 if it is not syslog. */
export function parseSyslogLine(start: usize, end: usize): usize {
  const at = parsePriority(start);
  if (at === 0) return 0;
  const hasVersion = byteAt(at) === ZERO + 1 && byteAt(at + 1) === SPACE;
  return (hasVersion ? parseVersioned(at + 2, end) : parseTraditional(at, end)) ? SEVERITY + 1 : 0;
}
