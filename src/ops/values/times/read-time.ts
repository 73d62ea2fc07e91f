import { classifyNumber } from '../../../common/decimal';
import { NO_OFFSET } from '../../../kernel/time-layout';
import { compileDateFormat, isMismatch, ordersAsNumbers } from './date-format';
import { keepSteps } from './format-steps';
import { readKnownForm } from './known-forms';
import { isRefusal, type Moment, type Refusal, type TimeOptions } from './moment';
import { readUsualForm } from './usual-forms';
import { findZone, offsetOfWallTime, type Zone } from './zone';

export { isAmbiguousDate } from './known-forms';

/** Reads one text as a time. Gives the nanoseconds since 1970 in UTC, or says why it cannot. */
export type InstantReader = (text: string) => bigint | Refusal;

const LONGEST_TIME = 200;
const MAX_REMEMBERED = 8192;
/** Every known form has a year of four digits. A date without one still gets its own refusal. */
const MAY_BE_DATE = /\d{4}|^\d\d?[-/.]\d\d?[-/.]\d\d/;
const TOO_LONG: Refusal = { reason: 'too long to be a time' };
const NOT_A_TIME: Refusal = { reason: 'not a time' };

/** Reads texts that are meant to be times, under a job's `--tz` and `--date-format`. */
export class TimeReader {
  readonly zone: Zone;
  /** Whether the kernel's reading of ISO times holds, and whether that of counts since 1970 does. */
  readsIso: boolean;
  readsEpochs: boolean;
  /** The address of the steps by which the kernel reads the format, or 0. */
  formatSteps: number;
  readonly format: ReturnType<typeof compileDateFormat> | undefined;
  /** Dates repeat, and so do the seconds of a log. */
  private readonly remembered = new Map<string, Moment>();

  constructor({ timeZone, dateFormat }: TimeOptions) {
    this.zone = findZone(timeZone);
    this.format = dateFormat === undefined ? undefined : compileDateFormat(dateFormat);
    this.formatSteps = dateFormat === undefined ? 0 : keepSteps(dateFormat);
    this.readsEpochs = !this.format;
    // A format with the day after the year takes an ISO date for another.
    this.readsIso = dateFormat === undefined || !/^\s*%[-_0]?Y.%[-_0]?[de]/.test(dateFormat);
  }

  read(text: string): Moment | Refusal {
    if (text.length > LONGEST_TIME) return (this.readsIso && readUsualForm(text)) || TOO_LONG;
    const mayBeUsual = this.readsEpochs || (this.readsIso && /^\d{4}[-/]/.test(text));
    return (mayBeUsual && readUsualForm(text)) || this.readUnusual(text);
  }

  /** Like `read`, for text that the kernel has declined. */
  readUnusual(text: string): Moment | Refusal {
    if (text.length > LONGEST_TIME) return TOO_LONG;
    const { remembered } = this;
    const known = remembered.get(text);
    if (known) return known;
    const moment = this.parse(text.trim());
    if (isRefusal(moment)) return moment;
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    remembered.set(text, moment);
    return moment;
  }

  /** Whole seconds since 1970 in UTC. */
  secondsOf({ clock, offset }: Moment): number {
    return clock - (offset === NO_OFFSET ? offsetOfWallTime(this.zone, clock) : offset);
  }

  protected parse(text: string): Moment | Refusal {
    if (!this.format) return readKnownForm(text, this.zone);
    // The format may be meant for another column, so text that is not of its pattern is tried in the known forms.
    const formatted = this.format(text, this.zone);
    const mayBeKnown = isMismatch(formatted) && MAY_BE_DATE.test(text) && classifyNumber(text) === 'text';
    const known = mayBeKnown && (this.readsIso || !/^\d{4}\D\d/.test(text)) && readKnownForm(text, this.zone);
    return known && !isRefusal(known) ? known : formatted;
  }
}

/**
 * Finds the times among values of any sort, to order them. `--date-format` may be meant for another column, so the
 * known forms are read too. A number stays one, unless the format reads it and orders it otherwise.
 */
export class TimeDetector extends TimeReader {
  readonly readsNumbers: boolean;

  constructor(options: TimeOptions) {
    super(options);
    const { dateFormat } = options;
    this.readsEpochs = false;
    // The kernel does not ask whether a time is a number too.
    if (/^[-+]?(?:%.?[a-zA-Z])*\.?(?:%.?[a-zA-Z])*$/.test(dateFormat?.trim() ?? '')) this.formatSteps = 0;
    this.readsNumbers = dateFormat !== undefined && !ordersAsNumbers(dateFormat) && /^(?:%-?\w|\.)+$/.test(dateFormat);
  }

  override readUnusual(text: string): Moment | Refusal {
    return this.format || MAY_BE_DATE.test(text) ? super.readUnusual(text) : NOT_A_TIME;
  }

  protected override parse(text: string): Moment | Refusal {
    const isNumber = classifyNumber(text) !== 'text';
    if (isNumber && !this.readsNumbers) return NOT_A_TIME;
    const formatted = this.format?.(text, this.zone);
    if (formatted && (isNumber || !isMismatch(formatted))) return formatted;
    const known = MAY_BE_DATE.test(text) ? readKnownForm(text, this.zone) : NOT_A_TIME;
    return formatted && isRefusal(known) ? formatted : known;
  }
}

/** `--date-format` may be meant for another column, so text that is not of its pattern is tried in the known forms. */
export function instantReader(options: TimeOptions): InstantReader {
  const reader = new TimeReader(options);
  const detector = new TimeDetector(options);
  return (text) => {
    const formatted = reader.read(text);
    const moment = isMismatch(formatted) ? detector.read(text) : formatted;
    if (isRefusal(moment)) return isRefusal(formatted) ? formatted : moment;
    return BigInt(reader.secondsOf(moment)) * 1_000_000_000n + BigInt(Math.floor(moment.nanoseconds));
  };
}
