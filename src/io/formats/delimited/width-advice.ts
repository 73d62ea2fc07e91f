// Words the fault of a row with too few or too many cells. --ragged would hide it whatever its cause, so the likelier
// causes come first, and --ragged comes with what it would do.
import { shellWord } from '../../../common/shell';
import { counted, printable, quoted } from '../../../common/text';
import { endsInEscape } from './backslash';
import type { Table } from './describe';

const LONGEST_LISTED_NAMES = 300;

export const ANOTHER_HEADER_ADVICE = 'if files were joined, name them instead, so that each is read by its own header';

/** The flags that read a file whose rows start with a cell that the header does not name. */
export function rowNameFlags(header: readonly string[]): string {
  let first = 'row';
  while (header.includes(first)) first += '_name';
  const names = [first, ...header].join(',');
  if (names.length > LONGEST_LISTED_NAMES || printable(names) !== names || header.some((name) => /^$|[,']/.test(name)))
    return '--header with --columns, and a name for every cell,';
  return `--header --columns ${shellWord(names)}`;
}

function adviceOnExtraCells(line: string, names: readonly string[], { dialect, extraCell }: Table): string {
  const lone = names.length === 1;
  const numberAdvice = lone && /\d,\d/.test(line) ? '--decimal-comma or --thousands reads a number, ' : '';
  const loneNameAdvice = lone ? `${numberAdvice}-d sets the delimiter, --skip-lines skips a title, and ` : '';
  const delimiter = dialect.delimiter === ' ' ? 'blank' : quoted(dialect.delimiter);
  const quoting = `a cell that holds a ${delimiter} needs quotes`;
  return extraCell === 'filled'
    ? `${loneNameAdvice}if each row starts with a name of its own, as R writes them, ${rowNameFlags(names)} reads it; if not, ${quoting}`
    : `${loneNameAdvice}${quoting}, or the cells after it shift; --ragged would keep that shift and drop the last cells`;
}

/** A header such as VCF's starts with `#` itself, so `--comment` must spare it. */
export function describeComment(line: string, { header }: Table): string {
  const headerStart = header?.names[0].slice(0, 2) ?? '';
  const mark = headerStart.startsWith('#') ? line.slice(0, 2) : '#';
  const problem = `${quoted(line)} is no row of the table`;
  return mark === headerStart
    ? problem
    : `${problem}; if it is a comment, --comment ${shellWord(mark)} skips such lines`;
}

export function describeWidth(line: string, cells: string[], table: Table, minWidth: number): string {
  const { header, columns, dialect, extraCell } = table;
  const names = columns ?? header?.names;
  if (/^#[# ]/.test(line)) return describeComment(line, table);
  const isShort = cells.length < minWidth;
  const width = cells.length - Number(extraCell === 'empty' && cells.at(-1) === '');
  const expected = names
    ? `but ${columns ? '--columns names' : 'the header has'} ${names.length}`
    : `so no col${minWidth}`;
  const fault = `${quoted(line)} has ${counted(width, 'cell')}, ${expected}`;
  if (!dialect.backslash && (isShort ? endsInEscape(line) : line.includes(`\\${dialect.delimiter}`)))
    return `${fault}; if the backslash is an escape, as in a database's dump, --backslash reads it`;
  const known = new Set(header?.names);
  const shared = new Set(cells.filter((cell) => cell !== '' && known.has(cell))).size;
  if (shared > 1 && shared * 2 > Math.min(cells.length, known.size))
    return `${fault}; it looks like another header: ${ANOTHER_HEADER_ADVICE}`;
  if (isShort || !names) return `${fault}; if it is the last cells that are missing, --ragged reads them as null`;
  if (columns) return `${fault}; it needs a name for every cell, and quotes round a cell that holds the delimiter`;
  return `${fault}; ${adviceOnExtraCells(line, names, table)}`;
}
