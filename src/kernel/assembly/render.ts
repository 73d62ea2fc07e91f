// Writes result rows as text, for as long as their cells need no escaping.
import { KIND_SHIFT, LONG_HEAD_BYTES, LONG_LENGTH } from '../../common/cell-kinds';
import {
  RENDER_AS_JSON,
  RENDER_CHECKED,
  RENDER_CHECKED_IN_QUOTES,
  RENDER_COPY,
  RENDER_DECLINE,
  RENDER_NULL_WORD,
  TEMPLATE_BYTES,
} from '../layout';
import { byteAt, copyBytes, isDigit, LOWER_E, MINUS, NULL_WORD, POINT, QUOTE, VECTOR_BYTES, ZERO } from './bytes';
import { endOfDigits } from './numbers/digits';

/** Where the last `renderRows` stopped reading and writing. */
export let renderedFrom: usize = 0;
export let renderedTo: usize = 0;

/** `special` is a vector with bit h of lane l set for the ASCII byte 16h + l; then a flag for each byte that is special at an edge. */
function isPlain(start: usize, length: usize, special: usize): bool {
  if (length === 0 || (length === 4 && load<i32>(start) === NULL_WORD)) return false;
  const edges = special + VECTOR_BYTES;
  if (byteAt(edges + usize(byteAt(start))) | byteAt(edges + usize(byteAt(start + length - 1)))) return false;
  const rowBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let done: usize = 0; done < length; done += VECTOR_BYTES) {
    const bytes = v128.load(start + done);
    const lanes = i8x16.swizzle(v128.load(special), v128.and(bytes, i8x16.splat(15)));
    const hits = i8x16.bitmask(
      i8x16.ne(v128.and(lanes, i8x16.swizzle(rowBits, i8x16.shr_u(bytes, 4))), i8x16.splat(0)),
    );
    if (hits) return done + usize(ctz(hits)) >= length;
  }
  return true;
}

/** As JSON spells a number, but for an exponent. */
function isSimpleNumber(start: usize, end: usize): bool {
  const first = start + usize(byteAt(start) === MINUS);
  const point = endOfDigits(first, end);
  if (point <= first || (point > first + 1 && byteAt(first) === ZERO)) return false;
  return point === end || (byteAt(point) === POINT && point + 1 < end && endOfDigits(point + 1, end) === end);
}

/** Text with an `e` behind a digit may be a number, and is declined. */
function actionInJson(start: usize, end: usize): i32 {
  if (!isDigit(byteAt(start)) && byteAt(start) !== MINUS) return RENDER_CHECKED_IN_QUOTES;
  if (isSimpleNumber(start, end)) return RENDER_COPY;
  let at = start + 1;
  while (at < end && (isDigit(byteAt(at)) || byteAt(at) === POINT)) at++;
  return at < end && (byteAt(at) | 32) === LOWER_E ? RENDER_DECLINE : RENDER_CHECKED_IN_QUOTES;
}

function writeGlue(out: usize, template: usize): usize {
  copyBytes(out, load<usize>(template), load<usize>(template, 4));
  return out + load<usize>(template, 4);
}

/**
 * Renders rows until one needs more than its template can do, and gives how many it rendered. There is a template for
 * each column and one for the row's end.
 */
export function renderRows(
  records: usize,
  rows: usize,
  templates: usize,
  width: usize,
  special: usize,
  buffer: usize,
): usize {
  const lastTemplate = templates + width * TEMPLATE_BYTES;
  let at = records;
  let out = buffer;
  renderedFrom = at;
  renderedTo = out;
  for (let row: usize = 0; row < rows; row++) {
    for (let template = templates; template < lastTemplate; template += TEMPLATE_BYTES) {
      const head = byteAt(at);
      const isLong = (head & LONG_LENGTH) === LONG_LENGTH;
      const length = isLong ? load<usize>(at, 1) : usize(head & LONG_LENGTH);
      let action = byteAt(template + 8 + usize(head >> KIND_SHIFT));
      at += isLong ? LONG_HEAD_BYTES : 1;
      if (action === RENDER_AS_JSON) action = actionInJson(at, at + length);
      out = writeGlue(out, template);
      if (action === RENDER_COPY || (action === RENDER_CHECKED && isPlain(at, length, special))) {
        copyBytes(out, at, length);
        out += length;
      } else if (action === RENDER_CHECKED_IN_QUOTES && isPlain(at, length, special)) {
        store<u8>(out, QUOTE);
        copyBytes(out + 1, at, length);
        store<u8>(out + 1 + length, QUOTE);
        out += length + 2;
      } else if (action === RENDER_NULL_WORD) {
        store<i32>(out, NULL_WORD);
        out += 4;
      } else {
        return row;
      }
      at += length;
    }
    out = writeGlue(out, lastTemplate);
    renderedFrom = at;
    renderedTo = out;
  }
  return rows;
}
