import { LIST, LONG_LIST, NULL, NUMBER, TOTAL } from '../../../common/cell-kinds';
import { expectToFit } from '../../../common/memory-account';
import { ByteBuilder, CellCursor, type LongListReader } from '../../../common/records';
import type { ResultColumn } from '../../../common/table';
import { quoted } from '../../../common/text';
import { isEvenSpec, scaleOf } from '../../buckets';
import type { Scale } from '../../buckets/scale';
import { readNumber } from '../../values/numbers/number-text';
import { needsUnits, noteOnUnits } from '../../values/order/units-note';
import { mayBeAmbiguousDate } from '../../values/times/known-forms';
import { isRefusal, type Moment } from '../../values/times/moment';
import { isAmbiguousDate, TimeDetector } from '../../values/times/read-time';
import type { ShapingTools } from '../shaping';
import { type ValueWriter, writeInstant, writeNull, writeNumberText, writeSortKey, writeValue } from './sort-key';

/** A key is built, entered, stored and read back, each in a buffer of its own. */
const KEY_COPIES = 6;

const skipped = new ByteBuilder();

/** Makes one column's part of the sort keys. */
export class ColumnKeys {
  /** True until `inspect` has met a value that is no time. */
  isTimes: boolean;
  private hasNoted = false;
  private readonly detector: TimeDetector;
  private readonly hasNumberFormat: boolean;
  /** For buckets such as weekdays, whose labels do not show their order. */
  private readonly scale: Scale | undefined;

  constructor(
    private readonly column: ResultColumn,
    private readonly descending: boolean,
    private readonly tools: ShapingTools,
  ) {
    const { valueFormat, timeZone } = tools;
    this.detector = new TimeDetector({ timeZone, dateFormat: column.bucket ? undefined : valueFormat.dateFormat });
    this.hasNumberFormat = !column.bucket && Boolean(valueFormat.numbers || valueFormat.units);
    this.scale = column.bucket && !isEvenSpec(column.bucket) ? scaleOf(column.bucket, timeZone) : undefined;
    this.isTimes = !this.scale;
  }

  /** Must see the cell of every row before any key is written, unless `isTimes` turns false. */
  inspect(cell: CellCursor): void {
    if (!this.isTimes || cell.kind === NULL || cell.kind === TOTAL) return;
    if (cell.kind !== LIST && cell.kind !== LONG_LIST) this.isTimes = this.timeOf(cell) !== undefined;
    else {
      for (const piece of cell.pieces(this.tools.readLongList))
        for (const element = new CellCursor(piece); !element.done; ) this.inspect(element.next());
    }
  }

  write(key: ByteBuilder, cell: CellCursor): void {
    if (cell.kind === TOTAL) writeNull(key);
    else writeSortKey(key, cell, this.descending, this.readLongList, this.isTimes ? this.writeTime : this.writeOther);
  }

  /** Takes the place of `write` for a row that is not wanted, so that the notes are the same. */
  skip(cell: CellCursor): void {
    if (cell.kind < LIST && !mayBeAmbiguousDate(cell.bytes, cell.start)) return;
    skipped.length = 0;
    this.write(skipped, cell);
  }

  /** Looks at the cell of the row that came first. */
  noteWinner(cell: CellCursor): void {
    if (this.isTimes || this.scale || this.hasNoted || cell.kind === NUMBER || cell.kind >= LIST) return;
    const text = cell.text();
    if (readNumber(text, this.tools.valueFormat) === undefined && needsUnits(text))
      this.tools.note(noteOnUnits(this.column.name, text), 'doubt');
  }

  private readonly readLongList: LongListReader = (reference) => this.whileTheyFit(this.tools.readLongList(reference));

  private *whileTheyFit(pieces: Iterable<Buffer>): Iterable<Buffer> {
    const what = `a list in ${quoted(this.column.name)} that --sort compares`;
    let bytes = 0;
    for (const piece of pieces) {
      bytes += piece.length;
      expectToFit(this.tools.spillStore, bytes * KEY_COPIES, what);
      yield piece;
    }
  }

  private timeOf(cell: CellCursor): Moment | undefined {
    if (cell.kind === NUMBER && this.column.role === 'aggregate') return undefined;
    const moment = this.detector.read(cell.text());
    return isRefusal(moment) ? undefined : moment;
  }

  private readonly writeTime: ValueWriter = (key, cell, descending) => {
    const moment = this.timeOf(cell) as Moment;
    writeInstant(key, this.detector.secondsOf(moment), moment.nanoseconds, descending);
  };

  private readonly writeOther: ValueWriter = (key, cell, descending) => {
    if (this.scale) return writeNumberText(key, String(this.scale.placeOf(cell.text())), descending);
    const number =
      this.hasNumberFormat && cell.kind !== NUMBER ? readNumber(cell.text(), this.tools.valueFormat) : undefined;
    if (number !== undefined) writeNumberText(key, number, descending);
    else if (!writeValue(key, cell, descending) && !this.hasNoted) this.noteAmbiguousDate(cell);
  };

  private noteAmbiguousDate(cell: CellCursor): void {
    if (!mayBeAmbiguousDate(cell.bytes, cell.start) || !isAmbiguousDate(cell.text())) return;
    this.hasNoted = true;
    const moment = this.detector.read(cell.text());
    const cause = isRefusal(moment) ? moment.reason : 'other values in the column are not times';
    this.tools.note(
      `--sort ordered ${quoted(this.column.name)} as text, with ${quoted(cell.text())} in it: ${cause}`,
      'doubt',
    );
  }
}
