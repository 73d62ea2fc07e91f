// What starting up, odd rows and a cached rerun cost.
import * as data from '../data/datasets';
import type { Case } from '../harness/case';
import { duckdb, kvagg } from '../harness/contenders';
import { programCommand } from '../harness/programs';
import { cachedRerun } from './cached-rerun';
import { SUM_FLAGS, sumInDuckdb } from './group-by';

const EVENT_FLAGS = ['--by', 'type', '--sum', 'payload.size'];
const COUNT_FLAGS = ['--by', 'passengers', '--count'];
/** These jobs are judged by a few milliseconds, and on a shared host the median of 21 runs moves by more than that. */
const SHORT_JOB_RUNS = 101;
const IDLE_SECONDS = '10';
const FOLLOWER = kvagg([...SUM_FLAGS, '--follow', '--every', '1s']);
const AGAINST_CLEAN = { against: [kvagg(SUM_FLAGS, { label: 'Yardstick', input: data.rows10m })], target: 2 };

export const overheadCases: Case[] = [
  {
    name: 'small',
    title: '10,000 rows, against `node -e 0`',
    input: data.rows10k,
    kvagg: SUM_FLAGS,
    against: [{ label: 'Yardstick', command: () => [process.execPath, '-e', '0'], hasOwnAnswer: true }],
    beside: [sumInDuckdb],
    runs: SHORT_JOB_RUNS,
  },
  {
    name: 'stray-quotes',
    title: 'A stray quote in every 10,000 rows, against the clean file',
    input: data.strayQuotes,
    kvagg: SUM_FLAGS,
    ...AGAINST_CLEAN,
  },
  {
    name: 'bad-rows',
    title: 'A skipped bad row in every 10,000, against the clean file',
    input: data.badRows,
    kvagg: [...SUM_FLAGS, '--skip-bad'],
    ...AGAINST_CLEAN,
  },
  {
    name: 'count-if',
    title: 'Taxi trips: `--count --if`, against the plain count',
    input: data.trips,
    kvagg: [...COUNT_FLAGS, '--if', 'total > 20'],
    against: [kvagg(COUNT_FLAGS, { label: 'Yardstick', hasOwnAnswer: true })],
    beside: [duckdb('SELECT passengers, count(*) FILTER (total > 20) FROM $file GROUP BY ALL')],
    target: 1.15,
    runs: SHORT_JOB_RUNS,
  },
  {
    name: 'wrapped',
    title: '`--records` in one JSON object, against the bare array',
    input: data.wrappedEvents,
    kvagg: ['--records', 'data', ...EVENT_FLAGS],
    against: [kvagg(EVENT_FLAGS, { label: 'Yardstick', input: data.eventArray })],
    maxMegabytes: 150,
  },
  {
    name: 'cache',
    title: '`--cache` over 100 shards of 50 MB with one new, against reading all',
    input: data.largeShards,
    kvagg: cachedRerun(SUM_FLAGS),
    against: [kvagg(SUM_FLAGS, { label: 'Yardstick' })],
  },
  {
    name: 'idle',
    title: 'The processor time of an idle `--follow` of 3,000 files, against the time that passes',
    input: data.smallShards,
    kvagg: {
      ...FOLLOWER,
      command: (setting) => [...programCommand('idle'), IDLE_SECONDS, ...FOLLOWER.command(setting)],
      timesItself: true,
    },
    against: [{ label: 'Yardstick', command: () => ['sleep', IDLE_SECONDS], hasOwnAnswer: true }],
    target: 0.01,
    runs: 1,
  },
];
