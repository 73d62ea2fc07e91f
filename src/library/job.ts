// biome-ignore-all format: `npm run docs` makes this file from the table of options

/** One result column. */
export interface Aggregate {
  /** An aggregator's flag without its dashes, such as `sum` or `count-distinct`. */
  op: 'count' | 'count-of' | 'count-distinct' | 'approx-distinct' | 'count-per-element' | 'sum' | 'mean' | 'avg' | 'weighted-mean' | 'min' | 'max' | 'range' | 'argmin' | 'argmax' | 'top' | 'bottom' | 'var' | 'stddev' | 'var-pop' | 'stddev-pop' | 'corr' | 'cov' | 'median' | 'percentile' | 'quantiles' | 'first' | 'last' | 'mode' | 'collect' | 'collect-set' | 'describe';
  /** The column, or the columns of a tuple or a pair. */
  of?: string | readonly string[];
  /** The P of `percentile`, the Q of `quantiles`, or the N of `top` and `bottom`. */
  parameter?: number;
  /** The output name, in the place of one such as `sum_cost`. */
  as?: string;
  /** An expression. The aggregate takes only the records for which it holds. */
  if?: string;
}

/** What to compute. Each property means what the flag of its name does. Names are taken whole, commas and all. */
export interface Job {
  /** The columns to group by. A bucket is what follows the colon in `--by`, such as `day`, `%H`, `10` or `log2`. */
  by?: readonly (string | { column: string; bucket: string })[];
  /** As `--tz ZONE`: time zone of buckets and of times without one, such as Asia/Tokyo or local (default: UTC). */
  tz?: string;
  /** As `--date-format FORMAT`: how times are spelt, such as %d/%m/%Y. */
  dateFormat?: string;

  /** The results to compute for each group. */
  aggregates?: readonly Aggregate[];

  /** As `--where EXPR`: keep the records for which EXPR holds, as in 'cost > 5 && country == "JP"'. */
  where?: string;
  /** As `--since TIME`: keep the records from a date, a time or an age such as 24h on. */
  since?: string;
  /** As `--until TIME`: keep the records before a date, a time or an age. */
  until?: string;
  /** As `--time COL`: the column for --since and --until (default: the one bucketed by time, or a log's own). */
  time?: string;
  /** Expressions, by the names of the columns that they define. */
  let?: Readonly<Record<string, string>>;
  /** Tables in which each record is looked up. Each item of `on` is a name, or `'record=table'`. */
  joins?: readonly { file: string; on: readonly string[]; as?: string }[];
  /** As `--optional COLS`: read these columns as null if all the input lacks them. */
  optional?: readonly string[];
  /** As `--value COL|EXPR`: define the column value; with no key or aggregator, print it for each record. */
  value?: string;
  /** The source text of a function, or the path of a module. */
  map?: string;
  /** As `--explode COL`: make a record of each element of a JSON list. */
  explode?: string;
  /** Makes `explode` cut a text at a separator, where `' '` is any run of blanks. `as` names the pieces. */
  split?: string | { separator: string; as: string };

  /** The columns of each record, or `'*'` for all. With groups, the result's columns to keep. */
  select?: readonly (string | { column: string; as: string })[];
  /** As `--distinct`: drop each row that repeats an earlier one. */
  distinct?: boolean;
  /** As `--sort COL[:desc],...`: sort the rows, descending by -COL too; with --limit, the top or bottom few. */
  sort?: readonly { column: string; descending?: boolean }[];
  /** As `--limit N`: print only the first N rows. */
  limit?: number;
  /** As `--per COLS`: with --limit, the first N rows for each value of these keys. */
  per?: readonly string[];
  /** Expressions over the results, by the names of the columns that they add. */
  derive?: Readonly<Record<string, string>>;
  /** As `--having EXPR`: keep the rows for which EXPR holds, as in 'count > 1'. */
  having?: string;
  /** As `--share COL`: add share_COL, its percentage of the total over all groups, printed or not. */
  share?: readonly string[];
  /** Columns that are computed down the rows, as `--running`, `--change`, `--growth` and `--moving` add them. `rows` is the N of `moving`. */
  sequences?: readonly ({ op: 'running' | 'change' | 'growth' | 'moving'; of: string; rows?: number })[];
  /** As `--within COLS`: start those four afresh, and take --share, for each value of these columns. */
  within?: readonly string[];
  /** Expressions that must hold for every row. Otherwise, or if the input has no record, the job fails with the kind `assertion`. */
  assert?: readonly string[];
  /** As `--pivot COL`: turn an input column's values into columns. */
  pivot?: string | { column: string; bucket: string };
  /** As `--fill`: put buckets in order, and add the empty ones in between. */
  fill?: boolean;
  /** As `--totals`: add a last row, aggregated over all records. */
  totals?: boolean;
  /** As `--subtotals`: add a row of totals after each value of each leading key, and that of --totals. */
  subtotals?: boolean;
  /** As `--batch N`: cut each list into lists of at most N. */
  batch?: number;
  /** As `--list-sep SEP`: join each list into one text, with SEP between its values. */
  listSep?: string;
  /** As `--precision N`: round results to exactly N decimal places. */
  precision?: number;

