import { LIST, LONG_LIST, NUMBER, TEXT } from '../../common/cell-kinds';
import { isPlainNumber } from '../../common/decimal';
import { usageError } from '../../common/errors';
import { CellCursor } from '../../common/records';
import { fetchEach, type Stored } from '../../common/spill-store';
import { type AlignedCell, alignRows } from './aligned';
import type { Emit, FormatWriter, WriteContext } from './format';
import { kvStyle } from './kv';

const PIECE_CHARS = 1 << 16;
const UNDERSCORE = '_'.charCodeAt(0);

/** Cuts between characters, and never parts an underscore from other text, as its neighbours decide whether Markdown escapes it. */
function* textPieces(bytes: Buffer): Iterable<string> {
  const mayCut = (at: number): boolean =>
    (bytes[at] & 0xc0) !== 0x80 && (bytes[at] === UNDERSCORE) === (bytes[at - 1] === UNDERSCORE);
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    for (end += PIECE_CHARS; end < bytes.length && !mayCut(end); ) end++;
    yield bytes.toString('utf8', start, end);
  }
}

function* decoded(pieces: Iterable<Buffer>): Iterable<string> {
  for (const piece of pieces) yield* textPieces(piece);
}

/** Writes `table` or `markdown`. The rows wait in the spill store, since the widest may come last. */
export function alignedWriter(context: WriteContext, style: 'table' | 'markdown'): FormatWriter {
  const { shape, spillStore, screen, readLongList } = context;
  const { list } = kvStyle();
  function cellOf(cursor: CellCursor): AlignedCell {
    const { kind, start, end } = cursor.next();
    if (kind === LIST) return { text: Array.from(list([cursor.content()]), String).join(''), numeric: false };
    if (kind === LONG_LIST || (kind !== NUMBER && end - start > PIECE_CHARS)) {
      const content = cursor.content();
      const pieces = () => decoded(kind === LONG_LIST ? list(readLongList(content)) : [content]);
      return { text: '', numeric: false, pieces };
    }
    return {
      text: cursor.text(),
      numeric:
        (kind === NUMBER || (kind === TEXT && !!shape.areRecords && isPlainNumber(cursor.text()))) &&
        !/e/i.test(cursor.text()),
    };
  }
  function* cellsOf(pieces: Stored[]): Iterable<AlignedCell[]> {
    for (const piece of fetchEach(spillStore, pieces))
      for (const cursor = new CellCursor(piece); !cursor.done; ) yield shape.columns.map(() => cellOf(cursor));
  }

  const header = context.header ? shape.columns.map(({ name }) => name) : undefined;
  const firstAggregate = shape.columns.findIndex(({ role }) => role === 'aggregate');
  if (context.bars && firstAggregate < 0) throw usageError('--bars needs an aggregate to draw');
  const keyCount = firstAggregate < 0 ? shape.columns.length : firstAggregate;
  const bestBreak = shape.columns.findIndex(({ startsPart }) => startsPart);

  /** The cells of a pivot are stacked. Records have no aggregate, so their last number is drawn. */
  function barColumnsOf(pieces: Stored[]): number[] {
    const stacked = [...shape.columns.keys()].filter((i) => shape.columns[i].isStacked);
    if (stacked.length > 0) return stacked;
    const [first = []] = shape.areRecords ? cellsOf(pieces) : [];
    return [
      Math.max(
        firstAggregate,
        first.findLastIndex(({ numeric }) => numeric),
      ),
    ];
  }

  async function print(pieces: Stored[], emit: Emit): Promise<void> {
    // Markdown is for pasting elsewhere, so it is never cut.
    const width = style === 'table' ? screen?.width() : undefined;
    const lines = alignRows(style, header, () => cellsOf(pieces), {
      color: context.color,
      barColumns: context.bars ? barColumnsOf(pieces) : undefined,
      names: shape.columns.map(({ name }) => name),
      totals: context.totals && context.isOnePart,
      fit: width === undefined ? undefined : { width, keyCount, bestBreak },
    });
    let text = '';
    let line = lines.next();
    for (; !line.done; line = lines.next()) {
      text += line.value;
      if (text.length < PIECE_CHARS) continue;
      await emit(Buffer.from(text));
      text = '';
    }
    await emit(Buffer.from(text));
    if (line.value) screen?.note(`${line.value} to fit the terminal; -f csv or a pipe shows all`);
  }

  return {
    openPart(emit) {
      const waiting: Stored[] = [];
      return { write: ({ bytes }) => void waiting.push(spillStore.put(bytes)), end: () => print(waiting, emit) };
    },
  };
}
