import { quoted } from '../../common/text';
import type { Batch } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import type { RecordColumn } from '../query';
import { describeNonNumber } from '../values/numbers/number-text';
import { ANY_NUMBER } from '../values/numbers/numbers';
import { isAmbiguousDate } from '../values/times/known-forms';
import { TimeDetector } from '../values/times/read-time';
import { Times } from '../values/times/times';
import type { Columns } from './columns';

/** Makes a bad row of each that holds neither a number nor a time in this column. */
export function requireNumbersOrTimes(columns: Columns, name: string, flag: string): void {
  const numbers = columns.numbersOf(name);
  const times = new Times(columns.named(name), new TimeDetector(columns.rules));
  const require = (batch: Batch): void => {
    const unusual = times.parseUsual(batch.rows);
    if (unusual.length > 0) numbers.parse(batch);
    for (const row of unusual) {
      if (numbers.statuses.items[row] & ANY_NUMBER) continue;
      const text = batch.text(times.source, row);
      const refusal = times.parseUnusual(row, text);
      if (!refusal) continue;
      const fault = isAmbiguousDate(text)
        ? `${quoted(text)}: ${refusal.reason}`
        : describeNonNumber(text, columns.rules);
      numbers.refuse(batch, row, `${flag} needs numbers or times, and ${fault}`);
    }
  };
  columns.once(['numbers or times', name], () => columns.addCheck({ require }));
}

/** A column of the rows that `--select` makes of records. */
export function recordColumn(columns: Columns, { column, spreadsAllBut, needs }: RecordColumn): Cells {
  if (spreadsAllBut) return columns.whole('row');
  if (needs === 'numbers') columns.numbers(column, 'exact');
  else if (needs) requireNumbersOrTimes(columns, column, '--change');
  return columns.named(column);
}
