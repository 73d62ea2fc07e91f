// Lines that start with `#` above a table, as in VCF and GFF.

import { heap } from '../../../kernel/instance';
import { isBlankLine, nextLine } from '../block';
import type { Sample } from '../format';
import { indexRows } from './index-rows';
import type { SampleRows } from './sample';

export const HASH = 0x23;

/** Where each line of the run of `#` lines at the start begins, and then where the run ends. */
export function hashLinesOf({ start, end }: Sample): number[] {
  const starts: number[] = [];
  let at = start;
  for (; at < end && (heap[at] === HASH || isBlankLine(at, end)); at = nextLine(at, end))
    if (heap[at] === HASH) starts.push(at);
  return [...starts, at];
}

/**
 * Where the table starts, given how the text after the run is split. Lines at the run's end that have the table's
 * width belong to it, since a header or a record may start with `#`.
 */
export function tableStartOf(starts: number[], table: SampleRows, hasHeader: boolean): number {
  const { width } = table.usualWidth();
  let first = starts.length - 1;
  if (hasHeader) return starts[first];
  for (; first > 0; first--) {
    const index = indexRows(starts[first - 1], starts[first], table.dialect);
    if (index.rows === 0 || index.width(0) !== width) break;
  }
  return starts[first];
}
