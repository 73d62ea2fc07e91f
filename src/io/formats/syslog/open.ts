import { DIGIT_ZERO } from '../../../common/ascii';
import { NULL, TEXT } from '../../../common/cell-kinds';
import type { Batch } from '../../../kernel/batch';
import { Cells } from '../../../kernel/cells';
import { heap, kernel } from '../../../kernel/instance';
import { DATED_TIME_BYTES, MESSAGE, SYSLOG } from '../../../kernel/log-layout';
import type { FormatReader, ReaderContext } from '../format';
import { logReader } from '../line-log/reader';
import { isBootMark, SYSLOG_COLUMNS } from './recognise';

const SEVERITIES = 'emerg alert crit err warning notice info debug';
const FACILITIES = 'kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clock';
const LOCAL_FACILITIES = 'local0 local1 local2 local3 local4 local5 local6 local7';
const PRIORITY_NAMES = `${SEVERITIES} ${FACILITIES} ${LOCAL_FACILITIES}`.split(' ');
const HALF_YEAR = 6;
const DAY_MS = 86_400_000;

type LatestTime = [year: number, date: number, second: number];

/** The latest time that a line may have, as the kernel takes it. A day's grace covers the zone of any writer. */
function latestTime(modifiedMs: number): LatestTime {
  const latest = new Date(Math.max(0, modifiedMs) + DAY_MS);
  const date = (latest.getUTCMonth() + 1) * 100 + latest.getUTCDate();
  return [latest.getUTCFullYear(), date, Math.floor((latest.getTime() % DAY_MS) / 1000)];
}

/** Under `--year` the kernel gives every line the first line's year. This moves on a year where the months start again. */
function yearCounter(firstYear: number, { lines }: Batch): (times: Cells, rows: number) => void {
  let [year, lastMonth] = [firstYear, 0];
  return (times, rows) => {
    for (let row = 0; row < rows; row++) {
      const start = times.start(row);
      const hasOwnYear = start >= lines.start(row) && start < lines.end(row);
      if (times.kind(row) === NULL || hasOwnYear) continue;
      const month = (heap[start + 5] - DIGIT_ZERO) * 10 + heap[start + 6] - DIGIT_ZERO;
      if (lastMonth - month > HALF_YEAR) year++;
      // A line of December may be written just after one of January.
      else if (month === 12 && lastMonth === 1 && year > firstYear) year--;
      lastMonth = month;
      if (year > firstYear) heap.write(String(year).padStart(4, '0'), start, 4, 'latin1');
    }
  };
}

export function syslogReader(context: ReaderContext): FormatReader {
  const { year } = context.options;
  const names = new Cells().reset(PRIORITY_NAMES.length);
  for (const [i, name] of PRIORITY_NAMES.entries()) names.setText(i, TEXT, name);
  return logReader(context, {
    format: SYSLOG,
    columns: SYSLOG_COLUMNS,
    description: 'a line of syslog',
    continuedColumn: MESSAGE,
    isMark: isBootMark,
    followTimes: year === undefined ? undefined : () => yearCounter(year, context.batch),
    beforeScan(batch, maxRows, { modifiedMs }) {
      // A pipe may stay open for days, so the clock is read for each block. A pipe is never cached or split.
      const latest: LatestTime = year === undefined ? latestTime(modifiedMs ?? Date.now()) : [year, 0, 0];
      kernel.setSyslogContext(...latest, names.address, batch.arena.take(maxRows * DATED_TIME_BYTES));
    },
  });
}
