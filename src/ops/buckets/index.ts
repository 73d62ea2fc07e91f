import { BUCKET_FORMS } from '../../common/bucket-forms';
import { compare, parseDecimal } from '../../common/decimal';
import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import { DAY, HOUR, MINUTE, WEEK } from '../values/times/calendar';
import { findZone, type Zone } from '../values/times/zone';
import { BinBucketer } from './bins';
import type { Bucketer } from './bucketer';
import { EdgeBucketer } from './edges';
import { PatternPeriods } from './patterns';
import { CalendarScale, SpanScale } from './period-scales';
import { CALENDAR_UNITS, CalendarPeriods, type Periods, SpanPeriods } from './periods';
import { PowerBucketer } from './powers';
import type { Scale } from './scale';
import { isTimePattern } from './strftime';

const NAMED_SPANS = new Map([
  ['hour', '1h'],
  ['minute', '1m'],
  ['second', '1s'],
]);
const SPAN = /^(\d+)([smhdw])$/;
const SECONDS_IN: Record<string, number> = { s: 1, m: MINUTE, h: HOUR, d: DAY, w: WEEK };
const LONGEST_SPAN_DAYS = 10_000;
const BIN_WIDTH = /^\d*\.?\d+(?:[eE][+-]?\d{1,3})?$/;
const POWER_BASES = new Map<string, 2 | 10>([
  ['log2', 2],
  ['log10', 10],
]);

const isEdges = (spec: string): boolean =>
  spec.includes('/') && spec.split('/').every((edge) => BIN_WIDTH.test(edge.replace(/^-/, '')));

const patternOf = (spec: string): string | undefined =>
  spec === 'weekday' ? '%a' : isTimePattern(spec) ? spec : undefined;

/** Whether a spec bins numbers, rather than times. */
export const isBinSpec = (spec: string): boolean => BIN_WIDTH.test(spec) || POWER_BASES.has(spec) || isEdges(spec);

/** Whether a spec cuts into equal periods or bins. Their labels sort as the times or numbers that they are. */
export const isEvenSpec = (spec: string): boolean =>
  CALENDAR_UNITS.has(spec) || NAMED_SPANS.has(spec) || SPAN.test(spec) || BIN_WIDTH.test(spec);

/** Whether a spec makes sessions, as `gap=30m` does. */
export const isGapSpec = (spec: string): boolean => spec.startsWith('gap=');

/** Whether text is what may follow the colon in `--by ts:day`. */
export const isBucketSpec = (spec: string): boolean =>
  isEvenSpec(spec) || isBinSpec(spec) || isGapSpec(spec) || patternOf(spec) !== undefined;

/** Gives nothing if the spec is of times. */
export function binsOf(spec: string): Bucketer | undefined {
  const base = POWER_BASES.get(spec);
  if (base) return new PowerBucketer(base);
  if (isEdges(spec)) {
    const edges = spec.split('/').map(parseDecimal);
    if (edges.some((edge, i) => i > 0 && compare(edges[i - 1], edge) >= 0))
      throw usageError(`the edges ${quoted(spec)} must rise from each to the next, as in 1/10/60`);
    return new EdgeBucketer(edges);
  }
  if (!BIN_WIDTH.test(spec)) return undefined;
  const width = parseDecimal(spec);
  if (width.units === 0n) throw usageError(`a bin of width ${quoted(spec)} holds nothing; give a width above zero`);
  return new BinBucketer(width);
}

export function periodsOf(spec: string, zone: Zone): Periods {
  const unit = CALENDAR_UNITS.get(spec);
  if (unit) return new CalendarPeriods(unit.name, zone);
  const pattern = patternOf(spec);
  return pattern ? new PatternPeriods(pattern, zone) : new SpanPeriods(secondsInSpan(spec), zone);
}

export function scaleOf(spec: string, timeZone: string | undefined): Scale {
  const unit = CALENDAR_UNITS.get(spec);
  if (unit) return new CalendarScale(unit);
  const pattern = patternOf(spec);
  if (pattern) return new PatternPeriods(pattern, findZone(timeZone));
  return binsOf(spec) ?? new SpanScale(secondsInSpan(spec), findZone(timeZone));
}

export function secondsInSpan(spec: string): number {
  const span = SPAN.exec(NAMED_SPANS.get(spec) ?? spec);
  if (!span) throw usageError(`unknown bucket ${quoted(spec)}; use ${BUCKET_FORMS}`);
  const seconds = Number(span[1]) * SECONDS_IN[span[2]];
  if (seconds === 0 || seconds > LONGEST_SPAN_DAYS * DAY) {
    throw usageError(`the span ${quoted(spec)} is out of range; give one from 1s to ${LONGEST_SPAN_DAYS}d`);
  }
  return seconds;
}
