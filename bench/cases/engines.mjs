// kvagg beside DuckDB and Polars.
import * as data from '../data/datasets.mjs';
import { peakMemory, timeRatio } from '../targets.mjs';
import { duckdb, kvagg, sqlText } from '../tools.mjs';
import { ALL_DISTINCT, duckdbOn, flagsOf, floatColumnsOf, kvaggOn, polarsOn, SUM_BY_ID1 } from './queries.mjs';

// Polars' streaming engine is clearly the quicker on most queries. Where it is not, both run and the better counts.
const STREAMING = ['streaming'];
const BOTH_ENGINES = ['streaming', 'in-memory'];

function race({ query, dataset = data.rows10m, flags = [], engines = STREAMING, limit, megabytes, ...rest }) {
  const peers = [duckdbOn(query, dataset), ...engines.map((engine) => polarsOn(query, dataset, engine))];
  const memoryTargets = megabytes ? [peakMemory('kvagg', megabytes)] : [];
  return {
    title: [...flagsOf(query), ...flags].join(' '),
    datasets: [dataset],
    contenders: () => [kvaggOn(query, dataset, flags), ...peers],
    floatColumns: floatColumnsOf(query),
    targets: [
      timeRatio(
        'kvagg',
        peers.map((peer) => peer.label),
        limit,
      ),
      ...memoryTargets,
    ],
    ...rest,
  };
}

function raceDuckdb({ name, dataset, flags, sql }) {
  return {
    name,
    title: flags.map((flag) => (flag.includes(' ') ? `'${flag}'` : flag)).join(' '),
    datasets: [dataset],
    contenders: () => [kvagg([...flags, dataset.path]), duckdb(sql(sqlText(dataset.path)))],
    targets: [timeRatio('kvagg', ['DuckDB'], 1)],
  };
}

const SUM_AND_MEAN = {
  by: ['id3'],
  aggregates: [
    ['sum', 'v1'],
    ['mean', 'v3'],
  ],
};
const MEDIAN_AND_DEVIATION = {
  by: ['id4', 'id5'],
  aggregates: [
    ['median', 'v3'],
    ['stddev', 'v3'],
  ],
};

export const engineCases = [
  race({ name: 'one-thread', query: SUM_BY_ID1, flags: ['--threads', '1'], limit: 0.8, megabytes: 120 }),
  race({ name: 'sum', query: SUM_BY_ID1, limit: 0.5, megabytes: 120 }),
  race({ name: 'two-keys', query: { ...SUM_BY_ID1, by: ['id1', 'id2'] }, limit: 0.5 }),
  race({ name: 'many-groups', query: SUM_AND_MEAN, limit: 0.5 }),
  race({ name: 'median', query: MEDIAN_AND_DEVIATION, engines: BOTH_ENGINES, limit: 0.7 }),
  race({ name: 'all-distinct', query: ALL_DISTINCT, limit: 1 }),
  race({ name: 'jsonl', query: SUM_BY_ID1, dataset: data.jsonLines, engines: BOTH_ENGINES, limit: 0.6 }),
  race({ name: 'quoted', query: SUM_BY_ID1, dataset: data.quotedText, engines: BOTH_ENGINES, limit: 0.5 }),
  raceDuckdb({
    name: 'by-day',
    dataset: data.events,
    flags: ['--by', 'ts:day', '--sum', 'v1'],
    // Read as a plain timestamp, the column spares DuckDB its time zone library.
    sql: (file) => `SELECT ts::DATE, sum(v1) FROM read_csv(${file}, types = {'ts': 'TIMESTAMP'}) GROUP BY ALL`,
  }),
  raceDuckdb({
    name: 'where',
    dataset: data.rows10m,
    flags: ['--where', 'v1 > 2', ...flagsOf(SUM_BY_ID1)],
    sql: (file) => `SELECT id1, sum(v1) FROM ${file} WHERE v1 > 2 GROUP BY ALL`,
  }),
];
