import { JSON_TEXT, NULL, NUMBER, STRING, TEXT } from '../../common/cell-kinds';
import { ByteBuilder, CellCursor, type RecordBatch } from '../../common/records';
import { flagWithValue } from '../../common/shell';
import type { ResultColumn, ResultTable } from '../../common/table';
import { quoted } from '../../common/text';
import type { ValueFormat } from '../query';
import { describeNonNumber, flagsThatRead, readNumber } from '../values/numbers/number-text';
import { isAmbiguousDate } from '../values/times/known-forms';
import { isRefusal } from '../values/times/moment';
import { TimeReader } from '../values/times/read-time';
import { EXACT_VALUES } from './frequencies';
import type { Summary } from './summary';

export interface RowStyle {
  /** Whether a person reads the rows: they then have a histogram, short means, and `~` before each estimate. */
  isForReading: boolean;
  /** Whether `--precision` is to round the means. */
  hasPrecision: boolean;
  valueFormat: ValueFormat;
  note(message: string): void;
}

const BAR_HEIGHTS = '▁▂▃▄▅▆▇█';
const MEAN_DIGITS = 4;
const BATCH_BYTES = 1 << 16;
const MAX_NOTED_COLUMNS = 3;
const NAMES = ['column', 'type', 'count', 'nulls', 'distinct', 'min', 'max', 'mean', 'commonest'];
const VALUE_KINDS = { number: TEXT, time: STRING, boolean: STRING, text: STRING };

function sparkline(bars: number[]): string {
  const tallest = Math.max(...bars);
  return bars
    .map((count) => (count ? BAR_HEIGHTS[Math.ceil((count / tallest) * BAR_HEIGHTS.length) - 1] : ' '))
    .join('');
}

/** Keeps the whole part, and as much of the fraction as makes a few digits. */
function shortened(mean: string): string {
  const size = Math.abs(Number(mean));
  if (size < 1e-6 || size > 1e15) return mean;
  return String(Number(size < 100 ? Number(mean).toPrecision(MEAN_DIGITS) : Number(mean).toFixed(2)));
}

function cellsOf(summary: Summary, { isForReading, hasPrecision }: RowStyle): [kind: number, text?: string][] {
  const { column, type, count, nulls, distinct, min, max, mean, commonest, estimated, bars } = summary;
  const kind = VALUE_KINDS[type];
  return [
    [STRING, column],
    [STRING, type],
    [NUMBER, String(count)],
    [NUMBER, String(nulls)],
    [NUMBER, String(distinct)],
    [kind, min],
    [kind, max],
    [NUMBER, mean && isForReading && !hasPrecision ? shortened(mean) : mean],
    [kind, commonest],
    [JSON_TEXT, String(estimated)],
    ...(isForReading ? [[STRING, sparkline(bars) || undefined] as [number, string?]] : []),
  ];
}

function noteOnText(column: string, value: string, valueFormat: ValueFormat): string {
  const fault = describeNonNumber(value, valueFormat);
  const advice =
    flagsThatRead(value).length > 0
      ? fault
      : `${quoted(value)} is not; if that means no value, give ${flagWithValue('--null', value)}`;
  return `${quoted(column)} is text, though most of its values are numbers: ${advice}`;
}

/** The note on a column of text that a flag would make numbers or times of, as far as the summary's values show. */
function noteOnFlag({ column, type, min, max, commonest }: Summary, valueFormat: ValueFormat): string | undefined {
  const texts = [min, max, commonest].filter((text) => text !== undefined);
  if (type !== 'text' || texts.length === 0) return undefined;
  const refusal =
    valueFormat.dateFormat === undefined && texts.every(isAmbiguousDate) && new TimeReader({}).read(texts[0]);
  if (refusal && isRefusal(refusal)) return `${quoted(column)} is text, but looks like dates: ${refusal.reason}`;
  const unread = texts.filter((text) => readNumber(text, valueFormat) === undefined);
  const flags = unread.map(flagsThatRead);
  const fewest = flags.reduce((least, each, i) => (each.length < flags[least].length ? i : least), 0);
  if (!flags[fewest]?.some((flag) => flags.every((each) => each.includes(flag)))) return undefined;
  return `${quoted(column)} is text, but looks like numbers: ${describeNonNumber(unread[fewest], valueFormat)}`;
}