  /** As `--from FORMAT`: one of csv, tsv, jsonl, json, kv, python, parquet, xlsx, syslog, access, logfmt, w3c, table, prefixed-json, lines. */
  from?: 'csv' | 'tsv' | 'jsonl' | 'json' | 'kv' | 'python' | 'parquet' | 'xlsx' | 'syslog' | 'access' | 'logfmt' | 'w3c' | 'table' | 'prefixed-json' | 'lines';
  /** As `--sheet NAME`: the sheet of a workbook to read. */
  sheet?: string;
  /** A regular expression, as text. Only the lines that match are read, and its named groups are columns. */
  regex?: string;
  /** As `--year N`: the year of syslog times that have none (default: from the file's time). */
  year?: number;
  /** What separates cells, as the character itself. `' '` is any run of blanks. */
  delimiter?: string;
  /** Whether the first row is a header. Left out, it is detected. */
  header?: boolean;
  /** Names for the columns of delimited text without a header. With `header`, they replace its own. */
  columns?: readonly string[];
  /** The texts to read as null. */
  nulls?: readonly string[];
  /** How numbers with grouped digits are spelt. */
  numbers?: 'decimal-comma' | 'thousands';
  /** As `--units`: read 12.5% as 12.5, 1h30m as seconds and 2MiB as bytes. */
  units?: boolean;
  /** As `--encoding NAME`: such as windows-1252 (default: UTF-8, or UTF-16 by its mark). */
  encoding?: string;
  /** As `--quote CHAR`: the quote character, or '' for none (default: "). */
  quote?: string;
  /** As `--escape CHAR`: what escapes a quote inside quotes (default: another quote). */
  escape?: string;
  /** As `--backslash`: read the escapes of MySQL and Postgres dumps, where \N is null. */
  backslash?: boolean;
  /** As `--comment PREFIX`: skip the lines that start with PREFIX. */
  comment?: string;
  /** As `--skip-lines N`: skip the first N lines of each file. */
  skipLines?: number;
  /** As `--skip-footer N`: skip the last N lines of each file that are not empty. */
  skipFooter?: number;
  /** As `--records PATH`: read the array at this path inside a JSON object, such as data.items. */
  records?: string;
  /** As `--ragged`: read missing cells and columns as null, and ignore extra cells. */
  ragged?: boolean;
  /** As `--verbatim`: keep spaces round cells, unnormalised accents, empty rows and repeated headers. */
  verbatim?: boolean;
  /** Fails on any doubt about how to read the input, which `onNote` would otherwise get. */
  strict?: boolean;
  /** The longest record, in bytes. The default is 64 MiB. */
  maxRecord?: number;
  /** As `--allow-empty`: let a pattern match nothing. */
  allowEmpty?: boolean;
  /** As `--allow-incomplete`: read a set of shards that has gaps, or is of two runs. */
  allowIncomplete?: boolean;

  /** Skips bad rows, and tells `onNote` how many. Otherwise the first one stops the job. */
  skipBad?: boolean;
  /** Skips bad rows, but fails beyond a count such as `10` or a share such as `'0.5%'`. */
  maxBad?: number | string;

  /** As `--follow`: keep reading the files as they grow, across rotation, and new matches of a pattern. */
  follow?: boolean;
  /** For `watch`: how many milliseconds to leave between results. The default is 1,000. */
  every?: number;
  /** As `--windows`: print each time bucket's groups once, when a record past its end arrives. */
  windows?: boolean;
  /** In milliseconds. A window stays open until a record is this far past its end. */
  lateness?: number;
  /** In milliseconds. The open windows close after this long without input. */
  idle?: number;

  /** Reads state that `kvagg --partial` saved, and gives what one run over all its input would. */
  merge?: boolean;

  /** As `-j, --threads N`: use at most N threads (default: the cores available). */
  threads?: number;
  /** In bytes. The job spills to disk to stay within it. */
  memory?: number;
  /** As `--temp-dir DIR`: where to spill (default: $TMPDIR, or /tmp). */
  tempDir?: string;
}
