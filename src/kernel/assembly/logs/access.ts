// A line of a web log: [vhost] ip ident user [time] "request" status bytes ["referer" "agent"] and any further fields.
import { TEXT } from '../../../common/cell-kinds';
import { ESCAPED } from '../../layout';
import {
  AGENT,
  BYTES,
  FIRST_EXTRA,
  IP,
  MAX_LOG_COLUMNS,
  METHOD,
  PATH,
  PROTOCOL,
  REFERER,
  REQUEST_TIME,
  REQUEST_URL,
  STATUS,
  USER,
  VHOST,
} from '../../log-layout';
import { byteAt, isDigit, MINUS, QUOTE, SPACE } from '../bytes';
import { WEB_TIME_LENGTH } from '../times/web-log';
import { isUsed, putField, putNull, putNullsFrom, putText } from './row';
import {
  BACKSLASH,
  CLOSE_BRACKET,
  COLON,
  find,
  findClosingQuote,
  findEither,
  OPEN_BRACKET,
  skipDigits,
} from './search';

const COMMA = 44;
const SLASH = 47;
const EQUALS = 61;
const QUESTION_MARK = 63;
const UNDERSCORE = 95;
const STATUS_LENGTH: usize = 3;

function isLetter(byte: i32): bool {
  return u32((byte | 32) - 97) < 26;
}

function putEscapable(column: usize, start: usize, end: usize): void {
  if (isUsed(column)) putField(column, start, end, find(start, end, BACKSLASH) < end ? ESCAPED : TEXT);
}

/** Behind a proxy, the client may be a list of addresses with `, ` between them. */
function wordEnd(start: usize, end: usize): usize {
  let at = find(start, end, SPACE);
  while (at < end && byteAt(at - 1) === COMMA) at = find(at + 1, end, SPACE);
  return at;
}

/** A user's name may hold spaces, so a fourth word means a virtual host only if the second is not the usual ident, `-`. */
function parseClient(start: usize, end: usize): bool {
  let ip = start;
  let ipEnd = wordEnd(start, end);
  let identEnd = wordEnd(ipEnd + 1, end);
  if (ipEnd === start || identEnd === end) return false;
  const hasIdent = identEnd !== ipEnd + 2 || byteAt(ipEnd + 1) !== MINUS;
  if (hasIdent && find(identEnd + 1, end, SPACE) < end) {
    putEscapable(VHOST, start, ipEnd);
    ip = ipEnd + 1;
    ipEnd = identEnd;
    identEnd = find(identEnd + 1, end, SPACE);
  } else putNull(VHOST);
  // Otherwise whatever stands before a line, such as syslog's header, would be taken for these fields.
  if (hasIdent && find(identEnd + 1, end, SPACE) < end && byteAt(ipEnd + 1) !== MINUS) return false;
  putField(IP, ip, ipEnd, TEXT);
  // Apache writes an empty name as two quotes.
  if (byteAt(identEnd + 1) === QUOTE) putNull(USER);
  else putEscapable(USER, identEnd + 1, end);
  return true;
}

/** Whether the text is such as `HTTP/1.1`. */
function isProtocol(start: usize, end: usize): bool {
  let at = start;
  while (isLetter(byteAt(at))) at++;
  return at > start && at + 1 < end && byteAt(at) === SLASH && isDigit(byteAt(at + 1));
}

/** Clients send anything at all. The URL may hold spaces, and HTTP/0.9 names no protocol. */
function parseRequest(start: usize, end: usize): bool {
  let methodEnd = start;
  while (isLetter(byteAt(methodEnd)) || byteAt(methodEnd) === MINUS || byteAt(methodEnd) === UNDERSCORE) methodEnd++;
  if (methodEnd === start || byteAt(methodEnd) !== SPACE) return false;
  const url = methodEnd + 1;
  let urlEnd = end - 1;
  while (byteAt(urlEnd) !== SPACE) urlEnd--;
  if (urlEnd === methodEnd) {
    if (byteAt(url) !== SLASH) return false;
    urlEnd = end;
  } else if (!isProtocol(urlEnd + 1, end)) return false;
  putText(METHOD, start, methodEnd);
  putEscapable(REQUEST_URL, url, urlEnd);
  if (isUsed(PATH)) putEscapable(PATH, url, find(url, urlEnd, QUESTION_MARK));
  putEscapable(PROTOCOL, urlEnd + 1, end);
  return true;
}

