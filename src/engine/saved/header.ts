import type { Report } from '../../common/report';
import { damaged } from '../../io/frames';
import type { Query, ValueFormat } from '../../ops/query';
import { fromStoredReport, type StoredReport, toStoredReport } from './stored-report';

/** Raise it whenever a correction changes what some input aggregates to. Caches are then computed again. */
export const SEMANTICS = 4;

/** The keys of one shard, out of the groups of the run or the merge named by `set`. */
export interface Slice {
  set: string;
  shard: number;
  shards: number;
}

/** The first frame of saved state. */
export interface Header {
  query: Query;
  /** Every rank in the state, or in its set, is below this. */
  rankLimit: number;
  report: Report;
  slice?: Slice;
  /** How keys are read as numbers and times when a merge sorts or filters its results. Files hold it under this name. */
  spelling?: Pick<ValueFormat, 'numbers' | 'units' | 'dateFormat'>;
  /** The SEMANTICS that the state was computed by. The first release wrote none. */
  semantics?: number;
}

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const flag: Check = (value) => typeof value === 'boolean';
const count: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const recordOf =
  (check: Check): Check =>
  (value) =>
    isObject(value) && Object.values(value).every(check);

function shaped(checks: Record<string, Check>): Check {
  const names = Object.keys(checks);
  return (value) => isObject(value) && names.every((name) => checks[name](value[name]));
}

const isHeader = shaped({
  query: shaped({
    keys: listOf(shaped({ column: text, bucket: optional(text) })),
    aggregates: listOf(
      shaped({
        flag: text,
        columns: listOf(text),
        parameter: optional(text),
        name: optional(text),
        condition: optional(text),
      }),
    ),
    pairs: flag,
    value: optional(text),
    map: optional(text),
    lets: listOf(shaped({ name: text, expression: text })),
    where: listOf(text),
    explode: optional(text),
    split: optional(shaped({ separator: text, name: optional(text) })),
    since: optional(text),
    until: optional(text),
    time: optional(text),
    now: optional(count),
    pivot: optional(text),
    totals: flag,
    subtotals: optional(flag),
    joins: optional(
      listOf(
        shaped({
          file: text,
          stem: text,
          on: listOf(shaped({ record: shaped({ column: text, bucket: optional(text) }), table: text })),
          columns: optional(listOf(text)),
          shadowed: optional(listOf(text)),
        }),
      ),
    ),
    optional: optional(listOf(text)),
    recordColumns: (value) => value === undefined,
    timeZone: optional(text),
  }),
  span: count,
  report: shaped({ bytes: count, rows: count, sightings: recordOf(shaped({ file: text, line: count, text, count })) }),
  slice: optional(shaped({ set: text, shard: count, shards: count })),
  spelling: optional(
    shaped({
      numbers: optional((value) => value === 'thousands' || value === 'decimal-comma'),
      units: optional(flag),
      dateFormat: optional(text),
    }),
  ),
  semantics: optional(count),
});

/** The format keeps the names that it was released with. */
interface StoredHeader extends Omit<Header, 'rankLimit' | 'report'> {
  span: number;
  report: StoredReport;
}

const fromStored = ({ span, report, ...rest }: StoredHeader): Header => ({
  ...rest,
  rankLimit: span,
  report: fromStoredReport(report),
});

export function serialiseHeader({ rankLimit, report, ...rest }: Header): Buffer {
  const stored: StoredHeader = { ...rest, span: rankLimit, report: toStoredReport(report), semantics: SEMANTICS };
  return Buffer.from(JSON.stringify(stored));
}

export function parseHeader(payload: Buffer, name: string): Header {
  try {
    const header: unknown = JSON.parse(payload.toString());
    if (isHeader(header)) return fromStored(header as StoredHeader);
  } catch {
    // Text that is no JSON is as damaged as JSON of the wrong shape.
  }
  throw damaged(name);
}
