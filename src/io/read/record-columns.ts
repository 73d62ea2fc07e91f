import { usageError } from '../../common/errors';
import type { Batch, SuppliedColumn } from '../../kernel/batch';

/** The columns that say where a record stands: `file`, `line`, `FNR` and `NR`. Bad rows are numbered too. */
export class RecordColumns {
  readonly columns: readonly SuppliedColumn[];
  private inEarlierFiles = 0;
  private inEarlierBatches = 0;
  private inBatch = 0;
  /** The batch's bad records, in order. */
  private badRecords: number[] = [];

  /** Saved state may be merged with that of any other input, so it can hold no number that runs across files. */
  constructor(
    private readonly batch: Batch,
    savesState: boolean,
    textOf: (record: number) => string,
  ) {
    const numberInInput = (row: number, record: number): number => {
      if (!savesState) return this.inEarlierFiles + this.numberInFile(row, record);
      throw usageError(
        'NR counts across all the input, which --partial, --cache and --runner slurm read in separate pieces; FNR counts within each file',
      );
    };
    const readers: Record<string, SuppliedColumn['textAt']> = {
      file: () => batch.file,
      line: (_, record) => textOf(record),
      FNR: (row, record) => String(this.numberInFile(row, record)),
      NR: (row, record) => String(numberInInput(row, record)),
    };
    this.columns = Object.entries(readers).map(([name, textAt]) => ({ name, textAt, isBuiltIn: true }));
  }

  startFile(): void {
    this.inEarlierFiles += this.inEarlierBatches + this.inBatch;
    this.inEarlierBatches = this.inBatch = 0;
  }

  /** Call it for each batch, once reading has left out the bad rows. */
  countBatch(): void {
    const { rows, badRows } = this.batch;
    this.inEarlierBatches += this.inBatch;
    this.inBatch = rows + badRows.length;
    this.badRecords = badRows.map(({ record }) => record).sort((a, b) => a - b);
  }

  private numberInFile(row: number, record: number): number {
    const { badRecords } = this;
    let [badBefore, limit] = [0, badRecords.length];
    while (badBefore < limit) {
      const middle = (badBefore + limit) >> 1;
      if (badRecords[middle] < record) badBefore = middle + 1;
      else limit = middle;
    }
    return this.inEarlierBatches + badBefore + row + 1;
  }
}