/** Takes the digits or the `-` that follow a space, and gives their end. Gives 0 if there are none. */
function parseCount(column: usize, space: usize): usize {
  const start = space + 1;
  const end = byteAt(start) === MINUS ? start + 1 : skipDigits(start);
  if (byteAt(space) !== SPACE || end === start) return 0;
  putField(column, start, end, TEXT);
  return end;
}

/**
 * Where the next item of a list starts, if the word that ends here has one, or else 0. nginx writes `, ` between the
 * upstream servers that it tried, and ` : ` between groups of them.
 */
function nextItem(wordEnd: usize, end: usize): usize {
  const startsGroup = byteAt(wordEnd + 1) === COLON && byteAt(wordEnd + 2) === SPACE;
  if (byteAt(wordEnd) !== SPACE || !(startsGroup || byteAt(wordEnd - 1) === COMMA)) return 0;
  const item = wordEnd + (startsGroup ? 3 : 1);
  const stop = find(item, findEither(item, end, SPACE, QUOTE), EQUALS);
  return stop > item && (stop === end || byteAt(stop) === SPACE) ? item : 0;
}

/** Takes a field that is quoted, in brackets, a word, a list or `name="text"`, and gives its end. Gives 0 if it is not closed. */
function parseField(column: usize, start: usize, end: usize): usize {
  const first = byteAt(start);
  if (first === QUOTE || first === OPEN_BRACKET) {
    const close = first === QUOTE ? findClosingQuote(start + 1, end) : find(start, end, CLOSE_BRACKET);
    if (close === end && first === QUOTE) return 0;
    if (first === QUOTE || close + 1 === end || (close < end && byteAt(close + 1) === SPACE)) {
      putEscapable(column, start + 1, close);
      return close + 1;
    }
  }
  let at = findEither(start, end, SPACE, QUOTE);
  for (let item = nextItem(at, end); item; item = nextItem(at, end)) at = find(item, end, SPACE);
  if (byteAt(at) === QUOTE && byteAt(at - 1) === EQUALS) at = findClosingQuote(at + 1, end) + 1;
  if (at > end) return 0;
  putEscapable(column, start, at);
  return at;
}

/** Takes the fields after the size. Only quoted ones can be the referer and the agent. */
function parseRest(start: usize, end: usize): usize {
  let column: usize = REFERER;
  let at = start;
  while (at < end) {
    if (byteAt(at) !== SPACE || column === MAX_LOG_COLUMNS) return 0;
    while (byteAt(at) === SPACE) at++;
    if (at === end) break;
    if (byteAt(at) !== QUOTE) while (column <= usize(AGENT)) putNull(column++);
    at = parseField(column++, at, end);
    if (at === 0) return 0;
  }
  putNullsFrom(column);
  return max<usize>(column, FIRST_EXTRA);
}

/** Gives how many columns the line has, or 0 if it is none of a web log's. */
export function parseAccessLine(start: usize, end: usize): usize {
  let quote = find(start + 2, end, QUOTE);
  while (quote < end && (byteAt(quote - 2) !== CLOSE_BRACKET || byteAt(quote - 1) !== SPACE))
    quote = find(quote + 1, end, QUOTE);
  if (quote === end) return 0;
  const timeEnd = quote - 2;
  let bracket = timeEnd - WEB_TIME_LENGTH - 1;
  if (bracket <= start || byteAt(bracket) !== OPEN_BRACKET) {
    bracket = timeEnd;
    while (bracket > start && byteAt(bracket) !== OPEN_BRACKET) bracket--;
  }
  if (bracket === start || byteAt(bracket - 1) !== SPACE || !isDigit(byteAt(bracket + 1))) return 0;
  if (!parseClient(start, bracket - 1)) return 0;
  putText(REQUEST_TIME, bracket + 1, timeEnd);

  const requestEnd = findClosingQuote(quote + 1, end);
  if (requestEnd === end) return 0;
  const usesRequest = isUsed(METHOD) || isUsed(REQUEST_URL) || isUsed(PATH) || isUsed(PROTOCOL);
  if (usesRequest && !parseRequest(quote + 1, requestEnd))
    for (let column: usize = METHOD; column <= usize(PROTOCOL); column++) putNull(column);

  const statusEnd = parseCount(STATUS, requestEnd + 1);
  if (statusEnd === 0 || statusEnd > requestEnd + 2 + STATUS_LENGTH) return 0;
  const bytesEnd = parseCount(BYTES, statusEnd);
  return bytesEnd === 0 ? 0 : parseRest(bytesEnd, end);
}
