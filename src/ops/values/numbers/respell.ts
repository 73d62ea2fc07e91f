import { STRING, TEXT } from '../../../common/cell-kinds';
import { classifyNumber } from '../../../common/decimal';
import type { Batch } from '../../../kernel/batch';
import type { Cells } from '../../../kernel/cells';
import { kernel } from '../../../kernel/instance';
import { Region } from '../../../kernel/region';
import type { Spelling } from '../../query';
import { marksOf } from './money';
import { readNumber } from './number-text';

/** JSON's own numbers have one spelling, whatever the flags say. */
const RESPELT_KINDS = (1 << TEXT) | (1 << STRING);
const unsettledBuffer = new Region();

/** Copies a column, with the numbers that only the job's flags can read spelt plainly. */
export function respell(batch: Batch, source: Cells, plain: Cells, spelling: Spelling): void {
  const { rows } = batch;
  const { group, decimal } = marksOf(spelling.numbers);
  const unsettled = unsettledBuffer.words(rows);
  const buffer = plain.reset(rows).arena.take(kernel.totalLength(source.address, rows));
  const count = kernel.ungroupNumbers(
    source.address,
    rows,
    RESPELT_KINDS,
    group,
    decimal,
    plain.address,
    buffer,
    unsettled.byteOffset,
  );
  for (const row of unsettled.subarray(0, count)) {
    const text = batch.text(source, row);
    // Under --decimal-comma, "1.5" must not pass for a number just because it is one elsewhere.
    const respelt = readNumber(text, spelling) ?? (classifyNumber(text) === 'number' ? '' : undefined);
    if (respelt !== undefined) plain.setText(row, TEXT, respelt);
  }
}
