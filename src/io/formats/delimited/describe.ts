import { matchName, positionOf } from '../../../common/names';
import { TOPIC } from '../../../common/notes';
import { heap } from '../../../kernel/instance';
import { extensionOf } from '../../codecs/registry';
import { BlockError, findLineEnd, isBlankLine, nextLine } from '../block';
import type { OpeningNote, Sample } from '../format';
import type { ReaderOptions } from '../reader-options';
import type { BlankTable } from './blank-table';
import { looksNumeric, mayBeHeader } from './cell-types';
import { findMeantPosition, guessHeader } from './doubts';
import { type ExtraCell, findExtraCell } from './extra-cell';
import { insideFence, rowCountIn } from './fence';
import type { HeaderChoice } from './header';
import { findNamedHeader, holdsNames, isAllText, isTextAboveValues, type UsedColumns } from './header';
import { hashLinesOf, tableStartOf } from './preamble';
import type { Dialect } from './row-index';
import { SampleRows } from './sample';
import { type Delimiters, splitSample } from './split-sample';
import { rowNameFlags } from './width-advice';

/** A header's names, and where its text is while the file is being opened. */
export interface Header {
  names: string[];
  start: number;
  end: number;
}

/** How to read a table, as far as its first lines tell. */
export interface Table {
  dialect: Dialect;
  header?: Header;
  /** The names that --columns gives in the header's place. */
  columns?: readonly string[];
  extraCell?: ExtraCell;
  isFenced?: boolean;
  /** Whether the last column takes the rest of the line. */
  endsInText?: boolean;
  /** Set where comments stand above the table: a row of another width than this that starts with `#` is one more. */
  widthBelowComments?: number;
  /** Whether the table is known to end in psql's count of its rows. */
  hasRowCount?: boolean;
  /** Whether the header is surely one, though it may lack columns that the job names. */
  mayLackColumns?: boolean;
  /** Whether the delimiter seems to be only part of a log's text. */
  isLog?: boolean;
  dataStart: number;
  notes: OpeningNote[];
}

const MIN_TELLING_ROWS = 8;
const MAX_TITLE_ROWS = 1000;
const MAX_BLANK_TABLE_TITLES = 4;
const MAX_PREAMBLE_BYTES = 1 << 25;

export function describeLines(sample: Sample, options: ReaderOptions): Table {
  const dialect = { delimiter: '', quote: '', trims: false };
  let start = sample.start;
  while (options.header && start < sample.end && isBlankLine(start, sample.end)) start = nextLine(start, sample.end);
  const dataStart = options.header ? nextLine(start, sample.end) : sample.start;
  return { dialect, columns: options.columns, dataStart, notes: [] };
}

/** Whether comments, blank lines or titles may have crowded the table out of the sample. */
function needsMoreRows(rows: SampleRows, lacksHeader: boolean): boolean {
  if (rows.rows.length + rows.brokenLines.length < MIN_TELLING_ROWS) return true;
  if (!lacksHeader || rows.rows.length + rows.brokenLines.length > MAX_TITLE_ROWS) return false;
  const usual = rows.usualWidth();
  return usual.width === 1 || usual.share < 1;
}

/** Infers nothing about the values, and gives undefined where the sample is too short. */
export function describeTable(
  whole: Sample,
  path: string,
  used: UsedColumns,
  options: ReaderOptions,
  delimiters: Delimiters,
): Table | undefined {
  const fenced = insideFence(whole);
  const { start, end } = fenced ?? whole;
  const firstLine = heap.toString('utf8', start, findLineEnd(start, Math.min(end, start + 64)));
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(firstLine)?.[1];
  const sample = { ...whole, start: declared ? nextLine(start, end) : start, end };
  const given = options.delimiter ?? declared ?? delimiters.given;
  const { columns } = options;
  // Given names are not looked for in the file. It only has to have that many cells.
  const sought = columns ? { names: [], others: [`col${columns.length}`], fallbackNames: [], suppliedNames: [] } : used;
  const table = describeBelowComments(sample, ['csv', 'tsv'].includes(extensionOf(path)), sought, options, {
    ...delimiters,
    given,
  });
  return table && { ...table, columns, isFenced: fenced !== undefined };
}

