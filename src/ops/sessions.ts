// Two records in one bucket as wide as the gap are always in one session. So records are grouped by that bucket, like
// any others, and once all the buckets of the other keys are in one table, neighbours are merged.

import { NULL, STRING, TEXT, TOTAL } from '../common/cell-kinds';
import { usageError } from '../common/errors';
import { quoted } from '../common/text';
import { Cells, RowEncoder } from '../kernel/cells';
import type { Column } from '../kernel/column';
import { KeyTable } from '../kernel/key-table';
import { Region } from '../kernel/region';
import { NO_OFFSET, SECONDS, TIME_FIELDS } from '../kernel/time-layout';
import { aggregatorOf } from './aggregators/registry';
import { isGapSpec, periodsOf, secondsInSpan } from './buckets';
import type { Periods } from './buckets/periods';
import { timesOf } from './columns/bucket-column';
import type { Columns } from './columns/columns';
import type { Groups } from './groups';
import type { AggregateCall, KeyColumn, Query } from './query';
import { wholeNameOf } from './query';
import { LAST, SPAN_FIELDS, TimeSpans } from './states/time-spans';

/** Whether an aggregate needs its records in input order, which merging whole buckets would not keep. */
const needsEachRecord = (call: AggregateCall, times: string): boolean =>
  !!aggregatorOf(call).followsOrder && !(aggregatorOf(call).picksRecord && call.columns[1] === times);

function checkQuery({ keys, pivot, subtotals }: Query, key: KeyColumn): void {
  if (keys.some((other) => other !== key && isGapSpec(other.bucket ?? '')))
    throw usageError('only one key can make sessions, since the others say whose they are');
  if (
    pivot === wholeNameOf(key) ||
    (pivot === key.column && keys.filter(({ column }) => column === pivot).length === 1)
  )
    throw usageError('sessions do not start at the same times, so they make no columns for --pivot; put them in --by');
  if (subtotals && keys.filter((other) => other.column !== pivot).at(-1) !== key)
    throw usageError('a session belongs to all the other keys, so under --subtotals it must be the last');
}

/** The key `ts:gap=30m`. */
export class Sessions {
  readonly buckets: Column;
  readonly spans: TimeSpans;
  private readonly gap: number;
  private readonly periods: Periods;
  private readonly owners: KeyTable;
  private readonly encoder = new RowEncoder();
  private readonly labels = new Cells();

  /** `index` is its place among the keys. */
  constructor(
    columns: Columns,
    query: Query,
    key: KeyColumn,
    readonly index: number,
  ) {
    checkQuery(query, key);
    const times = timesOf(columns, key.column, columns.named(key.column));
    this.gap = secondsInSpan((key.bucket as string).slice('gap='.length));
    this.periods = periodsOf('1s', times.reader.zone);
    this.owners = new KeyTable(columns.seed);
    this.spans = new TimeSpans(times);
    this.buckets = columns.batch.addColumn();
    const { aggregates } = query;
    const partsRecords = aggregates.length === 0 || aggregates.some((call) => needsEachRecord(call, key.column));
    // Other threads and runs start elsewhere, so that their records of one bucket stay apart too.
    let serial = Math.floor(Math.random() * 2 ** 52);
    const numbers = new Region();
    columns.addStep((batch) => {
      const column = `column ${quoted(key.column)}`;
      times.parse(batch, (row, { reason }) =>
        batch.reject(row, `${column}: ${quoted(times.source.text(row))}: ${reason}`),
      );
      if (times.source.holds(NULL, batch.rows))
        for (let row = 0; row < batch.rows; row++)
          if (!times.has(row))
            batch.reject(
              row,
              `${column} has no time, so the record belongs to no session; --where can leave such records out`,
            );
      batch.compact();
      const [fields, buckets] = [times.fields.items, numbers.doubles(batch.rows)];
      for (let row = 0; row < buckets.length; row++)
        buckets[row] = Math.floor(fields[row * TIME_FIELDS + SECONDS] / this.gap);
      if (!partsRecords) this.buckets.printDoubles(buckets);
      for (let row = 0; row < buckets.length; row++) {
        if (partsRecords) this.buckets.setText(row, TEXT, `${buckets[row]} ${serial++}`);
        else this.buckets.setKind(row, TEXT);
      }
    });
  }

  /** The listed groups' other keys, encoded. All buckets of one such owner must be in one partition and one shard. */
  ownersOf(groups: Groups, ids: Int32Array): Cells {
    return this.encoder.encode(groups.partsOf(ids, false).toSpliced(this.index, 1), ids.length, true);
  }

  /** The keys of all the groups, listed in `ids`, with each bucket's session in its place. */
  keysOf(groups: Groups, ids: Int32Array): Cells[] {
    const { owners, gap, periods } = this;
    owners.clear();
    const ownerOf = owners.intern(this.ownersOf(groups, ids), ids.length);
    const spans = this.spans.fields.items;
    const keys = groups.partsOf(ids, true);
    const labels = this.labels.reset(ids.length);
    const places: number[] = [];
    for (let i = 0; i < ids.length; i++) {
      if (keys[this.index].kind(i) === TOTAL) labels.set(i, TOTAL, 0, 0);
      else places.push(i);
    }
    const lead = (a: number, b: number): number => spans[a] - spans[b] || spans[a + 1] - spans[b + 1];
    places.sort((a, b) => ownerOf[a] - ownerOf[b] || lead(ids[a] * SPAN_FIELDS, ids[b] * SPAN_FIELDS));

    let [previous, last] = [-1, 0];
    for (const place of places) {
      const first = ids[place] * SPAN_FIELDS;
      const pause = spans[first] - spans[last] - gap || spans[first + 1] - spans[last + 1];
      if (previous >= 0 && ownerOf[place] === ownerOf[previous] && pause < 0) labels.setFrom(place, labels, previous);
      else labels.setText(place, STRING, periods.labelOf(periods.periodOf(spans[first], NO_OFFSET)));
      [previous, last] = [place, first + LAST];
    }
    return keys.with(this.index, labels);
  }
}
