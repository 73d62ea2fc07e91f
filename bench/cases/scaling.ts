// How time grows with the rows, the columns and the digits of a number, and how it falls with threads.
import type { Dataset } from '../data/dataset';
import * as data from '../data/datasets';
import type { Case } from '../harness/case';
import { duckdb, kvagg } from '../harness/contenders';
import { manyKeyCases } from './keys';
import { tripsMean } from './tables';

function longIntegers(aggregate: string, floats: number[]): Case {
  const flags = ['--by', 'key', `--${aggregate}`, 'id'];
  return {
    name: `long-${aggregate}`,
    title: `\`--${aggregate}\` of 19-digit integers, against 12-digit ones`,
    input: data.integers19,
    kvagg: flags,
    against: [kvagg(flags, { label: 'Yardstick', input: data.integers12, hasOwnAnswer: true })],
    beside: [duckdb(`SELECT key, ${aggregate}(id) FROM $file GROUP BY ALL`)],
    answer: { floats },
    target: 2,
  };
}

function tenTimesWider(name: string, what: string, [narrow, input]: Dataset[], flags: string[]): Case {
  return {
    name: `${name}-10x`,
    title: `${what}, against a tenth as many`,
    input,
    kvagg: flags,
    against: [kvagg(flags, { label: 'Yardstick', input: narrow, hasOwnAnswer: true })],
    target: 11,
  };
}

const COLUMNS = [data.columns2k, data.columns20k];

export const scalingCases: Case[] = [
  tenTimesWider('columns', 'The sums of 20,000 columns', COLUMNS, ['--sum', 'c*']),
  tenTimesWider('selected', '`--select` of 20,000 columns', COLUMNS, ['--select', '*']),
  tenTimesWider('fields', 'The sums of 20,000 JSON fields', [data.fields2k, data.fields20k], ['--sum', 'c*']),
  tenTimesWider('described', '`--describe` of 20,000 columns', COLUMNS, ['--describe']),
  longIntegers('max', []),
  longIntegers('median', [1]),
];

const tenfold = (benchCase: Case, input: Dataset): Case => ({
  ...benchCase,
  name: `${benchCase.name}-10x`,
  input,
  runs: 1,
});

export const tenfoldCases: Case[] = [
  tenfold(tripsMean, data.tenfoldTrips),
  tenfold(manyKeyCases[0], data.tenfoldHits),
  tenfold(manyKeyCases[2], data.tenfoldHits),
];

export const threadCases: Case[] = manyKeyCases.map((benchCase) => ({
  ...benchCase,
  name: `${benchCase.name}-threads`,
  against: [kvagg([...benchCase.kvagg, '--threads', '1'], { label: 'One thread' })],
  target: undefined,
}));