function describeBelowComments(...asked: Parameters<typeof describeRows>): Table | undefined {
  const [sample, isNamedAsTable, used, options, delimiters] = asked;
  const starts = options.comment === undefined ? hashLinesOf(sample) : [];
  if (starts.length < 2) return describeRows(...asked);
  const runEnd = starts[starts.length - 1];
  const isComment = /^#[# ]/.test(heap.toString('latin1', starts[0], starts[0] + 2));
  const mayGrow = sample.mayGrow || (isComment && !sample.isWhole && sample.end - sample.start < MAX_PREAMBLE_BYTES);
  if (runEnd === sample.end) return mayGrow ? undefined : describeRows(...asked);

  const rest = { ...sample, start: runEnd };
  const split = splitSample(rest, { ...used, names: [] }, options, delimiters, isNamedAsTable);
  if (sample.mayGrow && split.rows.rows.length < MIN_TELLING_ROWS) return undefined;
  const blanks =
    split.rows.usualWidth().width === 1
      ? new SampleRows(rest, { ...split.rows.dialect, delimiter: ' ' }, undefined)
      : undefined;
  const rows =
    blanks?.rows.length && blanks.usualWidth().share === 1 && blanks.cells(0).some(looksNumeric) ? blanks : split.rows;
  if (rows.rows.length === 0) return describeRows(...asked);
  const hasHeader = isTextAboveValues(rows, 0, options.nulls ?? []);
  const { width } = rows.usualWidth();
  const start = hasHeader || width > 1 ? tableStartOf(starts, rows, hasHeader) : starts[0];
  // Under --header, a comment above plain data is what stands for the header.
  const isHeader = options.header && start === runEnd && !isAllText(rows, 0);
  if (start === starts[0] || isHeader) return describeRows(...asked);

  const table = describeRows({ ...sample, start }, isNamedAsTable, used, options, delimiters);
  if (!table) return undefined;
  if (used.names.some((name) => matchName(name, table.header?.names ?? []).length === 0) && options.ragged)
    return describeRows(...asked);
  // One such line above a table without a header may be a damaged record, so a job that needs its cells stops at it.
  const mayBeRecord = starts.length === 2 && !table.header && used.others.some((name) => positionOf(name) > 0);
  if (mayBeRecord && !options.ragged) return { ...table, dataStart: sample.start, widthBelowComments: width };
  const text = heap.toString('utf8', starts[0], findLineEnd(starts[0], Math.min(runEnd, starts[0] + 200)));
  return {
    ...table,
    widthBelowComments: width,
    notes: [{ topic: TOPIC.comments, at: starts[0], text }, ...table.notes],
  };
}

