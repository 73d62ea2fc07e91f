import { TEXT } from '../../common/cell-kinds';
import { quoted } from '../../common/text';
import type { Batch } from '../../kernel/batch';
import { heap, kernel } from '../../kernel/instance';
import { type JsonColumns, TOO_DEEP } from '../../kernel/json-columns';
import {
  type Block,
  BlockError,
  type BlockReader,
  BYTE_ORDER_MARK,
  type Consumed,
  findLineEnd,
  isLineEnd,
  startsWith,
} from './block';
import { MOST_JSON_ROWS } from './json-lines';

/** A fault this close to the end of a block may be no more than a word or an escape that was cut in two. */
const LONGEST_TOKEN = 6;

type Position = 'outside' | 'after bracket' | 'after comma' | 'after element';

/** The punctuation that may come next, and where it leads. */
const STEPS: Record<Position, Record<string, Position>> = {
  outside: { '[': 'after bracket' },
  'after bracket': { ']': 'outside' },
  'after comma': {},
  'after element': { ',': 'after comma', ']': 'outside' },
};

/** Streams the elements of top-level arrays, and objects that simply follow one another. */
export class JsonDocumentReader implements BlockReader {
  readonly byLines = false;
  private position: Position = 'outside';

  constructor(private readonly columns: JsonColumns) {}

  read(block: Block, batch: Batch): Consumed {
    batch.reserve(MOST_JSON_ROWS);
    this.columns.activate();
    const displaced = heap[block.end];
    heap[block.end] = 0;
    try {
      const end = this.scan(block, batch);
      this.columns.settle(batch, batch.lines, end - block.start);
      return { end };
    } finally {
      heap[block.end] = displaced;
    }
  }

  private scan(block: Block, batch: Batch): number {
    const { start, end, isLast } = block;
    let consumed = start;
    while (batch.rows < MOST_JSON_ROWS) {
      let at = consumed;
      while (heap[at] === 32 || heap[at] === 9 || isLineEnd(heap[at])) at++;
      if (at === end && (!isLast || this.position === 'outside')) return isLast ? end : consumed;
      const char = String.fromCharCode(heap[at]);
      const step = STEPS[this.position][char];
      if (step) {
        this.position = step;
        consumed = at + 1;
      } else if (this.position === 'outside' && startsWith(at, BYTE_ORDER_MARK)) {
        consumed = at + BYTE_ORDER_MARK.length;
      } else {
        const startsRecord = this.position !== 'after element' && (char === '{' || char === '[');
        const recordEnd = startsRecord ? kernel.scanJsonValue(at, this.columns.root, batch.rows) : 0;
        if (!recordEnd)
          return consumed > start
            ? consumed
            : this.refuse(block, startsRecord ? kernel.jsonFaultAt.value : at, startsRecord);
        batch.lines.set(batch.rows++, TEXT, at, recordEnd);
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
    const text = quoted(heap.toString('utf8', at, findLineEnd(at, Math.min(end, at + 400))));
    const fault = inRecord ? `the JSON is not valid at ${text}` : `expected a JSON object but found ${text}`;
    throw new BlockError(at, `${fault}; for one record on each line, use --from jsonl`);
  }
}
