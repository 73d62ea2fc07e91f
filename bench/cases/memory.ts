// Whether --memory holds, within one and a half times, where the input is shaped to break it.
import type { Dataset } from '../data/dataset';
import * as data from '../data/datasets';
import type { Case } from '../harness/case';
import { kvagg } from '../harness/contenders';

function within256(name: string, title: string, input: Dataset, words: string): Case {
  const flags = words.split(' ');
  return {
    name: `memory-${name}`,
    title,
    input,
    kvagg: [...flags, '--memory', '256M'],
    against: [kvagg(flags, { label: 'Default memory' })],
    // Without --by there is no header.
    answer: { hasHeader: false },
    maxMegabytes: 384,
    runs: 1,
  };
}

export const memoryCases: Case[] = [
  within256('keys', '200 keys of 1 MB', data.texts1m, '--by text --count'),
  within256('list', 'One list of 200 MB', data.texts10k, '--collect text'),
  within256('distinct', 'One set of 4 million values', data.grid, '--count-distinct amount'),
  within256('top', 'The top million of 4 million values', data.grid, '--top amount:1000000'),
  within256(
    'explode',
    'Keys of 100 KB, exploded 10,000 times',
    data.longKeyAndList,
    '--by key,tags --explode tags --count',
  ),
  within256('pivot', 'A pivot to 20,000 columns', data.grid, '--by row --pivot column --count'),
  within256('sums', 'The sums of 20,000 columns', data.columns20k, '--sum c*'),
  within256('fields', 'The sums of 20,000 JSON fields', data.fields20k, '--sum c*'),
  within256('described-columns', '`--describe` of 20,000 columns', data.columns20k, '--describe'),
  within256(
    'described-groups',
    '`--describe` of the trips in 265 groups',
    data.trips,
    '--describe --by pickup_zone --select pickup_zone,column,type,count,min,max,mean',
  ),
  within256(
    'sorted-records',
    'The trips, selected and sorted',
    data.trips,
    '--select pickup_time,dropoff_time,pickup_zone,total --sort total',
  ),
  within256('sort', '20,000 keys of 10 KB, sorted', data.texts10k, '--by text --count --sort text'),
  within256('table', 'A list of 200 MB in `-f table`', data.texts10k, '--collect text -f table'),
];
