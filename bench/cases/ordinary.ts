// Everyday queries that lie beside the plain paths: arithmetic, comparisons, and values as other programs write them.
import * as data from '../data/datasets';
import type { Case } from '../harness/case';
import { clickhouse, duckdb, engines } from '../harness/contenders';

const target = 1.2;

export const ordinaryCases: Case[] = [
  {
    name: 'float-arithmetic',
    title: 'Web hits: the mean of 17-digit floats times 1000',
    input: data.hits,
    kvagg: ['--let', 'ms=score * 1000', '--by', 'country', '--mean', 'ms'],
    against: engines({
      duckdb: 'SELECT country, avg(score * 1000) FROM $file GROUP BY ALL',
      polars: "pl.scanCSV($file).groupBy('country').agg(col('score').mul(1000).mean())",
      clickhouse:
        "SELECT country, avg(score * 1000) FROM file($file, CSVWithNames, 'country String, score Nullable(Float64)') GROUP BY ALL",
    }),
    answer: { floats: [1] },
    target,
  },
  {
    name: 'compare-times',
    title: 'Taxi trips: one time compared with another',
    input: data.trips,
    kvagg: ['--where', 'dropoff_time > pickup_time', '--by', 'vendor', '--count'],
    against: engines({
      duckdb: 'SELECT vendor, count(*) FROM $file WHERE dropoff_time > pickup_time GROUP BY ALL',
      polars: "pl.scanCSV($file).filter(col('dropoff_time').gt(col('pickup_time'))).groupBy('vendor').agg(pl.len())",
      clickhouse: `SELECT vendor, count() FROM file($file, CSVWithNames, 'vendor UInt8, pickup_time String, dropoff_time String')
        WHERE dropoff_time > pickup_time GROUP BY ALL`,
    }),
    target,
  },
  {
    name: 'rate',
    title: 'Taxi trips: the mean of a quotient',
    input: data.trips,
    kvagg: ['--let', 'rate=tip / fare', '--by', 'vendor', '--mean', 'rate'],
    against: engines({
      duckdb: 'SELECT vendor, avg(tip / fare) FROM $file GROUP BY ALL',
      polars: "pl.scanCSV($file).groupBy('vendor').agg(col('tip').div(col('fare')).mean())",
      clickhouse:
        "SELECT vendor, avg(tip / fare) FROM file($file, CSVWithNames, 'vendor UInt8, fare Float64, tip Float64') GROUP BY ALL",
    }),
    answer: { floats: [1] },
    target,
  },
  {
    name: 'logfmt',
    title: 'A service log in logfmt: a sum',
    input: data.logfmt,
    kvagg: ['--by', 'service', '--sum', 'bytes'],
    against: [
      duckdb(`SELECT regexp_extract(line, ' service=(\\S+)', 1), sum(regexp_extract(line, ' bytes=(\\d+)', 1)::INT)
        FROM read_csv($file, columns = {line: 'VARCHAR'}, delim = '\\t', quote = '', header = false, auto_detect = false) GROUP BY ALL`),
      clickhouse(`SELECT extract(line, ' service=([^ ]+)') AS service, sum(toUInt32(extract(line, ' bytes=([0-9]+)')))
        FROM file($file, LineAsString) GROUP BY service`),
    ],
    target,
  },
  {
    name: 'bank',
    title: "A bank's export, with `--date-format` and `--decimal-comma`",
    input: data.bank,
    kvagg: ['--date-format', '%d.%m.%Y', '--decimal-comma', '--by', 'date:month', '--sum', 'amount'],
    against: engines({
      duckdb: `SELECT strftime(date, '%Y-%m'), sum(replace(replace(amount, '.', ''), ',', '.')::DECIMAL(18, 2))
        FROM read_csv($file, delim = ';', dateformat = '%d.%m.%Y', types = {amount: 'VARCHAR', date: 'DATE'}) GROUP BY ALL`,
      polars: `pl.scanCSV($file, { sep: ';', inferSchemaLength: 0 })
        .withColumns(col('date').str.strptime(pl.Date, '%d.%m.%Y').dt.strftime('%Y-%m'),
          col('amount').str.replaceAll('.', '', true).str.replace(',', '.', true).cast(pl.Float64))
        .groupBy('date').agg(col('amount').sum())`,
      clickhouse: `SELECT formatDateTime(parseDateTime(date, '%d.%m.%Y', 'UTC'), '%Y-%m') AS month,
          sum(toDecimal64(replaceOne(replaceAll(amount, '.', ''), ',', '.'), 2))
        FROM file($file, CSVWithNames, 'date String, amount String') GROUP BY month SETTINGS format_csv_delimiter = ';'`,
    }),
    answer: { floats: [1] },
    target,
  },
];
