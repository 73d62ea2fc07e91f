import { NULL } from '../../../common/cell-kinds';
import { NO_OFFSET, TIME_FIELDS } from '../../time-layout';
import { cellAt, cellEnd, cellKind, cellStart, setWord } from '../bytes';
import { parseEpoch } from './epoch';
import { parseFormatted } from './format';
import { parseIso } from './iso';
import { storeTime } from './parts';
import { parseWebTime } from './web-log';

export { keepExtremeTimes, timesLeft } from './extremes';
export { printTimes, unwrapNanoseconds } from './print';
export { compareTimes, subtractTimes, toOwnClocks } from './vectors';

/** Parses a column, and lists in `undecided` the rows that are neither null nor a time in a usual form. */
export function parseTimes(
  cells: usize,
  rows: usize,
  readsIso: bool,
  readsEpochs: bool,
  formatSteps: usize,
  times: usize,
  undecided: usize,
): usize {
  let count: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const cell = cellAt(cells, row);
    const time = times + row * TIME_FIELDS * 8;
    if (cellKind(cell) !== NULL) {
      if (readsIso && parseIso(cellStart(cell), cellEnd(cell), time)) continue;
      if (formatSteps && parseFormatted(cellStart(cell), cellEnd(cell), formatSteps, time)) continue;
      if (readsIso && parseWebTime(cellStart(cell), cellEnd(cell), time)) continue;
      if (readsEpochs && parseEpoch(cellStart(cell), cellEnd(cell), time)) continue;
      setWord(undecided, count++, row);
    }
    storeTime(time, NaN, 0, 0, NO_OFFSET);
  }
  return count;
}
