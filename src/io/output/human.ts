import { NUMBER } from '../../common/cell-kinds';
import { classifyNumber, formatRounded, parseDecimal } from '../../common/decimal';
import { ByteBuilder, CellCursor, type RecordBatch } from '../../common/records';
import { isNumeric, type ResultColumn } from '../../common/table';
import type { FormatWriter } from './format';

const PLACES = 2;
/** A number below 1 keeps this many digits after its zeros, so that none is rounded to nothing. */
const SIGNIFICANT_DIGITS = 3;

function withShortFraction(text: string): string {
  const value = parseDecimal(text);
  const zeros = value.scale - String(value.units).replace('-', '').length;
  return formatRounded(value, Math.min(value.scale, zeros < 0 ? PLACES : zeros + SIGNIFICANT_DIGITS));
}

export function humanNumber(text: string, rounds: boolean): string {
  if (/e/i.test(text) || classifyNumber(text) === 'text') return text;
  return (rounds ? withShortFraction(text) : text).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** Formats the numbers that were computed. Keys, lists and values that keep their text stay as they are. */
function humanRows({ bytes, rows }: RecordBatch, columns: ResultColumn[], rounds: boolean): RecordBatch {
  const out = new ByteBuilder();
  for (const cell = new CellCursor(bytes); !cell.done; ) {
    for (const column of columns) {
      if (cell.next().kind === NUMBER && (column.rounds || isNumeric(column)))
        out.textCell(NUMBER, humanNumber(cell.text(), rounds));
      else out.append(bytes, cell.head, cell.end);
    }
  }
  return { bytes: out.take(), rows };
}

/** Formats numbers after the rows have been dealt out, so that `--human` moves none to another shard. */
export const withHumanNumbers = (writer: FormatWriter, columns: ResultColumn[], rounds: boolean): FormatWriter => ({
  openPart(emit) {
    const part = writer.openPart(emit);
    return { write: (batch) => part.write(humanRows(batch, columns, rounds)), end: () => part.end() };
  },
  release: () => writer.release?.(),
});
