import { quoted } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import type { Column } from '../../kernel/column';
import { heap } from '../../kernel/instance';
import { ABSENT, FIXED } from '../../kernel/layout';
import { binsOf, isEvenSpec, periodsOf } from '../buckets';
import type { Bucketer } from '../buckets/bucketer';
import { PeriodLabels } from '../buckets/period-labels';
import type { KeyColumn } from '../query';
import { ANY_NUMBER } from '../values/numbers/numbers';
import { TimeReader } from '../values/times/read-time';
import { Times } from '../values/times/times';
import type { Columns } from './columns';

type Labeller = (batch: Batch, out: Cells) => void;

/** The labels of the bins or periods in which a column's values fall. */
function bucketColumn(columns: Columns, name: string, spec: string): Cells {
  const bins = binsOf(spec);
  // Text such as `ratio:log2` can be a column's whole name too. Then the column wins.
  const namesake = isEvenSpec(spec) ? undefined : columns.optional(`${name}:${spec}`);
  const source = columns.named(name, { unless: namesake });
  const label = bins ? binLabeller(columns, name, source, bins) : periodLabeller(columns, name, source, spec);
  const cells = columns.batch.addColumn();
  columns.addStep((batch) => {
    label(batch, cells);
    if (namesake && takeNamesake(batch, namesake, cells)) {
      batch.foundFields.add(namesake.name);
      // A JSON record without the namesake asks for the shorter name, which no record then needs to have.
      if (columns.fields.every((field) => field.name !== name || field.unless === namesake))
        batch.foundFields.add(name);
    }
    batch.compact();
  });
  return cells;
}

/** Puts its cells in the place of the labels, and gives whether any row has one. */
function takeNamesake({ rows }: Batch, { cells }: Field, out: Cells): boolean {
  let isFound = false;
  for (let row = 0; row < rows; row++) {
    if (cells.kind(row) === ABSENT) continue;
    out.setFrom(row, cells, row);
    isFound = true;
  }
  return isFound;
}

function binLabeller(columns: Columns, name: string, source: Column, bins: Bucketer): Labeller {
  // Bins read the digits, so a computed column has to be printed.
  const numbers = columns.numbersOf(name, source);
  const { plain, statuses } = numbers;
  numbers.wanted |= FIXED;
  return (batch, out) => {
    numbers.require(batch);
    for (let row = 0; row < batch.rows; row++) {
      if (statuses.items[row] & ANY_NUMBER)
        out.setText(row, bins.kind, bins.label(heap, plain.start(row), plain.end(row)));
      else out.setNull(row);
    }
  };
}

/** A column read as times, once for all its users. */
export const timesOf = (columns: Columns, name: string, source: Cells): Times =>
  columns.once(['times', name], () => new Times(source, new TimeReader(columns.rules)));

function periodLabeller(columns: Columns, name: string, source: Cells, spec: string): Labeller {
  const times = timesOf(columns, name, source);
  const labels = new PeriodLabels(periodsOf(spec, times.reader.zone));
  return (batch, out) => {
    times.parse(batch, (row, { reason }) =>
      batch.reject(row, `column ${quoted(name)}: ${quoted(source.text(row))}: ${reason}`),
    );
    labels.write(times, batch.rows, out);
  };
}

export const keyColumn = (columns: Columns, { column, bucket }: KeyColumn): Cells =>
  bucket === undefined ? columns.named(column) : bucketColumn(columns, column, bucket);
