// Writes `-f object`. Rows that share their leading keys must come together.

import { JSON_TEXT, LIST, LONG_LIST, NULL } from '../../common/cell-kinds';
import { dataError } from '../../common/errors';
import { canonicalJson } from '../../common/json-text';
import { ByteBuilder, CellCursor, type RecordBatch } from '../../common/records';
import { quoted } from '../../common/text';
import { jsonStyle } from './cell-style';
import type { Emit, FormatWriter, WriteContext } from './format';

const PIECE_BYTES = 1 << 18;
const TOTALS_NAME = 'Total';
/** The names that a null key and the totals row are given, and that a real key may have too. */
const GIVEN_NAMES = ['null', TOTALS_NAME];

/** A key as the name of a member. Its identity is what tells it from the others. */
interface Name {
  text: string;
  identity: string | null;
}

function nameOf(cell: CellCursor): Name {
  if (cell.kind === NULL) return { text: 'null', identity: null };
  const text = cell.text();
  return { text, identity: cell.kind === JSON_TEXT ? canonicalJson(text) : text };
}

/** The objects that are open in one file. */
class Nesting {
  private path: Name[] = [];
  /** For each open object, the given names that it has. */
  private readonly taken: string[][] = [[]];

  /** The text that leads from the last value to the one at this path. */
  moveTo(path: Name[]): string {
    const previous = this.path;
    const most = Math.min(previous.length, path.length) - 1;
    let shared = 0;
    while (shared < most && previous[shared].identity === path[shared].identity) shared++;
    let text = previous.length === 0 ? '{' : `${'}'.repeat(previous.length - 1 - shared)},`;
    if (shared === 0) text += '\n';
    for (let depth = shared; depth < path.length; depth++) {
      if (depth > shared) this.taken[depth] = [];
      this.claim(path[depth].text, this.taken[depth]);
      text += `${depth > shared ? '{' : ''}${JSON.stringify(path[depth].text)}:`;
    }
    this.path = path;
    return text;
  }

  close(): string {
    return this.path.length === 0 ? '{}\n' : `${'}'.repeat(this.path.length - 1)}\n}\n`;
  }

  private claim(name: string, taken: string[]): void {
    if (!GIVEN_NAMES.includes(name)) return;
    if (taken.includes(name)) {
      const other = name === TOTALS_NAME ? 'the totals row' : 'the null key';
      throw dataError(`--format object would name both a key and ${other} ${quoted(name)}; use --format json`);
    }
    taken.push(name);
  }
}

export function objectWriter({ shape, readLongList, totals }: WriteContext): FormatWriter {
  const keys = shape.columns.filter(({ role }) => role === 'key');
  const members = shape.columns.slice(keys.length).map(({ name }) => ({ text: name, identity: name }));
  const isBare = members.length === 1 && !shape.namesAggregates && keys.length > 0;
  const { scalar, list } = jsonStyle(false);
  const out = new ByteBuilder();

  async function writeRows(batch: RecordBatch, nesting: Nesting, emit: Emit): Promise<void> {
    const cursor = new CellCursor(batch.bytes);
    for (let row = 0; row < batch.rows; row++) {
      const path = keys.map(() => nameOf(cursor.next()));
      if (totals && path.every(({ identity }, i) => identity === (i === 0 ? TOTALS_NAME : null)))
        path.splice(0, path.length, { text: TOTALS_NAME, identity: null });
      for (const member of members) {
        out.text(nesting.moveTo(isBare ? path : [...path, member]));
        if (cursor.next().kind !== LIST && cursor.kind !== LONG_LIST) scalar(cursor, out);
        else {
          for (const piece of list(cursor.pieces(readLongList))) {
            out.append(piece);
            if (out.length > PIECE_BYTES) await emit(out.take());
          }
        }
      }
      if (out.length > PIECE_BYTES) await emit(out.take());
    }
    await emit(out.take());
  }

  return {
    openPart(emit) {
      const nesting = new Nesting();
      return { write: (batch) => writeRows(batch, nesting, emit), end: () => emit(Buffer.from(nesting.close())) };
    },
  };
}
