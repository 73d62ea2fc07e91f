import { quoted } from '../../../common/text';
import { heap } from '../../../kernel/instance';
import { CR, commentOf, LF } from '../block';
import type { Sample } from '../format';
import type { ReaderOptions } from '../reader-options';
import { chooseBlanks } from './blanks';
import { CANDIDATES, chooseDelimiter } from './delimiter';
import { findNamedHeader, type UsedColumns } from './header';
import { SampleRows } from './sample';

/** The delimiter to prefer, and the one to use whatever the text is like. */
export interface Delimiters {
  usual: string;
  given?: string;
}

const BLANKS_DOUBT = 'blanks, as no other delimiter gives the columns that the job names';

/** Splits a sample by the delimiter that is given or that fits best. `doubt` words the choice, if it is a guess. */
export function splitSample(
  sample: Sample,
  used: UsedColumns,
  options: ReaderOptions,
  { usual, given }: Delimiters,
  isNamedAsTable: boolean,
): { rows: SampleRows; doubt?: string; others(): SampleRows[] } {
  const { quote = '"', escape: escaping, backslash, verbatim, header, nulls = [] } = options;
  // MySQL leaves a CR in a cell unescaped.
  const text = heap.subarray(sample.start, sample.end);
  const keepsLoneCr = backslash && (text.subarray(0, -1).includes(LF) || text.at(-2) !== CR) && text.includes(LF);
  const split = (delimiter: string): SampleRows =>
    new SampleRows(
      sample,
      { delimiter, quote, escape: escaping, backslash, keepsLoneCr, trims: !verbatim },
      commentOf(options),
    );
  const others = (): SampleRows[] => (given === undefined ? CANDIDATES : [given]).map(split);
  if (given !== undefined) return { rows: split(given), others };
  const { rows, rival } = chooseDelimiter(sample, usual, used, options, split);
  const isSettled =
    (isNamedAsTable && rows.usualWidth().width > 1) ||
    (header !== false && findNamedHeader(rows, used.names, nulls) !== undefined);
  const blanks = isSettled ? undefined : chooseBlanks(rows, others, used, options, split);
  if (blanks) return { rows: blanks.rows, doubt: blanks.isDoubtful ? BLANKS_DOUBT : undefined, others };
  return { rows, doubt: rival && `${quoted(rows.dialect.delimiter)}, though ${quoted(rival)} fits as well`, others };
}
