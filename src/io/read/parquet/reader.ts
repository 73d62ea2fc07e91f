import { isUtf8 } from 'node:buffer';
import { NULL, TEXT } from '../../../common/cell-kinds';
import { dataError, usageError } from '../../../common/errors';
import { expectToFit } from '../../../common/memory-account';
import type { Place } from '../../../common/notes';
import { PlacedError } from '../../../common/notes';
import { printable, quoted } from '../../../common/text';
import type { Batch, Field } from '../../../kernel/batch';
import { Cells } from '../../../kernel/cells';
import { kernel } from '../../../kernel/instance';
import { JsonColumns, TOO_DEEP } from '../../../kernel/json-columns';
import { keyEnds } from '../../../kernel/json-extractor';
import { ABSENT } from '../../../kernel/layout';
import type { InputFile } from '../../files/paths';
import type { ReadOptions } from '../../formats/options';
import type { OpenedInput, RecordReader, TopicNote } from '../record-reader';
import type { WholeSource } from '../sources';
import type { ReadLimits } from '../stored-file';
import { damagedError } from '../stored-file';
import type { ArrowArray } from './arrow';
import type { Binding, SchemaNode } from './binding';
import { bindSchema } from './binding';
import { CellFiller, holdsBytes, isReadable } from './cell-filler';
import { ParquetDecoder } from './library';

const BATCH_BYTES = 1 << 20;
const MIN_BATCH_ROWS = 16;
const MAX_BATCH_ROWS = 1 << 14;
const CHOICE = { format: { name: 'parquet' }, reason: 'its first bytes say so' };
const FLAGS_FOR_TEXT = {
  regex: '--regex',
  skipLines: '--skip-lines',
  skipFooter: '--skip-footer',
  columns: '--columns',
};

/** The arrays from a batch down to one of its columns or their members. */
function arraysTo({ steps }: SchemaNode, rows: ArrowArray): ArrowArray[] {
  const arrays = [rows];
  for (const step of steps) arrays.unshift(arrays[0].children.find(({ type }) => type.name === step) as ArrowArray);
  return arrays;
}

/** Reads Parquet a row group at a time. A group's position is the sum of the sizes of those before it. */
export class ParquetReader implements RecordReader {
  splittable = false;
  readonly linesRead = 0;
  private readonly filler = new CellFiller();
  private readonly jsonColumns = new Map<string, JsonColumns>();
  private readonly scanned = new Cells();
  private decoder!: ParquetDecoder;
  private isOpen = false;
  private binding!: Binding;
  private paths: JsonColumns | undefined;
  /** The paths to decode. */
  private projection: string[] = [];
  /** Of each group, and then of the end. */
  private positions: number[] = [];
  private size = 0;
  private nextGroup = 0;
  private leftInGroup = 0;
  private rowsBefore = 0;
  private rowsInBatch = 0;
  private decoded: ArrowArray | undefined;
  private json: Cells | undefined;

  /** With `keepsRecords`, a record's text has all its columns, and not just those that are used. */
  constructor(
    private readonly batch: Batch,
    private readonly options: ReadOptions,
    private readonly limits: ReadLimits,
    private readonly keepsRecords: boolean,
  ) {}

  get offset(): number {
    return this.positions[this.nextGroup];
  }

  get rawOffset(): number {
    return Math.min(this.offset, this.size);
  }

  async open(input: InputFile, source: WholeSource, fields: readonly Field[]): Promise<OpenedInput> {
    const { batch, options } = this;
    for (const [option, flag] of Object.entries(FLAGS_FOR_TEXT))
      if (options[option as keyof ReadOptions])
        throw usageError(`${flag} is for text, and ${printable(batch.file)} is Parquet`);
    const file = await source.whole(this.limits);
    this.decoder = await ParquetDecoder.open(file, batch.file, this.limits);
    this.isOpen = true;
    this.splittable = input.size >= 0;
    this.size = file.size;
    this.filler.isFromSpark = this.decoder.isFromSpark;
    this.positions = [0];
    for (const [i, { packedBytes }] of this.decoder.groups.entries())
      this.positions.push(this.positions[i] + Math.max(1, packedBytes));
    this.positions.push(Math.max(this.positions.pop() as number, file.size));
    this.nextGroup = this.leftInGroup = this.rowsBefore = this.rowsInBatch = 0;
    batch.timeColumn = undefined;
    const { direct, lacking, leaves } = this.bind(fields);
    const missed = lacking.filter(({ optional }) => !optional);
    return {
      choice: CHOICE,
      notes: [],
      foundColumns: direct.map(({ field }) => field.name),
      missedColumns: new Map(missed.map(({ name }) => [name, leaves.map(({ path }) => path)])),
    };
  }

  async enter(offset: number): Promise<void> {
    const { groups } = this.decoder;
    while (this.nextGroup < groups.length && this.offset < offset) this.rowsBefore += groups[this.nextGroup++].rows;
  }

  async next(limit: number): Promise<boolean> {
    const { batch, decoder } = this;
    while (this.leftInGroup === 0) {
      if (this.nextGroup === decoder.groups.length || this.offset >= limit) return false;
      await this.startGroup(this.nextGroup++);
    }
    this.decoded = this.projection.length > 0 ? await decoder.next() : undefined;
    this.rowsBefore += this.rowsInBatch;
    this.rowsInBatch = this.decoded?.length ?? Math.min(this.leftInGroup, MAX_BATCH_ROWS);
    this.leftInGroup -= this.rowsInBatch;
    if (this.leftInGroup < 0) throw damagedError(batch.file, 'Parquet file', 'it has more rows than it claims');
    batch.begin(0, 0);
    batch.reserve(this.rowsInBatch);
    batch.rows = this.rowsInBatch;
    this.fillColumns();
    return true;
  }

