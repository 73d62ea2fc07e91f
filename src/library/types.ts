/** One result column. */
export interface Aggregate {
  /** An aggregator's flag without its dashes, such as `sum` or `count-distinct`. */
  op: string;
  /** The column, or the columns of a tuple or a pair. */
  of?: string | readonly string[];
  /** The P of `percentile`, the Q of `quantiles`, or the N of `top` and `bottom`. */
  parameter?: number;
  /** The output name, in the place of one such as `sum_cost`. */
  as?: string;
}

/** What to compute. Each property means what the flag of its name does. Names are taken whole, commas and all. */
export interface Job {
  /** A bucket is a period such as `day` or `15m`, or the width of a numeric bin. */
  by?: readonly (string | { column: string; bucket: string })[];
  aggregates?: readonly Aggregate[];
  where?: string;
  /** Expressions, by the names of the columns that they define. */
  let?: Readonly<Record<string, string>>;
  value?: string;
  /** The source text of a function, or the path of a module. */
  map?: string;
  explode?: string;
  tz?: string;
  dateFormat?: string;

  pivot?: string;
  share?: readonly string[];
  having?: string;
  sort?: readonly { column: string; descending?: boolean }[];
  limit?: number;
  batch?: number;
  totals?: boolean;
  precision?: number;

  from?: 'csv' | 'tsv' | 'jsonl' | 'json' | 'kv' | 'lines';
  delimiter?: string;
  header?: boolean;
  encoding?: string;
  comment?: string;
  skipLines?: number;
  skipFooter?: number;
  ragged?: boolean;
  verbatim?: boolean;
  /** The texts to read as null. */
  nulls?: readonly string[];
  /** How numbers with grouped digits are spelt. */
  numbers?: 'decimal-comma' | 'thousands';
  skipBad?: boolean;
  allowEmpty?: boolean;

  threads?: number;
  /** In bytes. */
  memory?: number;
  tempDir?: string;
}

/** Files, globs and folders, or a stream of the input's bytes or text. The stream is closed when the job ends. */
export type Input = string | readonly string[] | AsyncIterable<Uint8Array | string>;

export interface Options {
  /** Stops the job. The loop over the rows then throws the signal's reason. */
  signal?: AbortSignal;
  /** Gets what the command would print as a note, such as how many bad rows were skipped. */
  onNote?: (message: string) => void;
  /** Gives every number as a string of its digits. Otherwise only those are strings that a double cannot hold. */
  numbersAsText?: boolean;
}

export type Value = null | boolean | number | string | Value[] | { [name: string]: Value };

export type Row = Record<string, Value>;
