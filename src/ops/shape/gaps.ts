import { NULL } from '../../common/cell-kinds';
import type { ResultColumn } from '../../common/table';
import { quoted } from '../../common/text';
import { isBinSpec, scaleOf } from '../buckets';
import type { SetKey } from './row-sets';
import { setStartsOf } from './row-sets';
import type { RowCursor } from './rows';
import type { ShapingTools } from './shaping';
import type { SortOrder } from './sort/sort-rows';

/** A run of buckets longer than this has a gap, whatever `count` leaves uncertain. */
const SURELY_APART = 100;

/**
 * Makes what notes the first time bucket that is missing between two rows of a sequence. Nothing where the rows do not
 * run through time.
 */
export function gapWatcher(
  columns: ResultColumn[],
  order: SortOrder,
  within: SetKey,
  { timeZone, note }: ShapingTools,
): ((row: RowCursor) => void) | undefined {
  const sorted = order.map(({ index }) => index).filter((index) => !within.columns.includes(index));
  const at = sorted.findIndex((index) => columns[index].role !== 'key' || isTimeBucket(columns[index].bucket));
  const { name, bucket } = columns[sorted[at]] ?? {};
  if (!bucket) return undefined;
  const scale = scaleOf(bucket, timeZone);
  const startsSeries = setStartsOf({ columns: [...within.columns, ...sorted.slice(0, at)] });
  let last: { label: string; place: bigint } | undefined;
  let hasNoted = false;
  return (row) => {
    const previous = startsSeries(row) ? undefined : last;
    const cell = row.cell(sorted[at]);
    last = hasNoted || cell.kind === NULL ? undefined : { label: cell.text(), place: scale.placeOf(cell.text()) };
    if (!previous || !last) return;
    const [low, high] = previous.place < last.place ? [previous.place, last.place] : [last.place, previous.place];
    const isBetween = (label: string): boolean => scale.placeOf(label) > low && scale.placeOf(label) < high;
    hasNoted = scale.count(low, high) > SURELY_APART || [...scale.between(low, high)].some(isBetween);
    if (hasNoted)
      note(
        `${quoted(name)} has no row between ${quoted(previous.label)} and ${quoted(last.label)}, which count as neighbours; --fill adds the missing ones`,
      );
  };
}

const isTimeBucket = (bucket: string | undefined): boolean => bucket !== undefined && !isBinSpec(bucket);