  fillLines(cells: Cells): void {
    for (let row = 0; row < this.batch.rows; row++) cells.setText(row, TEXT, this.textOf(row).toString());
    this.batch.ascii &&= this.filler.isAscii;
  }

  finishBatch(): void {
    this.batch.compact();
  }

  placeOf(record: number): Place {
    return { file: this.batch.file, line: this.rowsBefore + record + 1, isRow: true };
  }

  textOf(record: number): Buffer {
    return this.decoded ? this.recordsAsJson(this.decoded).bytes(record) : Buffer.from('{}');
  }

  async closingNotes(): Promise<TopicNote[]> {
    return [];
  }

  async close(): Promise<void> {
    if (!this.isOpen) return;
    this.isOpen = false;
    await this.decoder.close();
  }

  private bind(fields: readonly Field[]): Binding {
    const { batch, jsonColumns } = this;
    const binding = bindSchema(this.decoder.schema, fields, batch.file, !!this.options.ragged);
    const { throughJson, leaves, lacking } = binding;
    const needsAll = this.keepsRecords || lacking.some(({ name, isSupplied }) => name === 'line' && isSupplied);
    const nodes = [...binding.used, ...(needsAll ? leaves.filter(({ type }) => isReadable(type)) : [])];
    this.projection = [...new Set(nodes.map(({ path }) => path))];
    const key = JSON.stringify(throughJson.map((field) => [fields.indexOf(field), field.optional]));
    this.paths = throughJson.length > 0 ? (jsonColumns.get(key) ?? new JsonColumns(throughJson)) : undefined;
    if (this.paths) jsonColumns.set(key, this.paths);
    this.paths?.open(() => {});
    this.binding = binding;
    return binding;
  }

  private async startGroup(group: number): Promise<void> {
    const { decoder, projection } = this;
    this.leftInGroup = decoder.groups[group].rows;
    if (projection.length === 0 || this.leftInGroup === 0) return;
    const file = printable(this.batch.file);
    const wanted = new Set(projection);
    const chunks = decoder
      .chunksOf(group)
      .filter(({ path }) => keyEnds(path).some((end) => wanted.has(path.slice(0, end))));
    const unreadable = this.binding.used.find(({ type }) => !isReadable(type));
    if (unreadable)
      throw dataError(
        `${file}: the column ${quoted(unreadable.path)} is of a type that kvagg cannot read, such as an interval`,
      );
    const lzo = chunks.find(({ isLzo }) => isLzo);
    if (lzo) throw dataError(`${file}: the column ${quoted(lzo.path)} is compressed with LZO, which kvagg cannot read`);
    const sizeOf = (key: 'bytes' | 'packedBytes'): number => chunks.reduce((sum, chunk) => sum + chunk[key], 0);
    if (sizeOf('packedBytes') > this.size)
      throw damagedError(this.batch.file, 'Parquet file', 'it claims more bytes than it has');
    // The library takes a copy of what is read for it, and a page may be as long as its chunk.
    const longest = chunks.reduce((most, { bytes }) => Math.max(most, bytes), 0);
    expectToFit(this.limits, Math.max(2 * sizeOf('packedBytes'), longest), `a row group of ${file}`);
    const fitting = Math.ceil((BATCH_BYTES * this.leftInGroup) / Math.max(1, sizeOf('bytes')));
    await decoder.startGroup(
      group,
      projection,
      Math.max(MIN_BATCH_ROWS, Math.min(this.batch.mostRows(MAX_BATCH_ROWS), fitting)),
    );
  }

  private fillColumns(): void {
    const { batch, binding, filler, decoded } = this;
    filler.begin();
    this.json = undefined;
    for (const { cells, optional } of binding.lacking) cells.fill(batch.rows, optional ? ABSENT : NULL);
    if (!decoded) return;
    for (const { field, node } of binding.direct) {
      const [array, ...parents] = arraysTo(node, decoded);
      filler.fill(array, field.cells, parents);
      if (field.isSupplied) batch.foundFields.add(field.name);
      if (holdsBytes(node.type)) this.markBinary(field);
    }
    if (this.paths) this.fillThroughJson(this.paths, this.recordsAsJson(decoded));
    batch.ascii &&= filler.isAscii;
  }

  private fillThroughJson(paths: JsonColumns, json: Cells): void {
    const { batch, scanned } = this;
    const [start, end] = [json.start(0), json.end(batch.rows - 1) + 1];
    paths.activate();
    kernel.scanJsonLines(start, end, paths.root, scanned.reserve(batch.rows).address, batch.rows);
    if (kernel.jsonTooDeep.value) throw new PlacedError(this.placeOf(0), TOO_DEEP);
    paths.finish(batch, scanned, end - start);
    if (this.binding.used.some(({ type }) => holdsBytes(type)))
      for (const field of this.binding.throughJson) this.markBinary(field);
  }

  private markBinary({ name, role, cells }: Field): void {
    const binaries = this.binding.used.filter(({ type }) => holdsBytes(type)).map(({ path }) => path);
    const reason = `the column ${(role === 'column' ? [name] : binaries).map(quoted).join(' or ')} holds bytes that are no UTF-8 text`;
    for (let row = 0; row < this.batch.rows; row++) if (!isUtf8(cells.bytes(row))) this.batch.spoil(cells, row, reason);
  }

  private recordsAsJson(decoded: ArrowArray): Cells {
    this.json ??= this.filler.cellsOf(decoded);
    return this.json;
  }
}
