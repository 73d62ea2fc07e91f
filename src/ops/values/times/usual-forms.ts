import { TEXT } from '../../../common/cell-kinds';
import { Cells } from '../../../kernel/cells';
import { kernel } from '../../../kernel/instance';
import { Region } from '../../../kernel/region';
import { ASSUMED_OFFSET, NANOSECONDS, NO_OFFSET, SECONDS, TIME_FIELDS } from '../../../kernel/time-layout';
import type { Moment } from './moment';

const cell = new Cells();
const time = new Region().doubles(TIME_FIELDS);
const undecided = new Region().words(1);

/** Has the kernel read one text: ISO 8601 in its usual forms, a web log's time, or a count since 1970. */
export function readUsualForm(text: string): Moment | undefined {
  cell.reset(1).setText(0, TEXT, text);
  if (kernel.parseTimes(cell.address, 1, true, true, 0, time.byteOffset, undecided.byteOffset) > 0) return undefined;
  const offset = time[ASSUMED_OFFSET] === NO_OFFSET ? 0 : NO_OFFSET;
  return { clock: time[SECONDS], nanoseconds: time[NANOSECONDS], offset };
}
