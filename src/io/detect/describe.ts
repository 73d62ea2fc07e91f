import { TOPIC } from '../../common/report';
import { quoted } from '../../common/text';
import type { Observation } from '../../kernel/batch';
import { heap } from '../../kernel/instance';
import { BlockError, findLineEnd, isBlank, nextLine, startsWith } from '../read/block';
import type { ReadOptions } from '../read/options';
import type { Dialect } from '../read/row-index';
import { chooseDelimiter } from './delimiter';
import { detectFormat, extensionOf } from './format';
import { chooseHeader, type UsedColumns } from './header';
import { type Sample, SampleRows } from './sample';

/** What a file is, as far as its first lines tell. */
export type Description = { dataStart: number; observations: Observation[] } & (
  | { format: 'jsonl' | 'json' | 'kv' }
  | { format: 'delimited'; dialect: Dialect; header?: string[] }
);

const FORMAT_BYTES = 1 << 16;

export function formatOf(sample: Sample, path: string, options: ReadOptions): NonNullable<ReadOptions['from']> {
  if (options.from) return options.from;
  if (options.delimiter !== undefined) return 'csv';
  const comment = options.comment ? Buffer.from(options.comment) : undefined;
  let { start } = sample;
  while (start < sample.end && startsWith(start, comment)) start = nextLine(start, sample.end);
  return detectFormat(heap.toString('latin1', start, Math.min(sample.end, start + FORMAT_BYTES)), path);
}

function describeLines(sample: Sample, options: ReadOptions): Description {
  const dialect = { delimiter: '', quote: '', trims: false };
  let start = sample.start;
  while (options.header && start < sample.end && isBlank(start, findLineEnd(start, sample.end)))
    start = nextLine(start, sample.end);
  const dataStart = options.header ? nextLine(start, sample.end) : sample.start;
  return { format: 'delimited', dialect, dataStart, observations: [] };
}

/** Gives undefined where the sample is too short to hold one whole row. */
function describeTable(
  whole: Sample,
  path: string,
  isTsv: boolean,
  used: UsedColumns,
  options: ReadOptions,
): Description | undefined {
  const firstLine = heap.toString('utf8', whole.start, findLineEnd(whole.start, Math.min(whole.end, whole.start + 64)));
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(firstLine)?.[1];
  const sample = declared ? { ...whole, start: nextLine(whole.start, whole.end) } : whole;
  const comment = options.comment ? Buffer.from(options.comment) : undefined;
  const split = (delimiter: string): SampleRows =>
    new SampleRows(
      sample,
      { delimiter, quote: options.quote ?? '"', escape: options.escape, trims: !options.verbatim },
      comment,
    );
  const given = options.delimiter ?? declared ?? (options.from === 'tsv' ? '\t' : undefined);
  const { rows, rival } =
    given === undefined
      ? chooseDelimiter(sample, isTsv ? '\t' : ',', used.names, options, split)
      : { rows: split(given), rival: undefined };
  const [broken] = rows.brokenLines;
  const needsHeader = options.header ?? used.names.length > 0;
  if (needsHeader && broken < (rows.rows[0]?.start ?? Infinity)) {
    throw new BlockError(
      broken,
      "a quote above the data is not closed properly; --quote '' reads quotes as text, and --skip-lines skips titles",
    );
  }
  if (rows.rows.length === 0) {
    return sample.isWhole
      ? { format: 'delimited', dialect: rows.dialect, dataStart: broken ?? sample.end, observations: [] }
      : undefined;
  }

  const observations: Observation[] = [];
  const observe = (topic: string, row: number, text: string): number =>
    observations.push({ topic, at: rows.rows[row].start, text, count: 1 });
  if (rival && used.names.length + used.others.length > 0) {
    observe(TOPIC.guessedDelimiter, 0, `${quoted(rows.dialect.delimiter)}, though ${quoted(rival)} fits as well`);
  }
  const { row, topic } = chooseHeader(rows, used, options, ['csv', 'tsv'].includes(extensionOf(path)));
  if (topic) observe(topic, row ?? 0, rows.line(topic === TOPIC.titles ? 0 : (row ?? 0)).slice(0, 200));
  if (row === undefined) return { format: 'delimited', dialect: rows.dialect, dataStart: sample.start, observations };
  return {
    format: 'delimited',
    dialect: rows.dialect,
    header: rows.cells(row),
    dataStart: rows.rows[row].end,
    observations,
  };
}

/** Looks at a bounded sample and says how to read the file. Nothing about its values is inferred. */
export function describeInput(
  sample: Sample,
  path: string,
  used: UsedColumns,
  options: ReadOptions,
): Description | undefined {
  const format = formatOf(sample, path, options);
  if (format === 'lines') return describeLines(sample, options);
  if (format === 'csv' || format === 'tsv') return describeTable(sample, path, format === 'tsv', used, options);
  return { format, dataStart: sample.start, observations: [] };
}
