import { join } from 'node:path';
import * as data from '../data/datasets';
import { PYTHON } from '../data/writers';
import type { Case, Contender } from '../harness/case';
import { engines, kvagg, tool } from '../harness/contenders';
import { BENCH, CHECKOUT } from '../paths';
import { manyKeyCases } from './keys';
import { tripsMean } from './tables';

/** The library's decoding on one thread, with nothing after it. */
const decoding = (...columns: string[]): Contender => ({
  label: 'Decoder alone',
  command: ({ files }) => [
    join(CHECKOUT, 'node_modules/.bin/jiti'),
    join(BENCH, 'programs/parquet-decoder.ts'),
    files[0],
    ...columns,
  ],
  timesItself: true,
  hasOwnAnswer: true,
});

const SUM_IN_OPENPYXL = `import collections, sys, openpyxl
sums = collections.Counter()
for _, service, ms in openpyxl.load_workbook(sys.argv[1], read_only=True).active.iter_rows(min_row=2, values_only=True): sums[service] += ms
print('service,sum_ms')
for pair in sums.items(): print(*pair, sep=',')`;

export const containerCases: Case[] = [
  {
    ...tripsMean,
    name: 'parquet-mean',
    title: '40 million taxi trips in Parquet: the mean',
    input: data.trips40mParquet,
    against: engines({
      duckdb: 'SELECT passengers, avg(total) FROM $file GROUP BY ALL',
      polars: "pl.scanParquet($file).groupBy('passengers').agg(col('total').mean())",
      clickhouse: 'SELECT passengers, avg(total) FROM file($file, Parquet) GROUP BY ALL',
    }),
    beside: [decoding('passengers', 'total')],
    target: 2.5,
  },
  {
    ...manyKeyCases[0],
    name: 'parquet-urls',
    title: 'Web hits in Parquet: top ten URLs',
    input: data.hitsParquet,
    against: engines({
      duckdb: 'SELECT url, count(*) AS n FROM $file GROUP BY ALL ORDER BY n DESC, url LIMIT 10',
      polars:
        "pl.scanParquet($file).groupBy('url').agg(pl.len().alias('n')).sort(['n', 'url'], [true, false]).limit(10)",
      clickhouse: 'SELECT url, count() AS n FROM file($file, Parquet) GROUP BY ALL ORDER BY n DESC, url LIMIT 10',
    }),
    beside: [decoding('url')],
    target: 2.5,
  },
  {
    ...tripsMean,
    name: 'parquet-csv',
    title: 'Taxi trips in Parquet: the mean, against the CSV',
    input: data.tripsParquet,
    against: [kvagg(tripsMean.kvagg as string[], { label: 'Yardstick', input: data.trips })],
    target: 0.8,
  },
  {
    name: 'workbook',
    title: 'A workbook of a million rows: a sum',
    input: data.workbook,
    kvagg: ['--by', 'service', '--sum', 'ms'],
    against: [tool(PYTHON, ['-c', SUM_IN_OPENPYXL], 'openpyxl')],
    target: 1,
    maxMegabytes: 300,
    runs: 1,
  },
];
