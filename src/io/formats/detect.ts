// A file's format is the first of these that there is:
//   1. the one that --from names;
//   2. one that another flag implies;
//   3. the one that is surest of the file's start and name, and of those the earliest in the registry.
// In step 3, a job that uses `line` and no cell reads plain lines, unless the file's name or start promises fields.
// A log of one record a line passes for delimited text too, so in step 3 the job decides:
//   a. if it names a column that no header in the file has, the file is that log;
//   b. if it uses no cell, and every line looked at is the log's, the file is plain lines;
//   c. otherwise the logs are passed over.
import { matchName, positionOf } from '../../common/names';
import { RECORD_COLUMNS } from '../../common/record-columns';
import type { Field } from '../../kernel/batch';
import { heap } from '../../kernel/instance';
import { extensionOf } from '../codecs/registry';
import { commentOf, isBlankLine, nextLine, startsWith } from './block';
import { CONFIDENCES, type ColumnUse, type FileStart, type Format, type Sample } from './format';
import type { ReadOptions } from './options';
import { FORMATS } from './registry';

const LOOKED_AT_BYTES = 1 << 16;
const LOOKED_AT_LINES = 20;
const JSON_OBJECTS = /^[[\s]*\{\s*"/;
const ALL_FORMATS: readonly Format[] = FORMATS;

export interface Choice {
  format: Format;
  /** Why, as `--stats` says it. */
  reason: string;
  /** The log that the file looks like, where the job takes its cells as those of delimited text. */
  passedOver?: Format;
}

export function columnUseOf(fields: readonly Field[]): ColumnUse {
  const columns = fields.filter(({ role }) => role === 'column');
  const named = columns.filter(({ name }) => positionOf(name) < 0);
  return {
    names: named.filter(({ optional }) => !optional).map(({ name }) => name),
    optionalNames: named.filter(({ optional }) => optional).map(({ name }) => name),
    suppliedNames: named.filter(({ isSupplied }) => isSupplied).map(({ name }) => name),
    logTime: named.some(({ isLogTime }) => isLogTime),
    byPosition: named.length < columns.length,
    wholeRows: columns.length < fields.length,
  };
}

export const formatNamed = (wanted: string | undefined): Format | undefined =>
  ALL_FORMATS.find(({ name }) => name === wanted);

/** The format that the flags ask for, if they do. */
export const requestedFormat = (options: ReadOptions): Format | undefined =>
  formatNamed(options.from) ?? ALL_FORMATS.find((format) => format.isImpliedBy?.(options));

/** Whether no format needs to see what follows this first line. */
export function isDecidedBy({ start, end }: Sample, options: ReadOptions): boolean {
  const line = heap.toString('latin1', start, end).replace(/\r?\n?$/, '');
  return requestedFormat(options) !== undefined || !ALL_FORMATS.some((format) => format.mayStartWith?.(line));
}

export function chooseFormat(sample: Sample, path: string, options: ReadOptions, used: ColumnUse): Choice {
  const format = requestedFormat(options);
  if (format) return { format, reason: options.from ? 'it was asked for' : 'another flag implies it' };
  return detectFormat(textPastComments(sample, commentOf(options)), path, used);
}

function textPastComments({ start, end }: Sample, comment: Buffer | undefined): string {
  let at = start;
  while (at < end && (startsWith(at, comment) || isBlankLine(at, end))) at = nextLine(at, end);
  return heap.toString('latin1', at, Math.min(end, at + LOOKED_AT_BYTES));
}

const linesOf = (text: string, most?: number): string[] =>
  text.split(/[\r\n]+/, most).filter((line) => line.trim() !== '');

/** Tells the format from the start of a file, which may break off anywhere, from its name and from the job. */
export function detectFormat(fileText: string, path: string, used = columnUseOf([])): Choice {
  const text = fileText.trimStart();
  const start = { text, lines: linesOf(text, LOOKED_AT_LINES), hasExtension: false, used };
  const extension = extensionOf(path);
  const surest = surestOf(ALL_FORMATS, start, extension);
  if (!surest.format.extensions.includes(extension) && wantsOnlyLines(start))
    return { format: formatNamed('lines') as Format, reason: 'the job uses whole lines and no column' };
  const log = surest.format;
  if (!log.isLineLog) return surest;

  const others = ALL_FORMATS.filter(({ isLineLog }) => !isLineLog);
  const other = surestOf(others, start, extension);
  const strangers = linesOf(text).filter(
    (line) => !log.isBetweenRecords?.(line) && !log.recognise?.({ ...start, text: line, lines: [line] }),
  );
  if (strangers.some((line) => isHeaderFor(line, used))) return { ...other, reason: "a header has the job's columns" };
  if (used.names.length > 0) return { format: log, reason: "its first lines fit, and no header has the job's columns" };
  if (used.byPosition || used.wholeRows) return { ...other, reason: 'the job names no column', passedOver: log };
  if (used.logTime || usesPartitions(used) || hasPairFor(text, used)) return surest;
  if (strangers.length > 0 || other.format.extensions.includes(extension)) return other;
  if (log.isBetweenRecords) return surest;
  return { format: formatNamed('lines') as Format, reason: `it fits ${log.name}, but the job uses no column` };
}

const usesPartitions = ({ suppliedNames }: ColumnUse): boolean =>
  suppliedNames.some((name) => !RECORD_COLUMNS.includes(name));

/** Whether the text has a pair such as `file=a.go`, which a built-in column would hide. */
const hasPairFor = (text: string, { suppliedNames }: ColumnUse): boolean =>
  suppliedNames.some((name) => RECORD_COLUMNS.includes(name) && new RegExp(`(?:^|[\\s,])${name}=`, 'i').test(text));

function wantsOnlyLines({ text, lines: [first = ''], used }: FileStart): boolean {
  const usesCells = used.names.length > 0 || used.byPosition || used.wholeRows || used.logTime;
  if (usesCells || !used.suppliedNames.includes('line') || usesPartitions(used)) return false;
  return !isHeaderFor(first, used) && !hasPairFor(text, used) && !JSON_OBJECTS.test(text);
}

function surestOf(formats: readonly Format[], start: FileStart, extension: string): Choice {
  const ranks = formats.map(({ recognise, extensions }) => {
    const confidence = recognise?.({ ...start, hasExtension: extensions.includes(extension) });
    return confidence ? CONFIDENCES.indexOf(confidence) : Infinity;
  });
  const rank = Math.min(...ranks);
  const format = formats[ranks.indexOf(rank)];
  if (format.extensions.includes(extension)) return { format, reason: `its name has .${extension}` };
  return { format, reason: CONFIDENCES[rank] === 'fallback' ? 'no other format fits' : 'its first lines fit' };
}

function isHeaderFor(line: string, { names, optionalNames, suppliedNames }: ColumnUse): boolean {
  const cells = Buffer.from(line, 'latin1')
    .toString()
    .split(/[,\t;|]/)
    .map((cell) => cell.replaceAll('"', '').trim());
  if (optionalNames.some((name) => cells.includes(name))) return true;
  if (suppliedNames.some((name) => matchName(name, cells).length > 0)) return true;
  return names.length > 0 && names.every((name) => matchName(name, cells).length > 0);
}
