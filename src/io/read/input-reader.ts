import type { Batch, Field } from '../../kernel/batch';
import type { InputFile } from '../files/paths';
import type { ReadOptions } from '../formats/options';
import { BLOCK_BYTES } from './block-size';
import { ColumnSupplier } from './column-supplier';
import { RecordColumns } from './record-columns';
import type { OpenedInput, RecordReader } from './record-reader';
import type { Source, StandardInput } from './sources';
import { nameOf, openSource } from './sources';
import { TextReader } from './text-reader';

/** What a job wants of its input, and the batch to put it in. */
export interface Request {
  batch: Batch;
  fields: readonly Field[];
  /** Whether what is read goes into state that outlives the reader. */
  savesState?: boolean;
}

/** Reads inputs one after the other, each by the reader of its kind, and adds the columns that come from outside them. */
export class InputReader {
  /** The reader of the open input. */
  records: RecordReader;
  opened: OpenedInput | undefined;

  private readonly lineFields: Field[];
  private readonly supplier: ColumnSupplier;
  private readonly numbering: RecordColumns;
  private source: Source | undefined;

  constructor(
    private readonly request: Request,
    private readonly options: ReadOptions,
    private readonly standardInput?: StandardInput,
    blockBytes = BLOCK_BYTES,
  ) {
    const { batch, fields, savesState = false } = request;
    this.lineFields = fields.filter(({ role }) => role === 'line');
    this.numbering = new RecordColumns(batch, savesState, (record) => this.records.textOf(record).toString());
    const builtIn = this.numbering.columns.filter(({ name }) => !options.ownColumns?.includes(name));
    this.supplier = new ColumnSupplier(
      batch,
      fields.filter(({ role }) => role !== 'line'),
      builtIn,
    );
    this.records = new TextReader(batch, fields, options, blockBytes);
  }

  /** Opens an input and stops before its first record. With a spare thread, that one does any decoding. */
  async open(
    input: InputFile,
    { source, hasSpareThread }: { source?: Source; hasSpareThread?: boolean } = {},
  ): Promise<OpenedInput> {
    await this.close();
    this.opened = undefined;
    this.numbering.startFile();
    const fields = this.supplier.open(input.path);
    this.request.batch.file = nameOf(input);
    this.source = source ?? openSource(input, this.options, this.standardInput, hasSpareThread);
    this.opened = await this.records.open(input, this.source, fields);
    this.supplier.keepOwnFields();
    return this.opened;
  }

  /** The next records that start before the position `limit`, if there are any. The batch is reused. */
  async next(limit: number): Promise<Batch | undefined> {
    const { records, supplier } = this;
    if (!(await records.next(limit))) return undefined;
    for (const { cells } of this.lineFields) records.fillLines(cells);
    supplier.prepareBuiltIns(records, this.opened?.choice.format.name === 'lines');
    records.finishBatch();
    this.numbering.countBatch();
    supplier.fill();
    return this.request.batch;
  }

  /** Throws if the open input has been truncated or rewritten. */
  confirmUnchanged(): void {
    this.source?.confirmUnchanged();
  }

  async close(): Promise<void> {
    const { source } = this;
    this.source = undefined;
    await source?.close();
  }
}
