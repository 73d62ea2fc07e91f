import { quoted } from '../../common/text';
import type { Batch } from '../../kernel/batch';
import { ASSUMED_OFFSET, NANOSECONDS, NO_OFFSET, SECONDS, TIME_FIELDS } from '../../kernel/time-layout';
import { periodsOf, scaleOf } from '../buckets';
import type { Periods } from '../buckets/periods';
import type { Scale } from '../buckets/scale';
import type { KeyColumn } from '../query';
import type { Times } from '../values/times/times';
import { untilChange } from '../values/times/zone';
import { timesOf } from './bucket-column';
import type { Check, Columns } from './columns';

const MAX_REMEMBERED = 1 << 15;
/** In seconds, and more than any zone's clocks go back. */
const LONGEST_SHIFT = 3 * 3600;

/**
 * Follows the times of the rows, in input order, to tell which windows have closed. It rejects the rows that come for
 * those. A window goes by its place on the key's scale.
 */
export class Watermark implements Check {
  /** Every window before this place has closed. */
  closedBefore = -Infinity;
  private latest = -Infinity;
  /** The windows before this place were closed by `closeAll`. */
  private idleBefore = -Infinity;
  /** The windows that have had rows, and have not been taken. */
  private readonly seen = new Set<number>();
  private readonly times: Times;
  private readonly periods: Periods;
  private readonly scale: Scale;
  private readonly placesOfPeriods = new Map<number, number>();
  private readonly placesOfLabels = new Map<string, number>();
  /** The rows of the batch that move the watermark, each as its record, and the new `latest` and `closedBefore`. */
  private advances: number[] = [];

  constructor(
    columns: Columns,
    private readonly key: Required<KeyColumn>,
    private readonly latenessMs: number,
  ) {
    this.times = timesOf(columns, key.column, columns.named(key.column));
    this.periods = periodsOf(key.bucket, this.times.reader.zone);
    this.scale = scaleOf(key.bucket, columns.rules.timeZone);
    columns.addCheck(this);
  }

  require(batch: Batch): void {
    const { periods, latenessMs } = this;
    const fields = this.times.fields.items;
    const marks = batch.hasMarks ? batch.dropMarks() : undefined;
    let { closedBefore, latest } = this;
    let [period, place, horizonPeriod] = [Number.NaN, 0, Number.NaN];
    this.advances = [];
    for (let row = 0, at = 0; row < batch.rows; row++, at += TIME_FIELDS) {
      if (marks?.[row]) continue;
      const seconds = fields[at + SECONDS];
      if (Number.isNaN(seconds)) {
        batch.reject(row, this.describeMissing());
        continue;
      }
      const rowPeriod = periods.periodOf(seconds, fields[at + ASSUMED_OFFSET]);
      if (rowPeriod !== period) {
        period = rowPeriod;
        place = this.placeOfPeriod(period);
        if (place >= closedBefore) this.seen.add(place);
      }
      if (place < closedBefore) {
        batch.reject(row, this.describeLate(row, place));
        continue;
      }
      const passed = seconds + Math.floor((fields[at + NANOSECONDS] / 1e6 - latenessMs) / 1000);
      const horizon = latenessMs === 0 ? period : periods.periodOf(passed, NO_OFFSET);
      if (horizon === horizonPeriod && place <= latest) continue;
      horizonPeriod = horizon;
      closedBefore = Math.max(
        closedBefore,
        Math.min(
          place,
          this.placeOfPeriod(horizon),
          this.firstToRepeat(passed, fields[at + ASSUMED_OFFSET] !== NO_OFFSET),
        ),
      );
      latest = Math.max(latest, place);
      this.advances.push(batch.recordOf(row), latest, closedBefore);
    }
  }

  /** Moves past the rows of the batch, which a bad row may have cut short since it was checked. */
  advance(batch: Batch): void {
    const { advances } = this;
    const last = batch.recordOf(batch.rows - 1);
    for (let i = 0; i < advances.length && advances[i] <= last; i += 3) {
      this.latest = advances[i + 1];
      this.closedBefore = advances[i + 2];
    }
  }

  /** Closes every window that has had a row. */
  closeAll(): void {
    if (this.closedBefore <= this.latest) this.idleBefore = this.closedBefore = this.latest + 1;
  }

  /** The windows that have closed since the last call, in order. */
  takeClosed(): number[] {
    const closed = [...this.seen].filter((place) => place < this.closedBefore);
    for (const place of closed) this.seen.delete(place);
    return closed.sort((a, b) => a - b);
  }

  placeOf(label: string): number {
    const { placesOfLabels } = this;
    const known = placesOfLabels.get(label);
    if (known !== undefined) return known;
    if (placesOfLabels.size === MAX_REMEMBERED) placesOfLabels.clear();
    const place = Number(this.scale.placeOf(label));
    placesOfLabels.set(label, place);
    return place;
  }

  /** The first window that may get rows again because the clocks go back about now. A wall time repeats a whole hour. */
  private firstToRepeat(seconds: number, isWallTime: boolean): number {
    const { zone } = this.times.reader;
    const [from, to] = [seconds - LONGEST_SHIFT, seconds + LONGEST_SHIFT];
    const shift = zone.offsetAt(from) - zone.offsetAt(to);
    if (shift <= 0) return Infinity;
    const change = untilChange(zone, from, to);
    if (seconds >= change + (isWallTime ? shift : 0)) return Infinity;
    return this.placeOfPeriod(this.periods.periodOf(isWallTime ? change - shift : change, NO_OFFSET));
  }

  private placeOfPeriod(period: number): number {
    const { placesOfPeriods } = this;
    const known = placesOfPeriods.get(period);
    if (known !== undefined) return known;
    if (placesOfPeriods.size === MAX_REMEMBERED) placesOfPeriods.clear();
    const place = this.placeOf(this.periods.labelOf(period));
    placesOfPeriods.set(period, place);
    return place;
  }

  private describeMissing(): string {
    return `column ${quoted(this.key.column)} has no time, so the record belongs to no window, whatever --lateness allows; --where can leave such records out`;
  }

  private describeLate(row: number, place: number): string {
    const advice =
      place === this.idleBefore - 1
        ? 'a longer --idle keeps it open through a pause, and --lateness for records out of order'
        : 'a longer --lateness keeps it open';
    return `column ${quoted(this.key.column)}: ${quoted(this.times.source.text(row))} came after its window had closed; ${advice}`;
  }
}
