// How time and memory grow with rows and groups.
import { distinctKeys, rows1m, rows10m } from '../data/datasets.mjs';
import { memoryRatio, peakMemory, timeRatio } from '../targets.mjs';
import { duckdb } from '../tools.mjs';
import { ALL_DISTINCT, flagsOf, floatColumnsOf, kvaggOn, referenceOn, SUM_BY_ID1, sqlOf } from './queries.mjs';

/** Peak memory varies a little from run to run, so "the same" allows a tenth more. */
const SAME_MEMORY = 1.1;

function sumOver(dataset, rows) {
  const question = rows;
  return [
    // Named, since the smaller file would start no second thread by itself, and a thread has a fixed cost in memory.
    kvaggOn(SUM_BY_ID1, dataset, ['--threads', '2'], { label: `kvagg ${rows} two threads`, question }),
    kvaggOn(SUM_BY_ID1, dataset, ['--threads', '1'], { label: `kvagg ${rows} one thread`, question }),
    referenceOn(SUM_BY_ID1, dataset, { label: `DuckDB ${rows}`, question }),
  ];
}

const tenTimes = {
  name: 'ten-times',
  title: flagsOf(SUM_BY_ID1).join(' '),
  datasets: [rows10m, rows1m],
  contenders: () => [...sumOver(rows10m, '10M'), ...sumOver(rows1m, '1M')],
  targets: [' two threads', ' one thread'].flatMap((threads) => [
    timeRatio(`kvagg 10M${threads}`, [`kvagg 1M${threads}`], 11),
    memoryRatio(`kvagg 10M${threads}`, [`kvagg 1M${threads}`], SAME_MEMORY),
  ]),
};

const MEMORY_LIMIT = ['--memory', '256M'];

const spill = {
  name: 'spill',
  title: [...flagsOf(ALL_DISTINCT), ...MEMORY_LIMIT].join(' '),
  datasets: [rows10m],
  contenders: () => [kvaggOn(ALL_DISTINCT, rows10m, MEMORY_LIMIT, { once: true }), referenceOn(ALL_DISTINCT, rows10m)],
  floatColumns: floatColumnsOf(ALL_DISTINCT),
  targets: [peakMemory('kvagg', 384)],
};

const SUM_BY_KEY = { ...SUM_BY_ID1, by: ['key'] };

// More keys than a JavaScript Map can hold. All that is asked is the right answer.
const twentyMillionKeys = {
  name: 'twenty-million-keys',
  title: flagsOf(SUM_BY_KEY).join(' '),
  datasets: [distinctKeys],
  contenders: () => [kvaggOn(SUM_BY_KEY, distinctKeys, [], { once: true }), referenceOn(SUM_BY_KEY, distinctKeys)],
  targets: [],
};

const TOP_TEN = ['--sort', 'sum_v3:desc', '--limit', '10'];

// The groups have to be held either way; ranking them should add next to nothing.
const topTen = {
  name: 'top-ten',
  title: [...flagsOf(ALL_DISTINCT), ...TOP_TEN].join(' '),
  datasets: [rows10m],
  contenders: () => [
    kvaggOn(ALL_DISTINCT, rows10m, TOP_TEN, { once: true }),
    kvaggOn(ALL_DISTINCT, rows10m, [], { label: 'kvagg unsorted', question: 'every group', once: true }),
    duckdb(`${sqlOf(ALL_DISTINCT, rows10m.path)} ORDER BY sum DESC LIMIT 10`, { once: true }),
  ],
  floatColumns: floatColumnsOf(ALL_DISTINCT),
  targets: [memoryRatio('kvagg', ['kvagg unsorted'], SAME_MEMORY)],
};

export const scaleCases = [tenTimes, spill, twentyMillionKeys, topTen];
