import { positionOf } from '../../../common/names';
import { heap } from '../../../kernel/instance';
import type { Sample } from '../format';
import type { ReaderOptions } from '../reader-options';
import { looksNumeric } from './cell-types';
import { findNamedHeader, holdsNames, type UsedColumns } from './header';
import type { SampleRows } from './sample';

export const CANDIDATES = [',', '\t', ';', '|'];

export interface DelimiterChoice {
  rows: SampleRows;
  /** Another delimiter that fits just as well. */
  rival?: string;
}

/** The share of rows that the delimiter splits at all, and then how evenly it does. */
function score(sample: SampleRows): number {
  const split =
    sample.rows.filter(({ width }) => width > 1).length / Math.max(1, sample.rows.length + sample.brokenLines.length);
  const usual = sample.usualWidth();
  return split < 0.5 ? 0 : split + (usual.width > 1 ? usual.share : 0);
}

/** A comma that only ever stands between digits belongs to the numbers. */
function holdsCommasOnlyInNumbers(sample: SampleRows): boolean {
  return sample.rows.every((_, row) => sample.cells(row).every((cell) => !cell.includes(',') || looksNumeric(cell)));
}

/** Picks the delimiter under which the named columns appear or, failing that, the one that splits the rows most evenly. */
export function chooseDelimiter(
  sample: Sample,
  usual: string,
  { names, others }: UsedColumns,
  options: ReaderOptions,
  split: (delimiter: string) => SampleRows,
): DelimiterChoice {
  const bytes = heap.subarray(sample.start, sample.end);
  let candidates = [usual, ...CANDIDATES.filter((char) => char !== usual && bytes.includes(char.charCodeAt(0)))].map(
    split,
  );
  const [fallback] = candidates;
  if (
    options.groupedDigits &&
    !others.some((name) => positionOf(name) > 0) &&
    fallback.rows.every((_, row) => looksNumeric(fallback.line(row)) || (row === 0 && fallback.rows[0].width === 1))
  ) {
    if (!/[\t;|]/.test(bytes.toString('latin1'))) return { rows: split('') };
  }
  if (candidates.length === 1) return { rows: fallback };

  if (names.length > 0 && options.header !== false) {
    // The usual file is settled by its first row, and the others need not be decoded.
    const heading = candidates.filter((rows) => rows.rows[0]?.width > 1 && holdsNames(rows, 0, names));
    if (heading.length === 1) return { rows: heading[0] };
    const headers = candidates.map((rows) => rows.rows[findNamedHeader(rows, names, options.nulls ?? []) ?? -1]);
    const splitting = candidates.filter((_, i) => headers[i]?.width > 1);
    if (splitting.length === 1) return { rows: splitting[0] };
    if (splitting.length > 1) candidates = splitting;
    else if (headers[0]) return { rows: fallback };
  }

  const scores = candidates.map(score);
  const tied = candidates.filter((_, i) => scores[i] === Math.max(...scores));
  if (tied.length === 1 || Math.max(...scores) === 0) return { rows: tied[0] };
  const plain = tied.find(
    (rows) => rows.dialect.delimiter === '\t' || (rows.dialect.delimiter === ';' && holdsCommasOnlyInNumbers(rows)),
  );
  if (plain) return { rows: plain };
  const [widest, rival] = tied.sort((a, b) => b.usualWidth().width - a.usualWidth().width);
  return { rows: widest, rival: rival.dialect.delimiter };
}
