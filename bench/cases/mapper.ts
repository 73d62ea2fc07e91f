import { join } from 'node:path';
import * as data from '../data/datasets';
import type { Case, Contender } from '../harness/case';
import { duckdb, engines, THREADS } from '../harness/contenders';
import { programCommand } from '../harness/programs';
import { BENCH } from '../paths';
import { nestedSum } from './json';

const mapperPath = (name: string): string => join(BENCH, 'mappers', `${name}.cjs`);

/** The user's function over the same lines, on as many threads, with its results thrown away. */
const functionAlone = (name: string): Contender => ({
  label: 'Function alone',
  command: ({ files }) => [...programCommand('function-alone'), mapperPath(name), files[0], `${THREADS}`],
  hasOwnAnswer: true,
});

// The prose has no tab, so with that as the separator a line is one cell.
const builtInSplits = engines({
  duckdb: `SELECT word, count(*) FROM (SELECT unnest(string_split(line, ' ')) AS word
        FROM read_csv($file, columns = {line: 'VARCHAR'}, delim = '\\t', quote = '', header = false, auto_detect = false))
        WHERE word <> '' GROUP BY ALL`,
  polars: `pl.scanCSV($file, { hasHeader: false, sep: '\\t', schema: { line: pl.String } })
        .select(col('line').str.split(' ').alias('word')).explode('word').filter(col('word').neq(pl.lit('')))
        .groupBy('word').agg(pl.len())`,
  clickhouse: `SELECT arrayJoin(splitByChar(' ', line)) AS word, count() FROM file($file, LineAsString)
        WHERE word != '' GROUP BY word`,
});

export const wordSplit: Case = {
  name: 'word-split',
  title: 'Prose: word count by `--split`',
  input: data.prose,
  kvagg: ['--explode', 'line', '--split', ' ', '--as', 'word', '--by', 'word', '--count'],
  against: builtInSplits,
  target: 0.8,
};

const target = 1.4;

export const mapperCases: Case[] = [
  {
    name: 'word-count',
    title: 'Prose: word count by a generator',
    input: data.prose,
    kvagg: ['--map', mapperPath('words'), '--sum', 'value', '--format', 'csv'],
    against: [functionAlone('words')],
    beside: builtInSplits.slice(0, 1),
    target,
  },
  {
    name: 'mapper-pairs',
    title: 'Taxi trips: a module that splits its line, and gives a key and a number',
    input: data.trips,
    kvagg: ['--map', mapperPath('pairs'), '--sum', 'value', '--format', 'csv'],
    against: [functionAlone('pairs')],
    beside: [duckdb('SELECT pickup_zone, sum(total) FROM $file GROUP BY ALL')],
    answer: { floats: [1] },
    target,
  },
  {
    name: 'mapper-objects',
    title: 'JSON events: a module that parses its line, and gives an object',
    input: data.events,
    kvagg: ['--map', mapperPath('objects'), '--by', 'type', '--sum', 'size'],
    against: [functionAlone('objects')],
    beside: nestedSum.against.slice(0, 1),
    target,
  },
];
