// Every aggregator, operator, common method, bucket, value flag and format on one data set, each against a plain sum.
// A figure far above its neighbours' shows a path that has fallen out of the kernel.

import { converted, type Dataset } from '../data/dataset';
import * as data from '../data/datasets';
import { byKvagg, kvaggCommand } from '../data/writers';
import type { Case } from '../harness/case';
import { kvagg } from '../harness/contenders';

const PLAIN_SUM = '--by key --sum n';

const AGGREGATORS = [
  '--count',
  '--count-of price',
  '--count-distinct name',
  '--approx-distinct name',
  '--value n --count-per-element',
  '--sum ratio',
  '--mean price',
  '--weighted-mean price:n',
  '--min price',
  '--max name',
  '--range start',
  '--argmin name:price',
  '--argmax name:start',
  '--top price:3',
  '--bottom name:3',
  '--var price',
  '--stddev ratio',
  '--var-pop price',
  '--stddev-pop price',
  '--corr n:price',
  '--cov n:price',
  '--median price',
  '--percentile ratio:95',
  '--quantiles price:5',
  '--first name',
  '--last name',
  '--mode name',
  '--collect price',
  '--collect-set name',
];

const CONDITIONS = [
  'price > 50',
  'ratio > 0.1',
  'price > n',
  'price == n',
  'end > start',
  'start >= "2024-01-10"',
  'name == "a"',
  'name != key',
  'name < key',
  'flag && !(n > 5 || price < 9)',
  'name.startsWith("b")',
  'name.endsWith("a")',
  'name.includes("ra")',
  '["k1", "k2", "k3"].includes(key)',
  '/^[a-m].*a$/.test(name)',
  'name.toLowerCase() == "a"',
];

const NUMBERS = [
  'price + n',
  'price - n',
  'price * n',
  'price / n',
  'n % 7',
  'n ** 2',
  '-price',
  'ratio * 1000',
  'ratio * n + price',
  'end - start',
  'price ?? 0',
  'flag ? price : 0',
  'round(price * 0.24, 2)',
  'round(ratio, 3)',
  'Math.round(price)',
  'Math.floor(price / 10)',
  'Math.log(n)',
  'Number(price)',
  'name.length',
  'Date.parse(start)',
];

const TEXTS = [
  'name.slice(0, 2)',
  'name.toUpperCase()',
  'name.trim()',
  'name.split(" ")[0]',
  'name.replace("a", "b")',
  'key + "/" + flag',
  'price.toFixed(0)',
  'n > 5000 ? "high" : "low"',
  '({ key, flag })',
];

const BUCKETS = [
  ...['year', 'week', 'day', 'hour', '15m', 'weekday', '%H', 'gap=30m'].map((size) => `start:${size}`),
  ...['10', '1/10/100', 'log2', 'log10'].map((size) => `price:${size}`),
];

const OTHERS = [
  '--describe',
  '--by start:day --tz America/New_York --sum n',
  '--by key --sum n --time start --since 2024-01-10',
  '--by key --sum grouped --thousands',
  '--by key --sum european --decimal-comma',
  '--by key --sum took --units',
  '--by key --sum n --null 7',
  '--by key --sum n --encoding latin1',
  '--by key --sum n --backslash',
  '--by key --sum took --skip-bad',
  '--by key --sum took --rejects /dev/null',
  '--by start:1s --count --fill',
  '--by key --pivot start:day --sum n',
  '--by key,flag --sum n --subtotals',
  '--select key,price --running price',
  '--select key,price --sort price',
  '--select key,flag --distinct',
];

const OUTPUT_FORMATS = ['csv', 'tsv', 'excel', 'jsonl', 'json', 'table', 'markdown', 'parquet'];
const KEYED_FORMATS = ['kv', 'kv-angle', 'object'];
/** A sheet holds no more than half the rows. */
const SHEET = ['--limit', '1000000'];

const printed = (format: string, ...flags: string[]): Dataset =>
  converted(data.everyKind, `every-kind.${format}`, byKvagg('--select', '*', '--format', format, ...flags));

