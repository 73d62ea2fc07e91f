import { TOPIC } from '../../../common/notes';
import { heap } from '../../../kernel/instance';
import { extensionOf } from '../../codecs/registry';
import { BlockError, findLineEnd, isBlankLine, nextLine } from '../block';
import type { OpeningNote, Sample } from '../format';
import type { ReaderOptions } from '../reader-options';
import { findMeantPosition, guessHeader, mayBeHeader } from './doubts';
import { type ExtraCell, findExtraCell } from './extra-cell';
import { insideFence } from './fence';
import { findNamedHeader, looksNumeric, type UsedColumns } from './header';
import type { Dialect } from './row-index';
import type { SampleRows } from './sample';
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
  /** Whether the header is surely one, though it may lack columns that the job names. */
  mayLackColumns?: boolean;
  dataStart: number;
  notes: OpeningNote[];
}

const MIN_TELLING_ROWS = 8;
const MAX_TITLE_ROWS = 1000;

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
  const table = describeRows(sample, ['csv', 'tsv'].includes(extensionOf(path)), sought, options, {
    ...delimiters,
    given,
  });
  return table && { ...table, columns, isFenced: fenced !== undefined };
}

function describeRows(
  sample: Sample,
  isNamedAsTable: boolean,
  used: UsedColumns,
  options: ReaderOptions,
  delimiters: Delimiters,
): Table | undefined {
  const { rows, doubt, others } = splitSample(sample, used, options, delimiters, isNamedAsTable);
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
  if (doubt && used.names.length + used.others.length > 0) addNote(TOPIC.guessedDelimiter, 0, doubt);
  const { row, topic } =
    named === undefined
      ? guessHeader(rows, used, options, isNamedAsTable)
      : { row: named, topic: named > 0 || broken < rows.rows[0].start ? TOPIC.titles : undefined };
  if (topic === TOPIC.titles) {
    const first = Math.min(broken ?? Infinity, rows.rows[0].start);
    addNote(
      topic,
      row ?? 0,
      heap.toString('utf8', first, findLineEnd(first, Math.min(sample.end, first + 200))).trim(),
    );
  } else if (topic) addNote(topic, row ?? 0, rows.line(row ?? 0).slice(0, 200));
  const { dialect } = rows;
  if (row === undefined)
    return {
      dialect,
      extraCell: options.columns && findExtraCell(rows, 0, options.columns),
      dataStart: sample.start,
      notes,
    };
  const { start, end } = rows.rows[row];
  const names = rows.cells(row);
  const position = options.header ? undefined : findMeantPosition(names, used.names);
  if (position) addNote(TOPIC.numberAsName, row, position);
  const extraCell = findExtraCell(rows, row + 1, options.columns ?? names);
  if (extraCell === 'filled' && options.ragged && !options.columns) addNote(TOPIC.rowNames, row, rowNameFlags(names));
  const mayLackColumns = named !== undefined || options.header || mayBeHeader(names) || !names.some(looksNumeric);
  return { dialect, header: { names, start, end }, extraCell, mayLackColumns, dataStart: end, notes };
}
