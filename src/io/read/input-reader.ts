import { dataError } from '../../common/errors';
import { printable } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import type { InputFile } from '../files/paths';
import type { ReadOptions } from '../formats/options';
import { BLOCK_BYTES } from './block-size';
import { ColumnSupplier } from './column-supplier';
import { containerOf } from './containers';
import { RecordColumns } from './record-columns';
import type { OpenedInput, RecordReader } from './record-reader';
import type { Source, StandardInput } from './sources';
import { isWholeSource, nameOf, openSource } from './sources';
import type { ReadLimits } from './stored-file';
import { TextReader } from './text-reader';
import type { ZipFolder } from './zip-folder';

/** What a job wants of its input, and the batch to put it in. */
export interface Request {
  batch: Batch;
  fields: readonly Field[];
  /** Whether what is read goes into state that outlives the reader. */
  savesState?: boolean;
  /** Whether bad rows are written out, and must be whole. */
  keepsRejects?: boolean;
  limits: ReadLimits;
}

/** Reads inputs one after the other, each by the reader of its kind, and adds the columns that come from outside them. */
export class InputReader {
  /** The reader of the open input. */
  records: RecordReader;
  opened: OpenedInput | undefined;

  private readonly lineFields: Field[];
  private readonly supplier: ColumnSupplier;
  private readonly numbering: RecordColumns;
  private readonly readers: { text: RecordReader; parquet?: RecordReader; workbook?: RecordReader };
  private source: Source | undefined;
  /** The zip archive that the open input is a member of. */
  private archive: { source: Source; members: ZipFolder } | undefined;

  constructor(
    private readonly request: Request,
    private readonly options: ReadOptions,
    private readonly standardInput?: StandardInput,
    private readonly blockBytes = BLOCK_BYTES,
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
    this.readers = { text: this.records };
  }

  /** Opens an input and stops before its first record. With a spare thread, that one does any decoding. */
  async open(
    input: InputFile,
    { source, hasSpareThread }: { source?: Source; hasSpareThread?: boolean } = {},
  ): Promise<OpenedInput> {
    await this.close();
    return this.start(input, source ?? openSource(input, this.options, this.standardInput, hasSpareThread));
  }

  /** Goes on to the next file of a zip archive, if the input is one and has more. */
  async openNextMember(): Promise<OpenedInput | undefined> {
    const member = this.archive?.members.next();
    if (!member) return undefined;
    await this.closeFile();
    return this.start(member.input, member.source);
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
    (this.archive ?? { source: this.source }).source?.confirmUnchanged();
  }

  async close(): Promise<void> {
    const { archive } = this;
    this.archive = undefined;
    await this.closeFile();
    await archive?.source.close();
  }

  private async closeFile(): Promise<void> {
    const { source } = this;
    this.source = undefined;
    await this.records.close?.();
    await source?.close();
  }

  private async start(input: InputFile, source: Source): Promise<OpenedInput> {
    this.opened = undefined;
    this.source = source;
    const records = await this.readerFor(input, source);
    if (!records) return (await this.openNextMember()) as OpenedInput;
    this.records = records;
    this.numbering.startFile();
    const fields = this.supplier.open(input.path);
    this.request.batch.file = nameOf(input);
    const opened = await records.open(input, source, fields);
    if (records === this.readers.parquet)
      for (const name of opened.foundColumns) this.request.batch.foundFields.add(name);
    this.supplier.keepOwnFields();
    this.opened = opened;
    return opened;
  }

  /** Gives none for a zip archive, whose members are read in its place. */
  private async readerFor(input: InputFile, source: Source): Promise<RecordReader | undefined> {
    const { readers, options } = this;
    const { batch, fields, limits, keepsRejects = false } = this.request;
    if (!isWholeSource(source)) return readers.text;
    const container = containerOf(await source.head(), input.path);
    if (!container) return readers.text;
    if (container === 'parquet') {
      const keepsRecords = keepsRejects || this.lineFields.length > 0;
      readers.parquet ??= new (await import('./parquet/reader')).ParquetReader(batch, options, limits, keepsRecords);
      return readers.parquet;
    }
    const [{ ZipArchive }, { isWorkbook, ZipFolder }] = [await import('./zip-archive'), await import('./zip-folder')];
    const archive = await ZipArchive.of(await source.whole(limits), nameOf(input), limits);
    if (isWorkbook(archive)) {
      const { WorkbookReader } = await import('./workbook/reader');
      readers.workbook ??= new WorkbookReader(batch, fields, options, this.blockBytes, limits);
      return readers.workbook;
    }
    if (this.archive) throw dataError(`${printable(input.path)} is a zip archive inside another; unpack the outer one`);
    this.archive = { source, members: new ZipFolder(archive, options) };
    this.source = undefined;
    return undefined;
  }
}