function describeRows(
  sample: Sample,
  isNamedAsTable: boolean,
  used: UsedColumns,
  options: ReaderOptions,
  delimiters: Delimiters,
): Table | undefined {
  const { rows, doubt, blankTable, others } = splitSample(sample, used, options, delimiters, isNamedAsTable);
  if (blankTable && !(sample.mayGrow && needsMoreRows(rows, false)))
    return describeBlankTable(blankTable, used, options);
  const titled = rows.usualWidth().width === 1 && findTitledBlankTable(sample, rows, used, options, delimiters);
  if (titled && !(sample.mayGrow && needsMoreRows(titled.rows, false))) {
    const table = describeBlankTable(titled, used, options);
    const titles = { topic: TOPIC.titles, at: titled.rows.rows[0].start, text: rows.line(0).trim().slice(0, 200) };
    return { ...table, notes: [titles] };
  }
  const named = options.header === false ? undefined : findNamedHeader(rows, used.names, options.nulls ?? []);
  if (sample.mayGrow && needsMoreRows(rows, used.names.length > 0 && named === undefined)) return undefined;
  if (options.ragged && named === undefined && used.names.length > 1 && options.header !== false) {
    const splits = others();
    const names = used.names.filter((name) =>
      splits.some((split) => findNamedHeader(split, [name], options.nulls ?? []) !== undefined),
    );
    if (names.length > 0 && names.length < used.names.length)
      return describeRows(sample, isNamedAsTable, { ...used, names }, options, delimiters);
  }
  const [broken] = rows.brokenLines;
  const needsHeader = options.header ?? used.names.length > 0;
  if (needsHeader && named === undefined && broken < (rows.rows[0]?.start ?? Infinity)) {
    throw new BlockError(
      broken,
      "a quote above the data is not closed properly; --quote '' reads quotes as text, and --skip-lines skips titles",
    );
  }
  if (rows.rows.length === 0) {
    if (broken === undefined && !sample.isWhole) return undefined;
    const dataStart = broken === undefined ? sample.end : sample.start;
    return { dialect: rows.dialect, dataStart, notes: [] };
  }

  const notes: OpeningNote[] = [];
  const addNote = (topic: string, row: number, text: string): number =>
    notes.push({ topic, at: rows.rows[row].start, text });
  if (rows.dialect.escape !== options.escape) addNote(TOPIC.escapedQuotes, 0, '');
  if (doubt && used.names.length + used.others.length > 0) addNote(doubt.topic, 0, doubt.text);
  const lastLine = sample.isWhole ? rows.line(rows.rows.length - 1) : '';
  const hasRowCount = options.header !== false && rowCountIn(lastLine) === rows.rows.length - 2;
  const { row, topic, notedRow }: HeaderChoice =
    named === undefined
      ? hasRowCount && used.names.length === 0
        ? { row: 0 }
        : guessHeader(rows, used, options, isNamedAsTable)
      : { row: named, topic: named > 0 || broken < rows.rows[0].start ? TOPIC.titles : undefined };
  if (topic === TOPIC.titles) {
    const first = Math.min(broken ?? Infinity, rows.rows[0].start);
    addNote(
      topic,
      row ?? 0,
      heap.toString('utf8', first, findLineEnd(first, Math.min(sample.end, first + 200))).trim(),
    );
  } else if (topic) addNote(topic, row ?? notedRow ?? 0, rows.line(row ?? notedRow ?? 0).slice(0, 200));
  const { dialect } = rows;
  if (row === undefined)
    return {
      dialect,
      extraCell: options.columns && findExtraCell(rows, 0, options.columns),
      dataStart: sample.start,
      isLog: doubt?.topic === TOPIC.strayDelimiter,
      notes,
    };
  const { start, end } = rows.rows[row];
  const names = rows.cells(row);
  const position = options.header ? undefined : findMeantPosition(names, used.names);
  if (position) addNote(TOPIC.numberAsName, row, position);
  const extraCell = findExtraCell(rows, row + 1, options.columns ?? names);
  if (extraCell === 'filled' && options.ragged && !options.columns) addNote(TOPIC.rowNames, row, rowNameFlags(names));
  const mayLackColumns = named !== undefined || options.header || mayBeHeader(names) || !names.some(looksNumeric);
  return { dialect, header: { names, start, end }, extraCell, mayLackColumns, hasRowCount, dataStart: end, notes };
}

/** A title has fewer words than the table has columns, or an empty line below it. */
function findTitledBlankTable(
  sample: Sample,
  { rows: lines }: SampleRows,
  used: UsedColumns,
  options: ReaderOptions,
  delimiters: Delimiters,
): BlankTable | undefined {
  const wordsIn = ({ start, end }: (typeof lines)[number]): number =>
    heap.toString('latin1', start, end).trim().split(/ +/).length;
  for (let row = 1; row <= MAX_BLANK_TABLE_TITLES && row < lines.length - 2; row++) {
    if (!lines[row].afterBlank && lines.slice(0, row).some((title) => wordsIn(title) >= wordsIn(lines[row]))) continue;
    const { blankTable } = splitSample({ ...sample, start: lines[row].start }, used, options, delimiters, false);
    if (blankTable && holdsNames(blankTable.rows, 0, used.names)) return blankTable;
  }
  return undefined;
}

function describeBlankTable({ rows, names, endsInText }: BlankTable, used: UsedColumns, options: ReaderOptions): Table {
  const [{ start, end }] = rows.rows;
  const isGuess = used.names.length === 0 && !options.header;
  const notes = isGuess ? [{ topic: TOPIC.guessedHeader, at: start, text: rows.line(0).slice(0, 200) }] : [];
  return {
    dialect: rows.dialect,
    header: { names, start, end },
    endsInText,
    mayLackColumns: true,
    dataStart: end,
    notes,
  };
}
