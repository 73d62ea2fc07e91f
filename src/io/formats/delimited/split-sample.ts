import { matchName } from '../../../common/names';
import { TOPIC } from '../../../common/notes';
import { quoted } from '../../../common/text';
import { heap } from '../../../kernel/instance';
import { CR, commentOf, LF } from '../block';
import type { Sample } from '../format';
import { mostly } from '../format';
import type { ReaderOptions } from '../reader-options';
import type { BlankTable } from './blank-table';
import { findBlankTable } from './blank-table';
import { chooseBlanks } from './blanks';
import { CANDIDATES, chooseDelimiter } from './delimiter';
import { findNamedHeader, holdsNames, type UsedColumns } from './header';
import { SampleRows } from './sample';

/** The delimiter to prefer, and the one to use whatever the text is like. */
export interface Delimiters {
  usual: string;
  given?: string;
}

const BLANKS_DOUBT = 'blanks, as no other delimiter gives the columns that the job names';

/** A line of a log starts with its time, perhaps after a level or a tag, and goes on with words. */
const LOG_LINE =
  /^(?:[\w[\]:-]+ +){0,2}\[?(?:\d{2,4}[-/]\d\d[-/]\d\d[ T])?\d\d:\d\d:\d\d(?:[.,]\d{3,9})?(?:Z|[-+][\d:]+)?\]? +(?!(?:[AP]M|[A-Z]{1,4}T|UTC|[-+][\d:]+|\d{4})(?: [-+\w:]+)?(?:[,;|\t]|$))\S/;

function looksLikeLog(rows: SampleRows): boolean {
  const lines = rows.rows.map(({ start, end }) => heap.toString('latin1', start, Math.min(end, start + 200)).trimEnd());
  // The lines of a stack trace are indented.
  return mostly(
    lines.filter((line) => !/^\s/.test(line)),
    (line) => LOG_LINE.test(line),
  );
}

export interface SplitSample {
  rows: SampleRows;
  /** The note that the choice needs, if it is a guess. */
  doubt?: { topic: string; text: string };
  blankTable?: BlankTable;
  /** The sample under each delimiter that might have been chosen. */
  others(): SampleRows[];
}

/** Splits a sample by the delimiter that is given or that fits best. The job's columns count only as evidence. */
export function splitSample(
  sample: Sample,
  used: UsedColumns,
  options: ReaderOptions,
  { usual, given }: Delimiters,
  isNamedAsTable: boolean,
): SplitSample {
  const { escape: escaping, backslash, verbatim, header, nulls = [] } = options;
  const text = heap.subarray(sample.start, sample.end);
  // MySQL leaves a CR in a cell unescaped.
  const keepsLoneCr = backslash && (text.subarray(0, -1).includes(LF) || text.at(-2) !== CR) && text.includes(LF);
  const mayBeEscaped = escaping === undefined && !backslash && options.quote === undefined && text.includes('\\"');
  function split(delimiter: string, quote = options.quote ?? '"'): SampleRows {
    const dialect = { delimiter, quote, escape: escaping, backslash, keepsLoneCr, trims: !verbatim };
    const rows = new SampleRows(sample, dialect, commentOf(options));
    if (!mayBeEscaped || rows.brokenLines.length === 0) return rows;
    const escaped = new SampleRows(sample, { ...dialect, escape: '\\' }, commentOf(options));
    return escaped.brokenLines.length === 0 ? escaped : rows;
  }
  const others = (): SampleRows[] => (given === undefined ? CANDIDATES : [given]).map((each) => split(each));
  const asBlankTable = (): SplitSample | undefined => {
    const table = header === false || options.columns || backslash ? undefined : findBlankTable(split, options);
    const lacksNames = table && used.names.some((name) => matchName(name, table.names).length === 0);
    // A word of the last name may be what the job means.
    return table && !(lacksNames && holdsNames(table.rows, 0, used.names))
      ? { rows: table.rows, blankTable: table, others }
      : undefined;
  };
  if (given !== undefined) return (given === ' ' && asBlankTable()) || { rows: split(given), others };

  const { rows, rival } = chooseDelimiter(sample, usual, used, options, (each) => split(each));
  const isSettled =
    (isNamedAsTable && rows.usualWidth().width > 1) ||
    (header !== false && findNamedHeader(rows, used.names, nulls) !== undefined);
  // Under a title, every row has the delimiter. In a last column of text, only some do.
  const isSplit =
    rows.rows[0]?.width > 1 || (rows.rows.length > 2 && rows.rows.slice(1).every(({ width }) => width > 1));
  const blankTable = !isSettled && !isSplit && asBlankTable();
  if (blankTable) return blankTable;
  const blanks = isSettled ? undefined : chooseBlanks(rows, others, used, options, split);
  if (blanks)
    return {
      ...(blanks.isDoubtful && { doubt: { topic: TOPIC.guessedDelimiter, text: BLANKS_DOUBT } }),
      rows: blanks.rows,
      others,
    };
  const chosen = quoted(rows.dialect.delimiter);
  if (!isSettled && rows.rows.some(({ width }) => width > 1) && looksLikeLog(rows))
    return { rows, doubt: { topic: TOPIC.strayDelimiter, text: rows.dialect.delimiter }, others };
  return {
    ...(rival && { doubt: { topic: TOPIC.guessedDelimiter, text: `${chosen}, though ${quoted(rival)} fits as well` } }),
    rows,
    others,
  };
}
