import { DAY, dayNumber, HOUR, MINUTE } from '../values/times/calendar';
import type { Zone } from '../values/times/zone';
import { untilChange } from '../values/times/zone';
import { type CalendarUnit, ORIGIN_DAY, SpanPeriods } from './periods';
import type { Scale } from './scale';

const CALENDAR_LABEL = /^([+-]?\d+)(?:-([QW]?)(\d+))?(?:-(\d+))?/;
const CLOCK_AND_OFFSET = /T([\d:]+)(?:Z|([+-])([\d:]+))$/;

/** The first day of the year, quarter, month, week or day with which a label starts. */
function firstDayOf(label: string): number {
  const [, year, mark, part = 1, day = 1] = CALENDAR_LABEL.exec(label) as RegExpExecArray;
  if (mark !== 'W') return dayNumber(Number(year), mark === 'Q' ? 3 * Number(part) - 2 : Number(part), Number(day));
  // The fourth of January is always in the first week.
  const weeks = Math.floor((dayNumber(Number(year), 1, 4) - ORIGIN_DAY) / 7) + Number(part) - 1;
  return ORIGIN_DAY + 7 * weeks;
}

function secondsIn(clock: string): number {
  return Number(clock.slice(0, 2)) * HOUR + Number(clock.slice(3, 5)) * MINUTE + Number(clock.slice(6));
}

/** A period's place is its first day. */
export class CalendarScale implements Scale {
  constructor(private readonly unit: CalendarUnit) {}

  placeOf(label: string): bigint {
    return BigInt(firstDayOf(label));
  }

  count(first: bigint, last: bigint): number {
    return Math.ceil(Number(last - first) / this.unit.maxDays) + 1;
  }

  *between(first: bigint, last: bigint): Iterable<string> {
    const { name, maxDays } = this.unit;
    for (let day = Number(first); day <= last; day = firstDayOf(name(day + maxDays))) yield name(day);
  }
}

/** A span's place is the instant at which it begins. */
export class SpanScale implements Scale {
  private readonly periods: SpanPeriods;

  constructor(
    private readonly span: number,
    private readonly zone: Zone,
  ) {
    this.periods = new SpanPeriods(span, zone);
  }

  placeOf(label: string): bigint {
    const [, clock, sign, size] = CLOCK_AND_OFFSET.exec(label) as RegExpExecArray;
    const offset = sign === undefined ? 0 : sign === '-' ? -secondsIn(size) : secondsIn(size);
    const start = firstDayOf(label) * DAY + secondsIn(clock) - offset;
    // A span whose start the clocks skipped begins when they change.
    return BigInt(this.zone.offsetAt(start) === offset ? start : untilChange(this.zone, start - DAY, start));
  }

  count(first: bigint, last: bigint): number {
    return Math.round(Number(last - first) / this.span) + 1;
  }

  /** Follows the wall clock, so that it makes just the labels that records could have. */
  *between(first: bigint, last: bigint): Iterable<string> {
    const { periods, span, zone } = this;
    for (let time = Number(first); time <= last; ) {
      yield periods.labelOf(periods.periodOf(time));
      const sinceOrigin = time + zone.offsetAt(time) - ORIGIN_DAY * DAY;
      time = untilChange(zone, time, time + (Math.floor(sinceOrigin / span) + 1) * span - sinceOrigin);
    }
  }
}
