import { POINT } from '../../../common/ascii';
import { STRING, TEXT } from '../../../common/cell-kinds';
import { classifyNumber } from '../../../common/decimal';
import type { Batch } from '../../../kernel/batch';
import type { Cells } from '../../../kernel/cells';
import { kernel } from '../../../kernel/instance';
import { LONGEST_LONG_DECIMAL_TEXT, UNIT_BYTES } from '../../../kernel/layout';
import { Region } from '../../../kernel/region';
import type { ValueFormat } from '../../query';
import { marksOf } from './money';
import { readNumber } from './number-text';
import { allUnits } from './units';

/** JSON's own numbers have one spelling, whatever the flags say. */
const FORMATTED_KINDS = (1 << TEXT) | (1 << STRING);
const undecidedBuffer = new Region();
let unitTable: number | undefined;

function makeUnitTable(): number {
  const units = allUnits();
  const table = Buffer.alloc((units.length + 1) * UNIT_BYTES);
  for (const [i, [name, factor]] of units.entries()) {
    table.write(name, i * UNIT_BYTES);
    table.writeInt32LE(-factor.scale, i * UNIT_BYTES + 4);
    table.writeBigUInt64LE(factor.units, i * UNIT_BYTES + 8);
  }
  return new Region().copy(table);
}

/** Copies a column, with the numbers that only the job's flags can read spelt plainly. */
export function toPlain(batch: Batch, source: Cells, plain: Cells, valueFormat: ValueFormat): void {
  const { rows } = batch;
  const { group, decimal } = marksOf(valueFormat.numbers);
  const undecided = undecidedBuffer.words(rows);
  const buffer = plain.reset(rows).arena.take(kernel.totalLength(source.address, rows));
  let count = kernel.ungroupNumbers(
    source.address,
    rows,
    FORMATTED_KINDS,
    group,
    decimal,
    plain.address,
    buffer,
    undecided.byteOffset,
  );
  if (valueFormat.units && decimal === POINT) {
    unitTable ??= makeUnitTable();
    const units = unitTable;
    plain.arena.lend(count * LONGEST_LONG_DECIMAL_TEXT, (texts) =>
      kernel.convertUnits(plain.address, undecided.byteOffset, count, units, texts),
    );
    count = kernel.unitsLeft.value;
  }
  for (const row of undecided.subarray(0, count)) {
    const text = batch.text(source, row);
    // Under --decimal-comma, "1.5" must not pass for a number just because it is one elsewhere.
    const plainText = readNumber(text, valueFormat) ?? (classifyNumber(text) === 'number' ? '' : undefined);
    if (plainText !== undefined) plain.setText(row, TEXT, plainText);
  }
}
