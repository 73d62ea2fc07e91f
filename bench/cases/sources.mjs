// The same sum from a pipe, a gzip file and many small files, beside mawk and Miller.
import { rows10m, rows10mGzip, smallShards } from '../data/datasets.mjs';
import { timeRatio } from '../targets.mjs';
import { kvagg, mawk, miller, piped } from '../tools.mjs';
import { flagsOf, SUM_BY_ID1 } from './queries.mjs';

const KVAGG_SUM = flagsOf(SUM_BY_ID1);
const MILLER_SUM = ['--csv', 'stats1', '-a', 'sum', '-f', 'v1', '-g', 'id1'];
const MAWK_SUM = [
  '-F,',
  'FNR > 1 { sum[$1] += $7 } END { print "id1,sum_v1"; for (key in sum) printf "%s,%.0f\\n", key, sum[key] }',
];

const sumOfFiles = (files) => [
  kvagg([...KVAGG_SUM, ...files]),
  mawk([...MAWK_SUM, ...files]),
  miller([...MILLER_SUM, ...files]),
];

function source(name, dataset, contenders) {
  return {
    name,
    title: KVAGG_SUM.join(' '),
    datasets: [dataset],
    contenders,
    targets: [timeRatio('kvagg', ['mawk'], 1)],
  };
}

export const sourceCases = [
  source('pipe', rows10m, () => sumOfFiles([]).map((contender) => piped('cat', rows10m.path, contender))),
  source('gzip', rows10mGzip, () => [
    kvagg([...KVAGG_SUM, rows10mGzip.path]),
    piped('gzip -dc', rows10mGzip.path, mawk(MAWK_SUM)),
    miller(['--gzin', ...MILLER_SUM, rows10mGzip.path]),
  ]),
  source('small-shards', smallShards, () => sumOfFiles(smallShards.files())),
];
