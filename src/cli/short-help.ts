import { USAGE } from './help';
import { example, item, paragraph, termWidthOf, usageLine } from './help-layout';

export const SHORT_EXAMPLES: [purpose: string, command: string][] = [
  ['What is in this file?', 'kvagg purchases.csv'],
  ['Count and sum for each country', 'kvagg --by country --count --sum cost purchases.csv'],
  ['The three commonest paths in a web log', 'kvagg --by path --count --sort -count --limit 3 access.log'],
];

/** The flags that people use most, each as it might be typed. */
export const COMMON_FLAGS: [use: string, meaning: string][] = [
  ['-b, --by a,b', 'group; ts:day buckets times, cost:10 bins numbers'],
  ['-c, --count', 'count the rows; --count-distinct x counts values'],
  ['--sum x', 'also --mean, --min, --max, --median, --percentile x:95'],
  ["--where 'x > 5'", 'keep records by JavaScript; --since 24h by their age'],
  ["--let 'y=x * 2'", 'compute a column; --derive computes one from the results'],
  ["--select '*'", 'print the records; --join t.csv --on id looks them up'],
  ['--sort -count', 'most first; --limit 3 keeps three, --per a for each a'],
  ['--pivot a', 'values as columns; also --fill, --running x, --subtotals'],
  ['-t, --bars', 'print a table, or a chart; -f json, tsv, markdown and more'],
  ['--follow', 'watch files as they grow; --every 2s watches a pipe'],
];

/** One screen. */
export function shortHelp(width: number): string {
  const termWidth = termWidthOf(
    COMMON_FLAGS.map(([use]) => use),
    width,
  );
  const sections = [
    `${usageLine(USAGE, width)}\n${paragraph('Groups and aggregates CSV, JSON and logs, from files or a pipe.', width)}`,
    SHORT_EXAMPLES.map((entry) => example(entry, width)).join('\n'),
    COMMON_FLAGS.map((entry) => item(entry, termWidth, width)).join('\n'),
    paragraph('kvagg --help lists every flag and format.', width),
  ];
  return `${sections.join('\n\n')}\n`;
}
