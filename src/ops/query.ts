export interface KeyColumn {
  column: string;
  /** A period such as `day`, a pattern such as `%H`, or numeric bins such as `10`, `1/10/60` and `log2`. */
  bucket?: string;
}

/** A key as it is written, such as `ts:day`. */
export const wholeNameOf = ({ column, bucket }: KeyColumn): string =>
  bucket === undefined ? column : `${column}:${bucket}`;

/** A key goes by its column's name, unless another key is made of that column too. */
export const outputNameOfKey = (key: KeyColumn, keys: readonly KeyColumn[]): string =>
  key.bucket !== undefined && keys.some((other) => other !== key && other.column === key.column)
    ? wholeNameOf(key)
    : key.column;

export interface AggregateCall {
  /** The aggregator's flag, without dashes. */
  flag: string;
  columns: string[];
  parameter?: string;
  /** The output name, where it is not the usual one. */
  name?: string;
  /** An expression that says which records it takes. */
  condition?: string;
  /** Set for `--argmin` and `--argmax` of several columns, which must all come from one record. */
  takesNulls?: boolean;
}

/** A table in which each record is looked up. */
export interface Join {
  file: string;
  /** What stands before the dot in `customers.region`. */
  stem: string;
  on: { record: KeyColumn; table: string }[];
  /** The table's columns, and those of them that the input has too. The engine finds both before the job is planned. */
  columns?: string[];
  shadowed?: string[];
  /** Of the table's files, where state that was saved earlier may be used. */
  digest?: string;
}

/** A column of the records that `--select` makes rows of. */
export interface RecordColumn {
  name: string;
  column: string;
  /** Set where it is only there for a flag that shapes the rows. */
  isHidden?: boolean;
  /** Set where it is the whole record as JSON, with its own fields but for these. */
  spreadsAllBut?: string[];
  /** What its cells must be for the sequence or share that reads it. */
  needs?: 'numbers' | 'numbers or times';
}

export type NumberStyle = 'decimal-comma' | 'thousands';

/** What to compute from the records. Plain data; two runs with the same query have states that merge. */
export interface Query {
  keys: KeyColumn[];
  aggregates: AggregateCall[];
  /** Whether keys and values print as pairs (`--key`) rather than as a table (`--by`). */
  pairs: boolean;
  value?: string;
  /** An inline function, or the path of a module. */
  map?: string;
  lets: { name: string; expression: string }[];
  where: string[];
  explode?: string;
  /** Makes `explode` cut a text. With a name, the pieces are a column of their own. */
  split?: { separator: string; name?: string };
  /** Each a date, a time or an age. */
  since?: string;
  until?: string;
  /** The column that those two go by. */
  time?: string;
  /** What ages count back from, in milliseconds since 1970. It is set only where there is one. */
  now?: number;
  /** The key column whose values become columns. */
  pivot?: string;
  totals: boolean;
  subtotals?: boolean;
  joins?: Join[];
  /** Set where the records themselves are the rows. The engine writes it from `--select`. */
  recordColumns?: RecordColumn[];
  /** The columns that may be missing from all the input. */
  optional?: string[];
  timeZone?: string;
}

/** How the text of cells is understood. This may differ between runs whose states are merged. */
export interface ValueFormat {
  nulls: string[];
  numbers?: NumberStyle;
  /** Whether percentages, durations and sizes are numbers. */
  units?: boolean;
  dateFormat?: string;
  verbatim: boolean;
}

const SECONDS_IN: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** Gives nothing for text that is no age such as `24h`. */
export function ageInSeconds(text = ''): number | undefined {
  const parts = /^(\d{1,12}(?:\.\d+)?)([smhdw])$/.exec(text);
  return parts ? Number(parts[1]) * SECONDS_IN[parts[2]] : undefined;
}

export const hasAge = ({ since, until }: Query): boolean => (ageInSeconds(since) ?? ageInSeconds(until)) !== undefined;

/** The expressions of `--where` and `--if`. */
export const conditionsOf = ({ where, aggregates }: Query): string[] => [
  ...where,
  ...aggregates.flatMap(({ condition }) => condition ?? []),
];

export const PER_ELEMENT = 'count-per-element';

/** With a mapper and no key, records are grouped by the column `key` if the mapper turns out to return pairs. */
export const hasImpliedKey = (query: Query): boolean =>
  query.map !== undefined &&
  !query.recordColumns &&
  query.keys.every((key) => key.column === query.pivot || wholeNameOf(key) === query.pivot);

/** Whether the job groups nothing, whatever its input. */
export const streams = (query: Query): boolean => mayStream(query) && !hasImpliedKey(query);

/** Whether values go straight to the output, which for a mapper holds only if it returns no pairs. */
export const mayStream = (query: Query): boolean => query.keys.length === 0 && query.aggregates.length === 0;
