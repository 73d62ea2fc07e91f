import { NO_OFFSET } from '../../kernel/time-layout';
import {
  DAY,
  dayNumber,
  HOUR,
  nameClock,
  nameDay,
  nameMonth,
  nameQuarter,
  nameWeek,
  nameYear,
} from '../values/times/calendar';
import { offsetOfWallTime, type Zone } from '../values/times/zone';
import { LabelCache } from './label-cache';

/** Cuts time into periods, each with a number. Neighbours have neighbouring numbers. */
export interface Periods {
  /** Takes the fields of a time, as in `Times`. */
  periodOf(seconds: number, assumedOffset: number): number;
  labelOf(period: number): string;
}

export interface CalendarUnit {
  name(day: number): string;
  maxDays: number;
}

export const CALENDAR_UNITS = new Map<string, CalendarUnit>([
  ['year', { name: nameYear, maxDays: 366 }],
  ['quarter', { name: nameQuarter, maxDays: 92 }],
  ['month', { name: nameMonth, maxDays: 31 }],
  ['week', { name: nameWeek, maxDays: 7 }],
  ['day', { name: nameDay, maxDays: 1 }],
]);

/** Periods made of whole days in the zone. */
export class CalendarPeriods implements Periods {
  constructor(
    readonly labelOf: (day: number) => string,
    private readonly zone: Zone,
  ) {}

  /** Gives the day. Wall time keeps its date, even if the clocks skipped it. */
  periodOf(seconds: number, assumedOffset: number): number {
    return Math.floor((seconds + (assumedOffset === NO_OFFSET ? this.zone.offsetAt(seconds) : assumedOffset)) / DAY);
  }
}

/** Spans are counted from a Monday midnight, so that those of `7d` are ISO weeks. */
export const ORIGIN_DAY = dayNumber(2000, 1, 3);
/** More than twice the seconds in 10,000 years. */
const PERIODS_PER_OFFSET = 2 ** 40;

/** Periods of equal length on the zone's wall clock, named by their start. */
export class SpanPeriods implements Periods {
  /** Those seen so far. Each has periods of its own, since the clock shows the same time twice when it goes back. */
  private readonly offsets: number[] = [];
  // Short spans outnumber any cache, so the parts of their labels are kept too.
  private readonly dates = new LabelCache();
  private readonly clocks = new LabelCache();

  constructor(
    private readonly span: number,
    private readonly zone: Zone,
  ) {}

  periodOf(seconds: number): number {
    const { offsets } = this;
    const offset = this.zone.offsetAt(seconds);
    let index = 0;
    while (index < offsets.length && offsets[index] !== offset) index++;
    if (index === offsets.length) offsets.push(offset);
    return index * PERIODS_PER_OFFSET + Math.floor((seconds + offset - ORIGIN_DAY * DAY) / this.span);
  }

  labelOf(period: number): string {
    const index = Math.round(period / PERIODS_PER_OFFSET);
    return this.nameOf(period - index * PERIODS_PER_OFFSET, this.offsets[index]);
  }

  private nameOf(bucket: number, offsetOfRow: number): string {
    const { zone, span, dates, clocks } = this;
    const days = Math.floor((bucket * span) / DAY);
    const day = ORIGIN_DAY + days;
    const second = bucket * span - days * DAY;
    // The repeated hour makes buckets of its own. A longer span stays whole, under the offset that it began with.
    const beganAtThisOffset = span <= HOUR && zone.offsetAt(day * DAY + second - offsetOfRow) === offsetOfRow;
    const offset = beganAtThisOffset ? offsetOfRow : offsetOfWallTime(zone, day * DAY + second);
    const date = dates.get(day) ?? dates.set(day, nameDay(day));
    const clockKey = offset * DAY + second;
    return date + (clocks.get(clockKey) ?? clocks.set(clockKey, `T${nameClock(second)}${this.nameOffset(offset)}`));
  }

  private nameOffset(offset: number): string {
    if (this.zone.isUtc) return 'Z';
    return (offset < 0 ? '-' : '+') + nameClock(Math.abs(offset)).replace(/:00$/, '');
  }
}
