// All that touches parquet-wasm, which decodes the pages. It hands them over by Arrow's C data interface.

import { createRequire } from 'node:module';
import type { RecordBatch as ArrowBatch, ParquetFile } from 'parquet-wasm/node';
import { distPath } from '../../../common/dist';
import { expectToFit } from '../../../common/memory-account';
import { pause } from '../../../common/pacing';
import { printable } from '../../../common/text';
import type { ReadLimits, StoredFile } from '../stored-file';
import { damagedError, readRange } from '../stored-file';
import type { ArrowArray, ArrowType } from './arrow';
import { readArray, readType } from './arrow';

type Library = typeof import('parquet-wasm/node');

export interface RowGroup {
  rows: number;
  packedBytes: number;
}

export interface ColumnChunk {
  path: string;
  packedBytes: number;
  bytes: number;
  isLzo: boolean;
}

const MAGIC = 'PAR1';
/** A decoded footer takes about so many times its size. */
const FOOTER_GROWTH = 8;
/** A page of one repeated value holds at most some ten thousand rows to the byte. */
const ABSURD_ROWS_TO_A_BYTE = 100_000;

let library: Library | undefined;

let failWork: ((error: Error) => void) | undefined;

/** Some damage makes the library panic. That is thrown from a task of its own, where no `catch` reaches, and again later. */
function capturePanics(): void {
  if (process.hasUncaughtExceptionCaptureCallback()) return;
  process.setUncaughtExceptionCaptureCallback((error) => {
    if (error instanceof WebAssembly.RuntimeError) return failWork?.(error);
    process.setUncaughtExceptionCaptureCallback(null);
    process.nextTick(() => {
      throw error;
    });
  });
}

/** A panic leaves the library unfit for use, so the next file loads it afresh. */
async function guarded<T>(name: string, work: () => Promise<T>): Promise<T> {
  capturePanics();
  const panic = new Promise<never>((_, reject) => {
    failWork = reject;
  });
  try {
    return await Promise.race([work(), panic]);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw damagedError(name, 'Parquet file', error);
    // The bundle's own `require` has no cache to clear.
    const { cache, resolve } = createRequire(distPath('bundle.js'));
    delete cache[resolve('parquet-wasm/node')];
    library = undefined;
    await pause();
    throw damagedError(name, 'Parquet file', 'its contents contradict one another');
  }
}

function checkFooter(file: StoredFile, name: string, limits: ReadLimits): void {
  const tail = Buffer.from(readRange(file, Math.max(0, file.size - 8), file.size));
  if (tail.toString('latin1', 4) !== MAGIC) throw new Error('it does not end as one does');
  if (tail.readUInt32LE() > file.size) throw new Error('its footer claims to be longer than the file');
  expectToFit(limits, tail.readUInt32LE() * FOOTER_GROWTH, `the footer of ${printable(name)}`);
}

/** The library's own memory goes only when it is told so. */
function take<Owned extends { free(): void }, T>(owned: Owned, read: (owned: Owned) => T): T {
  const result = read(owned);
  owned.free();
  return result;
}

/** An open Parquet file. */
export class ParquetDecoder {
  readonly schema: ArrowType;
  readonly groups: RowGroup[];
  readonly isFromSpark: boolean;
  private readonly metadata: ReturnType<ParquetFile['metadata']>;
  private batches: ReadableStreamDefaultReader<ArrowBatch> | undefined;
  private held: { free(): void } | undefined;

  private constructor(
    private readonly owner: Library,
    private readonly file: ParquetFile,
    private readonly name: string,
    size: number,
  ) {
    this.schema = take(file.schema().intoFFI(), (ffi) => readType(this.memory, ffi.addr()));
    this.metadata = file.metadata();
    this.groups = this.metadata
      .rowGroups()
      .map((each) => take(each, (group) => ({ rows: group.numRows(), packedBytes: group.compressedSize() })));
    const whole = take(this.metadata.fileMetadata(), (each) => ({
      rows: each.numRows(),
      keys: each.keyValueMetadata(),
    }));
    this.isFromSpark = whole.keys.has('org.apache.spark.version');
    const rows = this.groups.reduce((sum, group) => sum + (group.rows < 0 ? Number.NaN : group.rows), 0);
    if (rows !== whole.rows || rows > size * ABSURD_ROWS_TO_A_BYTE) throw new Error(`it claims ${whole.rows} rows`);
  }

  static open(file: StoredFile, name: string, limits: ReadLimits): Promise<ParquetDecoder> {
    return guarded(name, async () => {
      checkFooter(file, name, limits);
      library ??= require('parquet-wasm/node') as Library;
      const blob = {
        size: file.size,
        slice: (start: number, end: number) => ({ arrayBuffer: async () => readRange(file, start, end).buffer }),
      };
      return new ParquetDecoder(library, await library.ParquetFile.fromFile(blob as Blob), name, file.size);
    });
  }

  private get memory(): ArrayBuffer {
    return this.owner.wasmMemory().buffer;
  }

  chunksOf(group: number): ColumnChunk[] {
    return take(this.metadata.rowGroup(group), (each) => each.columns()).map((each) =>
      take(each, (chunk) => ({
        path: chunk.columnPath().join('.'),
        packedBytes: chunk.compressedSize(),
        bytes: chunk.uncompressedSize(),
        isLzo: chunk.compression() === this.owner.Compression.LZO,
      })),
    );
  }

  async startGroup(group: number, columns: string[], batchSize: number): Promise<void> {
    await this.batches?.cancel();
    const stream = await guarded(this.name, () => this.file.stream({ rowGroups: [group], columns, batchSize }));
    this.batches = stream.getReader();
  }

  /** The group's next rows, as a struct of their columns. They are valid until the next call. */
  next(): Promise<ArrowArray> {
    return guarded(this.name, async () => {
      this.held?.free();
      this.held = undefined;
      const ffi = (await this.batches?.read())?.value?.intoFFI();
      if (!ffi) throw new Error('it has fewer rows than it claims');
      this.held = ffi;
      const [schema, array] = [ffi.schemaAddr(), ffi.arrayAddr()];
      return readArray(this.memory, array, readType(this.memory, schema));
    });
  }

  async close(): Promise<void> {
    if (this.owner !== library) return;
    await this.batches?.cancel().catch(() => {});
    for (const owned of [this.held, this.metadata, this.file]) owned?.free();
  }
}
