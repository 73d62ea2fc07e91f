import { usageError } from '../../../common/errors';
import { quoted } from '../../../common/text';
import { DAY, HOUR, MINUTE, nameClock } from './calendar';

/** Offsets are seconds ahead of UTC. Times are seconds since 1970. */
export interface Zone {
  readonly name: string;
  readonly isUtc: boolean;
  /** The offset in force at a time in UTC. */
  offsetAt(seconds: number): number;
}

const UTC_NAME = /^(?:Z|(?:Etc\/)?(?:UTC|GMT))$/i;
const FIXED_OFFSET = /^(?:UTC|GMT)?([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?$/i;
/** The runtime knows more abbreviations, but takes BST for Bangladesh. */
const UNCLEAR_ABBREVIATION = /^(?!CET|EET|MET|WET|EST|MST|HST)[A-Z]{2}T$/i;
const CACHED_DAYS = 1 << 16;

export function findZone(name = 'UTC'): Zone {
  if (UTC_NAME.test(name)) return new FixedZone(name, 0, true);
  const fixed = FIXED_OFFSET.exec(name);
  if (fixed) {
    const size = Number(fixed[2]) * HOUR + Number(fixed[3] ?? 0) * MINUTE;
    return new FixedZone(name, fixed[1] === '-' ? 0 - size : size, false);
  }
  const zone = (require('luxon') as typeof import('luxon')).IANAZone.create(name);
  if (!zone.isValid || UNCLEAR_ABBREVIATION.test(name)) {
    throw usageError(
      `--tz ${quoted(name)}: unknown time zone; give a name such as Europe/Berlin, or an offset such as +05:30`,
    );
  }
  return new NamedZone(name, (seconds) => Math.round(zone.offset(seconds * 1000) * MINUTE));
}

/** The offset by which to read a wall time. One that happens twice, or is skipped, takes that from before the change. */
export function offsetOfWallTime(zone: Zone, clock: number): number {
  const before = zone.offsetAt(clock - DAY);
  const after = zone.offsetAt(clock + DAY);
  if (before === after || zone.offsetAt(clock - before) === before) return before;
  return zone.offsetAt(clock - after) === after ? after : before;
}

class FixedZone implements Zone {
  constructor(
    readonly name: string,
    private readonly offset: number,
    readonly isUtc: boolean,
  ) {}

  offsetAt(): number {
    return this.offset;
  }
}

/** Asking the runtime takes microseconds, so this keeps each day's offsets. Clocks change at most once in a day. */
class NamedZone implements Zone {
  readonly isUtc = false;
  private readonly days = new Int32Array(CACHED_DAYS).fill(-(2 ** 31));
  private readonly offsetsBefore = new Int32Array(CACHED_DAYS);
  private readonly changesAt = new Int32Array(CACHED_DAYS);
  private readonly offsetsAfter = new Int32Array(CACHED_DAYS);

  constructor(
    readonly name: string,
    private readonly lookUp: (epochSeconds: number) => number,
  ) {}

  offsetAt(seconds: number): number {
    const day = Math.floor(seconds / DAY) | 0;
    const slot = day & (CACHED_DAYS - 1);
    if (this.days[slot] !== day) this.learn(day, slot);
    return seconds - day * DAY < this.changesAt[slot] ? this.offsetsBefore[slot] : this.offsetsAfter[slot];
  }

  private learn(day: number, slot: number): void {
    const before = this.lookUp(day * DAY);
    const after = this.lookUp((day + 1) * DAY);
    let changed = DAY;
    for (let unchanged = 0; before !== after && changed - unchanged > 1; ) {
      const middle = (unchanged + changed) >> 1;
      if (this.lookUp(day * DAY + middle) === before) unchanged = middle;
      else changed = middle;
    }
    this.days[slot] = day;
    this.offsetsBefore[slot] = before;
    this.changesAt[slot] = changed;
    this.offsetsAfter[slot] = after;
  }
}

/** The machine's zone by a name that means the same on any other. A TZ that has no such name gives its present offset. */
export function localZoneName(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  const minutes = -new Date().getTimezoneOffset();
  try {
    if (findZone(timeZone).offsetAt(Date.now() / 1000) === minutes * MINUTE) return timeZone ?? 'UTC';
  } catch {
    // The offset will do.
  }
  return `${minutes < 0 ? '-' : '+'}${nameClock(Math.abs(minutes) * MINUTE).slice(0, 5)}`;
}

/** The instant after `from` at which the clocks change, or `to` if they are the same then. */
export function untilChange(zone: Zone, from: number, to: number): number {
  const offset = zone.offsetAt(from);
  if (zone.offsetAt(to) === offset) return to;
  let changed = to;
  for (let unchanged = from; changed - unchanged > 1; ) {
    const middle = Math.floor((unchanged + changed) / 2);
    if (zone.offsetAt(middle) === offset) unchanged = middle;
    else changed = middle;
  }
  return changed;
}
