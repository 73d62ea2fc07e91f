// Times in expressions. A literal and a Date go through the same reader as a cell.

import { NULL } from '../../common/cell-kinds';
import { classifyNumber } from '../../common/decimal';
import { quoted } from '../../common/text';
import type { CellRules } from '../values/rules';
import { isMismatch } from '../values/times/date-format';
import { isAmbiguousDate } from '../values/times/known-forms';
import type { Refusal, TimeOptions } from '../values/times/moment';
import { isRefusal } from '../values/times/moment';
import type { InstantReader } from '../values/times/read-time';
import { instantReader, TimeDetector } from '../values/times/read-time';
import type { Exact } from './exact';
import { exactOf, outcomeOf } from './exact';
import type { Operand, ReadingContext, RowReader } from './readings';
import { CellError, isText, noteAsNull } from './readings';
import type { Comparison } from './tree';
import { OUTCOMES } from './tree';

export const ISO_DATE = /^\d{4}-\d\d-\d\d/;
const ISO_TIME = /^\d{4}-\d\d(?:-\d\d(?:[T ]\d\d.*)?)?$/;
const BILLION = 1_000_000_000n;
const DATE_LENGTH = '2024-03-04'.length;
/** Far more often a version than a date. */
const DOTTED_SHORT_YEAR = /^\d\d?\.\d\d?\.\d\d$/;

interface TimeTools {
  instantOf: InstantReader;
  detector: TimeDetector;
  readsNumbers: boolean;
}

const toolsByOptions = new WeakMap<TimeOptions, TimeTools>();

export function timeToolsOf(options: TimeOptions): TimeTools {
  let tools = toolsByOptions.get(options);
  if (!tools) {
    const detector = new TimeDetector(options);
    tools = { instantOf: instantReader(options), detector, readsNumbers: detector.readsNumbers };
    toolsByOptions.set(options, tools);
  }
  return tools;
}

export const timeError = ({ name }: Pick<Operand, 'name'>, text: string, { reason }: Refusal): CellError =>
  new CellError(`column ${quoted(name)}: ${quoted(text)}: ${reason}`);

/** Whether a text that a cell is ordered against makes the two times. */
export function isTimeLiteral(text: string, options: TimeOptions): boolean {
  if (ISO_TIME.test(text)) return true;
  if (!/\d/.test(text)) return false;
  return (
    !isRefusal(timeToolsOf(options).detector.read(text)) || (isAmbiguousDate(text) && !DOTTED_SHORT_YEAR.test(text))
  );
}

export const isNumberCell = (operand: Operand, row: number, rules: CellRules): boolean =>
  operand.number(row) !== undefined && !timeToolsOf(rules).readsNumbers;

/** Without `--tz`, an ISO time that has no zone is a reading of the cell's own clock, whichever zone that is in. */
export const meansOwnClock = (time: string, { timeZone }: TimeOptions): boolean =>
  timeZone === undefined && ISO_TIME.test(time) && !/[^\d:.,]/.test(time.slice(DATE_LENGTH + 1));

/** Orders a cell against a text for which `isTimeLiteral` holds. */
export function timeComparer(operator: Comparison, operand: Operand, time: string, context: ReadingContext): RowReader {
  const { rules } = context;
  const outcomes = OUTCOMES[operator];
  const { instantOf, detector } = timeToolsOf(rules);
  const bound = ISO_TIME.test(time) ? instantReader({ timeZone: rules.timeZone })(time) : instantOf(time);
  const isOwnClock = meansOwnClock(time, rules);
  const withT = (text: string): string => (text[DATE_LENGTH] === ' ' ? text.replace(' ', 'T') : text);
  const holdsAsText = (text: string): boolean => (outcomeOf(withT(text), withT(time)) & outcomes) !== 0;
  return (row) => {
    const kind = operand.kind(row);
    if (!isText(kind)) return kind !== NULL && holdsAsText(String(operand.value(row)));
    const text = operand.text(row);
    if (typeof bound !== 'bigint') {
      // A bound such as "2024-02-31" is no time, but it does order text.
      if (ISO_TIME.test(time)) return holdsAsText(text);
      throw new CellError(`${quoted(time)} in the expression: ${bound.reason}`);
    }
    if (isOwnClock && ISO_DATE.test(text)) {
      const moment = detector.readUnusual(text);
      if (isRefusal(moment)) return holdsAsText(text);
      const clock = BigInt(moment.clock) * BILLION + BigInt(Math.floor(moment.nanoseconds));
      return (outcomeOf(clock, bound) & outcomes) !== 0;
    }
    const read = instantOf(text);
    if (typeof read === 'bigint') return (outcomeOf(read, bound) & outcomes) !== 0;
    if (/\d/.test(text)) throw timeError(operand, text, read);
    noteAsNull(context, row, operand.name, text, 'a time');
    return false;
  };
}

/** Gives the seconds from one value to another if they are times, NaN for a time and a null, and otherwise nothing. */
export function timeSubtracter(names: string[], rules: CellRules) {
  const { instantOf, detector } = timeToolsOf(rules);
  const instant = (value: unknown, side: number): bigint | undefined => {
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : BigInt(value.getTime()) * 1_000_000n;
    if (typeof value !== 'string' || !/\d/.test(value)) return undefined;
    const moment = detector.read(value);
    if (!isRefusal(moment)) return instantOf(value) as bigint;
    if (isAmbiguousDate(value) || ISO_DATE.test(value)) throw timeError({ name: names[side] }, value, moment);
    return undefined;
  };
  return (later: unknown, earlier: unknown): Exact | undefined => {
    // Two Dates differ by milliseconds, as JavaScript has it.
    if (typeof later !== 'string' && typeof earlier !== 'string') return undefined;
    const [to, from] = [instant(later, 0), instant(earlier, 1)];
    if (to !== undefined && from !== undefined) return exactOf({ units: to - from, scale: 9 });
    return (to !== undefined && earlier === undefined) || (from !== undefined && later === undefined)
      ? Number.NaN
      : undefined;
  };
}

/** Makes a Date of a cell by the job's `--date-format`. What is no text of that kind is left to JavaScript. */
export function dateReader(name: string, { rules }: ReadingContext) {
  const { instantOf, detector } = timeToolsOf(rules);
  return (value: unknown): Date => {
    if (typeof value !== 'string') return new Date(value as number);
    const formatted = detector.format?.(value.trim(), detector.zone);
    if (formatted && isRefusal(formatted) && (!isMismatch(formatted) || isAmbiguousDate(value)))
      throw timeError({ name }, value, formatted);
    if (!formatted || isRefusal(formatted)) return new Date(classifyNumber(value) === 'number' ? Number(value) : value);
    const instant = instantOf(value) as bigint;
    return new Date(Number((instant - (instant < 0n ? 999_999n : 0n)) / 1_000_000n));
  };
}
