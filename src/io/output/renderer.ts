import { LIST, LONG_LIST } from '../../common/cell-kinds';
import { ByteBuilder, CellCursor, type LongListReader, type RecordBatch } from '../../common/records';
import { heap, heapWords, kernel } from '../../kernel/instance';
import { RENDER_DECLINE, TEMPLATE_BYTES } from '../../kernel/layout';
import { Region } from '../../kernel/region';
import type { Layout } from './cell-style';
import type { Emit, FormatWriter, PartWriter } from './format';

const KINDS = 8;
const SPECIAL_BYTES = 16 + 256;
/** A cell of one byte, a null, can become four. */
const MAX_ADDED_TO_CELL = 4;
const PIECE_BYTES = 1 << 18;
const MAX_ADDED_AT_ONCE = 1 << 22;

/** Writes rows as text. The kernel takes the rows that need no escaping, and the layout's styles take the rest. */
export class Renderer implements FormatWriter {
  private readonly templates: number;
  private readonly special: number;
  private readonly addedToRow: number;
  private readonly tables = new Region();
  private readonly records = new Region();
  private readonly buffer = new Region();
  private readonly out = new ByteBuilder();

  constructor(
    private readonly layout: Layout,
    private readonly readLongList: LongListReader,
  ) {
    const { glue, styles, special, specialAtEdges } = layout;
    const glueBytes = Buffer.byteLength(glue.join(''));
    this.templates = this.tables.reserve(glue.length * TEMPLATE_BYTES + SPECIAL_BYTES + glueBytes);
    this.special = this.templates + glue.length * TEMPLATE_BYTES;
    let address = this.special + SPECIAL_BYTES;
    for (const [i, text] of glue.entries()) {
      const template = this.templates + i * TEMPLATE_BYTES;
      heapWords.set([address, heap.write(text, address, Buffer.byteLength(text))], template >> 2);
      address += Buffer.byteLength(text);
      for (let kind = 0; kind < KINDS; kind++) heap[template + 8 + kind] = styles[i]?.actions[kind] ?? RENDER_DECLINE;
    }
    heap.fill(0, this.special, this.special + SPECIAL_BYTES);
    for (const byte of Buffer.from(special, 'latin1')) heap[this.special + (byte & 15)] |= 1 << (byte >> 4);
    for (const byte of Buffer.from(specialAtEdges, 'latin1')) heap[this.special + 16 + byte] = 1;
    this.addedToRow = glueBytes + styles.length * MAX_ADDED_TO_CELL;
  }

  openPart(emit: Emit): PartWriter {
    const { opening, closing, emptyClosing = closing, separator = '' } = this.layout;
    // A part is begun only with its first row, so that a failure before then has printed nothing.
    let isBegun = false;
    return {
      write: async (batch) => {
        for (const text of this.render(batch)) {
          if (!isBegun && opening) await emit(Buffer.from(opening));
          await emit(isBegun ? text : text.subarray(separator.length));
          isBegun = true;
        }
      },
      async end() {
        const ending = isBegun ? closing : opening + emptyClosing;
        if (ending) await emit(Buffer.from(ending));
      },
    };
  }

  release(): void {
    for (const region of [this.tables, this.records, this.buffer]) region.release();
  }

  /** Gives the rows' text in pieces, each valid until the next. */
  private *render({ bytes, rows }: RecordBatch): Iterable<Buffer> {
    const { out, layout } = this;
    const { glue, styles } = layout;
    const cursor = new CellCursor(heap, this.records.hold(bytes));
    // Names between the cells can make a row's text far longer than the row.
    const atOnce = Math.min(rows, Math.ceil(MAX_ADDED_AT_ONCE / this.addedToRow));
    const buffer = this.buffer.reserve(bytes.length + atOnce * this.addedToRow);
    for (let row = 0; row < rows; ) {
      if (out.length > PIECE_BYTES) yield out.take();
      const count = Math.min(atOnce, rows - row);
      const rendered = kernel.renderRows(cursor.end, count, this.templates, styles.length, this.special, buffer);
      if (rendered === rows) return yield heap.subarray(buffer, kernel.renderedTo.value);
      if (rendered > 0) {
        out.append(heap, buffer, kernel.renderedTo.value);
        cursor.end = kernel.renderedFrom.value;
        row += rendered;
      }
      if (rendered === count) continue;
      for (let column = 0; column < styles.length; column++) {
        out.text(glue[column]);
        const { kind } = cursor.next();
        if (kind !== LIST && kind !== LONG_LIST) {
          styles[column].scalar(cursor, out);
          continue;
        }
        for (const piece of styles[column].list(cursor.pieces(this.readLongList))) {
          out.append(piece);
          if (out.length > PIECE_BYTES) yield out.take();
        }
      }
      out.text(glue[styles.length]);
      row++;
    }
    yield out.take();
  }
}