/** A line for each record, in which `<x>` stands for a cell or an expression. */
const templated = (format: string, template: string, header = ''): Dataset =>
  converted(data.everyKind, `every-kind-${format}.log`, (from, to) => [
    ...['sh', '-c', `{ printf '${header}'; "$@"; } > "$0"`, to],
    ...kvaggCommand('--value', `\`${template.replace(/<(.*?)>/g, '$${$1}')}\``, from),
  ]);

/** Each format's file, and the plain sum in its own columns. */
const INPUT_FORMATS: Record<string, [Dataset, string?]> = {
  tsv: [printed('tsv')],
  jsonl: [printed('jsonl')],
  json: [printed('json')],
  parquet: [printed('parquet')],
  xlsx: [printed('xlsx', ...SHEET)],
  table: [printed('markdown')],
  kv: [templated('kv', 'KV{<key>, <n>}'), '--by key --sum value'],
  python: [templated('python', "{'key': '<key>', 'n': <n>, 'price': <price>, 'start': '<start>', 'name': '<name>'}")],
  logfmt: [templated('logfmt', 'time=<start> key=<key> n=<n> price=<price> name="<name>" took=<took> flag=<flag>')],
  'prefixed-json': [templated('prefixed-json', 'web | {"key":"<key>","n":<n>,"start":"<start>","name":"<name>"}')],
  w3c: [
    templated(
      'w3c',
      '<start> <key> <n> <price> <ratio> <took> <flag>',
      '#Fields: start key n price ratio took flag\\n',
    ),
  ],
  access: [
    templated('access', '192.0.2.1 - - [04/Mar/2024:10:15:00 +0000] "GET /<key> HTTP/1.1" 200 <n> "-" "<name>"'),
    '--by path --sum bytes',
  ],
  syslog: [templated('syslog', '<start> web <key>[<n>]: <name> took <took>'), '--by program --sum pid'],
  lines: [data.everyKind, '--count'],
};

const yardstick = kvagg(PLAIN_SUM.split(' '), { label: 'Plain sum', input: data.everyKind, hasOwnAnswer: true });

const code = (text: string): string => `\`${text.replaceAll('|', '\\|')}\``;

function sweepCase(title: string, flags: string[], input = data.everyKind): Case {
  return { name: `sweep ${title}`, title: code(title), input, kvagg: flags, against: [yardstick], target: 4 };
}

export const sweepCases: Case[] = [
  ...AGGREGATORS.map((flags) => sweepCase(flags, `--by key ${flags}`.split(' '))),
  ...CONDITIONS.map((test) => sweepCase(`--where '${test}'`, ['--where', test, ...PLAIN_SUM.split(' ')])),
  ...NUMBERS.map((value) =>
    sweepCase(`--let 'x=${value}' --sum x`, ['--let', `x=${value}`, '--by', 'key', '--sum', 'x']),
  ),
  ...TEXTS.map((value) => sweepCase(`--let 'x=${value}' --by x`, ['--let', `x=${value}`, '--by', 'x', '--sum', 'n'])),
  ...BUCKETS.map((key) => sweepCase(`--by ${key}`, ['--by', key, '--sum', 'n'])),
  sweepCase('--date-format', ['--date-format', '%d.%m.%Y %H:%M', '--by', 'day:month', '--sum', 'n']),
  sweepCase('--explode --split', ['--explode', 'name', '--split', ' ', '--by', 'name', '--sum', 'n']),
  sweepCase('--regex', ['--regex', '^(?<key>\\w+),(?<n>\\d+)', ...PLAIN_SUM.split(' ')]),
  ...OTHERS.map((flags) => sweepCase(flags, flags.split(' '))),
  ...Object.entries(INPUT_FORMATS).map(([format, [input, job = PLAIN_SUM]]) =>
    sweepCase(`--from ${format}`, ['--from', format, ...job.split(' ')], input),
  ),
  ...OUTPUT_FORMATS.map((format) =>
    sweepCase(`--select key,price -f ${format}`, ['--select', 'key,price', '-f', format]),
  ),
  sweepCase('--select key,price -f xlsx', ['--select', 'key,price', '-f', 'xlsx', ...SHEET]),
  ...KEYED_FORMATS.map((format) =>
    sweepCase(`--key start -f ${format}`, ['--key', 'start', '--sum', 'n', '-f', format]),
  ),
];
