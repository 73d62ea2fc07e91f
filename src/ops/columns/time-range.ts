// `--since` and `--until`.

import { usageError } from '../../common/errors';
import { TOPIC } from '../../common/notes';
import { printable, quoted } from '../../common/text';
import type { Batch } from '../../kernel/batch';
import { Region } from '../../kernel/region';
import { ASSUMED_OFFSET, NANOSECONDS, NO_OFFSET, SECONDS, TIME_FIELDS } from '../../kernel/time-layout';
import { binsOf } from '../buckets';
import { ageInSeconds, hasAge, type Query } from '../query';
import type { TimeOptions } from '../values/times/moment';
import { instantReader, TimeReader } from '../values/times/read-time';
import { Times } from '../values/times/times';
import { timesOf } from './bucket-column';
import type { Columns } from './columns';

type Bound = [seconds: number, nanoseconds: number];

const BILLION = 1_000_000_000n;
/** What the log formats call their own time. Which one counts is known only once a file is open. */
const LOG_TIME_COLUMNS = ['time', 'ts', 'timestamp'];

/** A year or a month stands for its first day. */
function asFullDate(text: string): string {
  const parts = /^(\d{4})(?:-(\d\d)|(\d\d)(\d\d))?$/.exec(text);
  return parts ? `${parts[1]}-${parts[2] ?? parts[3] ?? '01'}-${parts[4] ?? '01'}` : text;
}

function boundOf(flag: string, text: string, now: number, options: TimeOptions): Bound {
  const age = ageInSeconds(text);
  const full = asFullDate(text);
  // A small number is far likelier an age without its unit than a moment of 1970.
  const instant =
    age !== undefined
      ? BigInt(Math.round(now - age * 1000)) * 1_000_000n
      : /^[-+]?[\d.]{1,8}$/.test(full) && options.dateFormat === undefined
        ? undefined
        : instantReader(options)(full);
  if (typeof instant !== 'bigint')
    throw usageError(
      `${flag} needs a date such as 2024-03-01, a time such as 2024-03-01T09:30, or an age in s, m, h, d or w such as 24h, not ${quoted(text)}`,
    );
  const nanoseconds = ((instant % BILLION) + BILLION) % BILLION;
  return [Number((instant - nanoseconds) / BILLION), Number(nanoseconds)];
}

function bucketedColumn({ keys }: Query): string | undefined {
  const names = new Set(keys.flatMap(({ column, bucket }) => (bucket === undefined || binsOf(bucket) ? [] : column)));
  if (names.size > 1)
    throw usageError(
      `--since and --until could go by ${[...names].map(quoted).join(' or ')}; choose one with --time COL`,
    );
  return [...names][0];
}

/** Gives each batch's times, and the name of their column. */
function planTimes(columns: Columns, query: Query): (batch: Batch) => [name: string, times: Times] {
  const name = query.time ?? bucketedColumn(query);
  if (name !== undefined) {
    const times = timesOf(columns, name, columns.named(name));
    return () => [name, times];
  }
  // `--date-format` is for the user's columns, as a format knows how its own time is spelt.
  const reader = new TimeReader({ timeZone: query.timeZone });
  const offered = LOG_TIME_COLUMNS.map((each): [string, Times] => [
    each,
    new Times(columns.optional(each, true).cells, reader),
  ]);
  return ({ file, timeColumn }) => {
    const own = offered.find(([each]) => each === timeColumn);
    if (own) return own;
    throw usageError(`${printable(file)}: --since and --until need a column of times; name it, as in --time ts`);
  };
}

/** Drops the rows outside the query's range of time, if it has one. */
export function filterByTime(columns: Columns, query: Query): void {
  const { since, until, now = 0 } = query;
  if (since === undefined && until === undefined) {
    if (query.time === undefined) return;
    throw usageError('--time names the column for --since and --until, as in --time ts --since 24h');
  }
  const [from, fromNanos] = since === undefined ? [-Infinity, 0] : boundOf('--since', since, now, columns.rules);
  const [to, toNanos] = until === undefined ? [Infinity, 0] : boundOf('--until', until, now, columns.rules);
  if (from > to || (from === to && fromNanos > toNanos))
    throw usageError(`--since ${quoted(since ?? '')} is later than --until ${quoted(until ?? '')}`);
  const timesIn = planTimes(columns, query);
  const selection = new Region();
  const mayBeLocal = hasAge(query) && query.timeZone === undefined && new Date().getTimezoneOffset() !== 0;

  columns.addStep((batch) => {
    const [name, times] = timesIn(batch);
    times.parse(batch, (row, { reason }) =>
      batch.reject(row, `column ${quoted(name)}: ${quoted(times.source.text(row))}: ${reason}`),
    );
    batch.compact();
    const fields = times.fields.items;
    const kept = selection.words(batch.rows);
    let count = 0;
    for (let row = 0; row < kept.length; row++) {
      const seconds = fields[row * TIME_FIELDS + SECONDS];
      const nanos = fields[row * TIME_FIELDS + NANOSECONDS];
      if (mayBeLocal && !Number.isNaN(seconds) && fields[row * TIME_FIELDS + ASSUMED_OFFSET] !== NO_OFFSET)
        batch.note(TOPIC.localAge, row, name);
      if (Number.isNaN(seconds)) batch.note(TOPIC.nullTime, row, name);
      else if (
        (seconds > from || (seconds === from && nanos >= fromNanos)) &&
        (seconds < to || (seconds === to && nanos < toNanos))
      )
        kept[count++] = row;
    }
    batch.keep(kept.subarray(0, count));
  });
}
