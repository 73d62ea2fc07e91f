import { Cells } from './cells';

/** What reads a column as numbers. It can take them from the column's source, with no text between. */
export interface NumberSink {
  loadDoubles(values: Float64Array): void;
}

/** A column of a batch. A source that has numbers hands them over as they are, and they are printed only on demand. */
export class Column extends Cells {
  /** Set while the job is planned, if anything but `numbers` reads the cells. */
  needsText = false;
  numbers: NumberSink | undefined;

  /** Takes finite doubles in kernel memory. NaN stands for the row's cell, and the other rows' cells must be null. */
  setDoubles(values: Float64Array): void {
    if (this.needsText || !this.numbers) this.printDoubles(values);
    this.numbers?.loadDoubles(values);
  }
}
