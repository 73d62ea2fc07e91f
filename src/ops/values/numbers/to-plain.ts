import { STRING, TEXT } from '../../../common/cell-kinds';
import { classifyNumber } from '../../../common/decimal';
import type { Batch } from '../../../kernel/batch';
import type { Cells } from '../../../kernel/cells';
import { kernel } from '../../../kernel/instance';
import { Region } from '../../../kernel/region';
import type { ValueFormat } from '../../query';
import { marksOf } from './money';
import { readNumber } from './number-text';

/** JSON's own numbers have one spelling, whatever the flags say. */
const FORMATTED_KINDS = (1 << TEXT) | (1 << STRING);
const undecidedBuffer = new Region();

/** Copies a column, with the numbers that only the job's flags can read spelt plainly. */
export function toPlain(batch: Batch, source: Cells, plain: Cells, valueFormat: ValueFormat): void {
  const { rows } = batch;
  const { group, decimal } = marksOf(valueFormat.numbers);
  const undecided = undecidedBuffer.words(rows);
  const buffer = plain.reset(rows).arena.take(kernel.totalLength(source.address, rows));
  const count = kernel.ungroupNumbers(
    source.address,
    rows,
    FORMATTED_KINDS,
    group,
    decimal,
    plain.address,
    buffer,
    undecided.byteOffset,
  );
  for (const row of undecided.subarray(0, count)) {
    const text = batch.text(source, row);
    // Under --decimal-comma, "1.5" must not pass for a number just because it is one elsewhere.
    const plainText = readNumber(text, valueFormat) ?? (classifyNumber(text) === 'number' ? '' : undefined);
    if (plainText !== undefined) plain.setText(row, TEXT, plainText);
  }
}
