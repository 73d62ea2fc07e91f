// One odd row in every 10,000 must not slow the whole file.
import { badRows, rows10m, strayQuotes } from '../data/datasets.mjs';
import { timeRatio } from '../targets.mjs';
import { flagsOf, kvaggOn, referenceOn, SUM_BY_ID1 } from './queries.mjs';

function againstClean(name, dataset, flags) {
  return {
    name,
    title: [...flagsOf(SUM_BY_ID1), ...flags].join(' '),
    datasets: [dataset, rows10m],
    contenders: () => [
      kvaggOn(SUM_BY_ID1, dataset, flags),
      kvaggOn(SUM_BY_ID1, rows10m, [], { label: 'kvagg clean' }),
      referenceOn(SUM_BY_ID1, rows10m, { label: 'DuckDB clean' }),
    ],
    targets: [timeRatio('kvagg', ['kvagg clean'], 2)],
  };
}

export const faultCases = [
  againstClean('stray-quotes', strayQuotes, []),
  againstClean('bad-rows', badRows, ['--skip-bad']),
];
