// Beam's training exercise, each line's length by its first field, beside mawk and Miller. All print KV text.
import { ticks } from '../data/datasets.mjs';
import { timeRatio } from '../targets.mjs';
import { kvagg, mawk, miller } from '../tools.mjs';

const MAPPER = 'line => [line.split(",")[0], line.length]';

// Appending to one string for each key would be quadratic, and an array element for each value is slow,
// so values gather in short strings that are set aside as they fill.
const MAWK_LISTS = `
  { key = $1
    if (!(key in tail)) tail[key] = length($0) ""
    else if (length(tail[key] = tail[key] ", " length($0)) > 500) { piece[key, pieces[key]++] = tail[key]; tail[key] = "" } }
  END {
    for (key in tail) {
      printf "KV{%s, [", key
      for (n = 0; n < pieces[key]; n++) printf "%s", piece[key, n + 0]
      print tail[key] "]}"
    } }`;
const MAWK_SUMS = '{ sum[$1] += length($0) } END { for (key in sum) printf "KV{%s, %.0f}\\n", key, sum[key] }';

// The lines hold no tab, so with that as the separator Miller's first field is the whole line.
const MILLER_PAIRS = ['--inidx', '--ifs', 'tab', 'put', '$* = {"key": splitax($1, ",")[1], "value": strlen($1)}'];
const millerPrint = (value) => ['then', 'put', '-q', `print "KV{" . $key . ", " . ${value} . "}"`];
const MILLER_LISTS = ['then', 'nest', '--ivar', ', ', '-f', 'value', ...millerPrint('"[" . $value . "]"')];
const MILLER_SUMS = ['then', 'stats1', '-a', 'sum', '-f', 'value', '-g', 'key', ...millerPrint('$value_sum')];

function mapperCase(name, flags, mawkProgram, millerVerbs) {
  return {
    name,
    title: [`--map '${MAPPER}' or --key col1 --value line.length`, ...flags].join(' '),
    datasets: [ticks],
    contenders: () => [
      kvagg(['--map', MAPPER, ...flags, ticks.path], { label: 'kvagg --map' }),
      kvagg(['--key', 'col1', '--value', 'line.length', ...flags, ticks.path], { label: 'kvagg --value' }),
      mawk(['-F,', mawkProgram, ticks.path]),
      miller([...MILLER_PAIRS, ...millerVerbs, ticks.path]),
    ],
    hasHeader: false,
    targets: [timeRatio('kvagg --map', ['mawk'], 1), timeRatio('kvagg --value', ['mawk'], 1)],
  };
}

export const mapperCases = [
  mapperCase('mapper-lists', [], MAWK_LISTS, MILLER_LISTS),
  mapperCase('mapper-sums', ['--sum', 'value'], MAWK_SUMS, MILLER_SUMS),
];
