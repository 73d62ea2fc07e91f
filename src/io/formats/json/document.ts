import { COMMA } from '../../../common/ascii';
import { NULL, TEXT } from '../../../common/cell-kinds';
import { quoted } from '../../../common/text';
import type { Batch } from '../../../kernel/batch';
import { heap, kernel } from '../../../kernel/instance';
import { type JsonColumns, TOO_DEEP } from '../../../kernel/json-columns';
import {
  type Block,
  BlockError,
  type BlockReader,
  BYTE_ORDER_MARK,
  type Consumed,
  findLineEnd,
  type Seams,
  startsWith,
} from '../block';
import { findElement } from './find-element';
import { MAX_JSON_ROWS } from './lines';
import { afterSpace, LONGEST_TOKEN, withEndMark } from './tokens';

type Position = 'outside' | 'after bracket' | 'after comma' | 'after element';

/** The punctuation that may come next, and where it leads. */
const STEPS: Record<Position, Record<string, Position>> = {
  outside: { '[': 'after bracket' },
  'after bracket': { ']': 'outside' },
  'after comma': {},
  'after element': { ',': 'after comma', ']': 'outside' },
};

export const shown = (start: number, end: number): string =>
  quoted(heap.toString('utf8', start, findLineEnd(start, Math.min(end, start + 400))));

/** Streams the elements of top-level arrays, and objects that simply follow one another. */
export class JsonDocumentReader implements BlockReader {
  readonly byLines = false;
  readonly seams: Seams | undefined;
  private position: Position = 'outside';

  /** It reads the whole input, or parts of it that meet after the commas of arrays, or no more than the first array. */
  constructor(
    private readonly columns: JsonColumns,
    private readonly extent: 'whole' | 'parts' | 'first array',
  ) {
    if (extent !== 'parts') return;
    this.seams = {
      isAtSeam: () => this.position === 'after comma',
      find: findElement,
      enterAfter: (byte) => {
        this.position = byte === COMMA ? 'after comma' : 'outside';
      },
    };
  }

  get isOutside(): boolean {
    return this.position === 'outside';
  }

  read(block: Block, batch: Batch): Consumed {
    batch.reserve(batch.mostRows(MAX_JSON_ROWS));
    this.columns.activate();
    const end = withEndMark(block.end, () => this.scan(block, batch));
    this.columns.finish(batch, batch.lines, end - block.start);
    return { end };
  }

  private scan(block: Block, batch: Batch): number {
    const { start, end, limit, isLast } = block;
    let consumed = start;
    const maxRows = batch.mostRows(MAX_JSON_ROWS);
    while (batch.rows < maxRows) {
      const at = afterSpace(consumed);
      if (at === end && (!isLast || this.position === 'outside')) return isLast ? end : consumed;
      const char = String.fromCharCode(heap[at]);
      const step = STEPS[this.position][char];
      if (step) {
        this.position = step;
        consumed = at + 1;
        if (this.extent === 'first array' && this.isOutside) break;
        if (consumed >= limit && this.seams?.isAtSeam()) break;
      } else if (this.position === 'outside' && startsWith(at, BYTE_ORDER_MARK)) {
        consumed = at + BYTE_ORDER_MARK.length;
      } else {
        const isRecord = char === '{' || char === '[';
        const startsValue = this.position === 'outside' ? isRecord : this.position !== 'after element' && char !== ']';
        const recordEnd = startsValue ? kernel.scanJsonValue(at, isRecord ? this.columns.root : 0, batch.rows) : 0;
        if (!recordEnd)
          return consumed > start
            ? consumed
            : this.refuse(block, startsValue ? kernel.jsonFaultAt.value : at, startsValue);
        // A number that ends with the block may go on in the next.
        if (!isRecord && recordEnd === end && !isLast) return consumed;
        batch.lines.set(batch.rows++, isRecord ? TEXT : NULL, at, recordEnd);
        if (!isRecord) this.columns.refuse(batch, batch.rows - 1, `${shown(at, recordEnd)} is not a JSON object`);
        if (this.position !== 'outside') this.position = 'after element';
        consumed = recordEnd;
      }
    }
    return consumed;
  }

  /** Nothing marks where the next record starts, so a fault cannot be skipped. */
  private refuse({ start, end, isLast }: Block, at: number, inRecord: boolean): number {
    if (inRecord && kernel.jsonTooDeep.value) throw new BlockError(at, TOO_DEEP);
    if (!isLast && at + LONGEST_TOKEN >= end) return start;
    if (at >= end) throw new BlockError(end - 1, 'the JSON is cut short');
    const expected = this.position === 'after element' ? 'a comma or "]"' : 'a JSON object';
    const fault = inRecord
      ? `the JSON is not valid at ${shown(at, end)}`
      : `expected ${expected} but found ${shown(at, end)}`;
    // As a line, an array would be one record.
    throw new BlockError(at, this.isOutside ? `${fault}; for one record on each line, use --from jsonl` : fault);
  }
}
