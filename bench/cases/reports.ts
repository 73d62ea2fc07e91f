import * as data from '../data/datasets';
import type { Case } from '../harness/case';
import { duckdb, engines } from '../harness/contenders';

export const reportCases: Case[] = [
  {
    name: 'join-zones',
    title: 'Taxi trips joined to 265 zones',
    input: data.trips,
    table: data.zones,
    kvagg: ['--join', '$table', '--on', 'pickup_zone=zone', '--by', 'borough', '--sum', 'total'],
    against: engines({
      duckdb: 'SELECT borough, sum(total) FROM $file LEFT JOIN $table ON pickup_zone = zone GROUP BY ALL',
      polars: `pl.scanCSV($file).join(pl.scanCSV($table), { leftOn: 'pickup_zone', rightOn: 'zone', how: 'left' })
        .groupBy('borough').agg(col('total').sum())`,
      clickhouse: `SELECT borough, sum(total) FROM file($file, CSVWithNames, 'pickup_zone UInt16, total Float64') AS t
        LEFT JOIN file($table, CSVWithNames, 'zone UInt16, borough String') AS z ON pickup_zone = zone GROUP BY ALL`,
    }),
    answer: { floats: [1] },
    target: 0.8,
  },
  {
    name: 'join-accounts',
    title: 'Web hits joined to 750,000 accounts by UUID',
    input: data.hits,
    table: data.accounts,
    kvagg: ['--join', '$table', '--on', 'session', '--by', 'plan', '--sum', 'bytes'],
    against: engines({
      duckdb: 'SELECT plan, sum(bytes) FROM $file LEFT JOIN $table USING (session) GROUP BY ALL',
      polars:
        "pl.scanCSV($file).join(pl.scanCSV($table), { on: 'session', how: 'left' }).groupBy('plan').agg(col('bytes').sum())",
      clickhouse: `SELECT plan, sum(bytes) FROM file($file, CSVWithNames, 'session UUID, bytes UInt32') AS h
        LEFT JOIN file($table, CSVWithNames, 'session UUID, plan String') AS a USING (session) GROUP BY ALL`,
    }),
    target: 1.3,
  },
  {
    name: 'select',
    title: 'Taxi trips: three columns of half the records',
    input: data.trips,
    kvagg: ['--where', 'distance > 1.35', '--select', 'pickup_time,pickup_zone,total'],
    against: engines({
      duckdb: 'SELECT pickup_time, pickup_zone, total FROM $file WHERE distance > 1.35',
      polars: "pl.scanCSV($file).filter(col('distance').gt(1.35)).select('pickup_time', 'pickup_zone', 'total')",
      clickhouse: `SELECT pickup_time, pickup_zone, total
        FROM file($file, CSVWithNames, 'pickup_time String, distance Float64, pickup_zone UInt16, total Float64') WHERE distance > 1.35`,
    }),
    answer: { times: [0], numbers: [2] },
    target: 1,
  },
  {
    name: 'gap-sessions',
    title: 'Taxi trips: the sessions of each zone',
    input: data.trips,
    kvagg: ['--by', 'pickup_zone,pickup_time:gap=30m', '--count'],
    against: [
      duckdb(`SELECT pickup_zone, min(pickup_time), count(*) FROM (
          SELECT *, sum(starts) OVER (PARTITION BY pickup_zone ORDER BY pickup_time) AS session FROM (
            SELECT pickup_zone, pickup_time,
              coalesce(pickup_time - lag(pickup_time) OVER (PARTITION BY pickup_zone ORDER BY pickup_time) >= INTERVAL 30 MINUTE, true)::INT AS starts
            FROM $file)) GROUP BY pickup_zone, session`),
    ],
    answer: { times: [1] },
    target: 1,
  },
];