/** Turns each group, whose last cell holds its summaries, into a row for each column. */
export function describedRows({ columns, batches }: ResultTable, style: RowStyle): ResultTable {
  const names = [...NAMES, 'estimated', ...(style.isForReading ? ['histogram'] : [])];
  const keys = columns.slice(0, -1).map((key) => (names.includes(key.name) ? { ...key, name: `by_${key.name}` } : key));
  const added = names.map(
    (name, i): ResultColumn => ({
      name,
      role: i === 0 ? 'key' : 'aggregate',
      rounds: name === 'mean',
      type: ['count', 'nulls', 'distinct'].includes(name) ? 'integer' : undefined,
      startsPart: name === 'min',
    }),
  );

  async function* rows(): AsyncIterable<RecordBatch> {
    const out = new ByteBuilder();
    const nonNumbers = new Map<string, string>();
    const flagNotes = new Map<string, string | undefined>();
    let hasEstimates = false;
    let wrapped: string | undefined;
    for await (const batch of batches) {
      const cursor = new CellCursor(batch.bytes);
      let count = 0;
      for (let group = 0; group < batch.rows; group++) {
        const start = cursor.end;
        for (const _ of keys) cursor.next();
        const key = batch.bytes.subarray(start, cursor.end);
        for (const summary of JSON.parse(cursor.next().text()) as Summary[]) {
          out.append(key);
          for (const [kind, text] of cellsOf(summary, style))
            out.textCell(text === undefined ? NULL : kind, text ?? '');
          count++;
          hasEstimates ||= summary.estimated;
          const { column, nonNumber } = summary;
          if (keys.length === 0 && summary.count + summary.nulls === 1 && /^\[\s*\{/.test(summary.min ?? ''))
            wrapped ??= column;
          if (nonNumber === undefined || flagsThatRead(nonNumber).length > 0)
            flagNotes.set(
              column,
              flagNotes.get(column) ??
                (nonNumber ? noteOnText(column, nonNumber, style.valueFormat) : noteOnFlag(summary, style.valueFormat)),
            );
          else if (nonNumbers.size < MAX_NOTED_COLUMNS && !nonNumbers.has(column)) nonNumbers.set(column, nonNumber);
        }
        if (count === 0 || (out.length < BATCH_BYTES && group < batch.rows - 1)) continue;
        yield { bytes: out.take(), rows: count };
        count = 0;
      }
    }
    if (wrapped !== undefined)
      style.note(`${quoted(wrapped)} holds a list of objects, which ${flagWithValue('--records', wrapped)} describes`);
    for (const [column, value] of nonNumbers) style.note(noteOnText(column, value, style.valueFormat));
    for (const note of flagNotes.values()) if (note) style.note(note);
    if (hasEstimates && style.isForReading)
      style.note(`~ marks an estimate, past ${EXACT_VALUES} distinct values; --count-distinct and --mode are exact`);
  }
  return { columns: [...keys, ...added], batches: rows() };
}

/** Puts `~` before each estimate, in the place of the column that says which they are. Sorting must come first. */
export function withMarkedEstimates({ columns, batches }: ResultTable): ResultTable {
  const [flag, ...marked] = ['estimated', 'distinct', 'commonest'].map((wanted) =>
    columns.findIndex(({ name }) => name === wanted),
  );
  async function* rows(): AsyncIterable<RecordBatch> {
    const out = new ByteBuilder();
    for await (const { bytes, rows } of batches) {
      const cursor = new CellCursor(bytes);
      for (let row = 0; row < rows; row++) {
        const cells = columns.map(() => ({ kind: cursor.next().kind, text: cursor.text() }));
        for (const [i, { kind, text }] of cells.entries())
          if (i !== flag) out.textCell(kind, cells[flag].text === 'true' && marked.includes(i) ? `~${text}` : text);
      }
      yield { bytes: out.take(), rows };
    }
  }
  return { columns: columns.toSpliced(flag, 1), batches: rows() };
}
