import type { Entry, ZipFile } from 'yauzl';
import { dataError } from '../../common/errors';
import { expectToFit } from '../../common/memory-account';
import { printable, quoted } from '../../common/text';
import type { ReadLimits, StoredFile } from './stored-file';
import { damagedError, readRange } from './stored-file';

const CHUNK_BYTES = 1 << 18;
const ENTRY_BYTES = 1 << 10;
/** Deflate can do no better than 1032, and comes near that only on one byte repeated. */
const ABSURD = { bytes: 2 ** 30, ratio: 1000 };

const opened = new WeakMap<StoredFile, Promise<ZipArchive>>();

async function openZip(file: StoredFile): Promise<ZipFile> {
  const yauzl = require('yauzl') as typeof import('yauzl');
  const { Readable } = require('node:stream') as typeof import('node:stream');
  function* chunks(start: number, end: number): Iterable<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES)
      yield Buffer.from(readRange(file, at, Math.min(end, at + CHUNK_BYTES)).buffer);
  }
  class Reader extends yauzl.RandomAccessReader {
    override _readStreamForRange(start: number, end: number) {
      return Readable.from(chunks(start, end), { objectMode: false });
    }
  }
  return yauzl.fromRandomAccessReaderPromise(new Reader(), file.size, { autoClose: false });
}

export class ZipArchive {
  private constructor(
    readonly name: string,
    private readonly zip: ZipFile,
    readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  /** A file's index is read once, whoever asks. */
  static of(file: StoredFile, name: string, limits: ReadLimits): Promise<ZipArchive> {
    const archive = opened.get(file) ?? ZipArchive.open(file, name, limits);
    opened.set(file, archive);
    return archive;
  }

  private static async open(file: StoredFile, name: string, limits: ReadLimits): Promise<ZipArchive> {
    try {
      const zip = await openZip(file);
      if (zip.entryCount > file.size) throw new Error(`it claims ${zip.entryCount} members`);
      expectToFit(limits, zip.entryCount * ENTRY_BYTES, `the index of ${printable(name)}`);
      const entries = new Map<string, Entry>();
      let packed = 0;
      for await (const entry of zip.eachEntry()) {
        if (entries.has(entry.fileName)) throw new Error(`two members are named ${quoted(entry.fileName)}`);
        entries.set(entry.fileName, entry);
        packed += entry.compressedSize;
      }
      if (packed > file.size) throw new Error('its members overlap');
      return new ZipArchive(name, zip, entries);
    } catch (error) {
      throw damagedError(name, 'zip archive', error);
    }
  }

  async *read(entry: Entry, absurd = ABSURD): AsyncIterable<Uint8Array> {
    const { fileName, compressedSize, uncompressedSize } = entry;
    const refusal = (problem: string) => dataError(`${printable(this.name)}: ${quoted(fileName)} ${problem}`);
    if (entry.isEncrypted()) throw refusal('is encrypted; unpack it with its password first');
    if (![0, 8].includes(entry.compressionMethod)) throw refusal('is not compressed with deflate; unpack it first');
    if (uncompressedSize > Math.max(absurd.bytes, compressedSize * absurd.ratio))
      throw refusal(`would unpack from ${compressedSize} bytes to ${uncompressedSize}, which no real data does`);
    const crc32 = require('crc-32') as typeof import('crc-32');
    let checksum = 0;
    try {
      for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
        checksum = crc32.buf(chunk, checksum);
        yield chunk;
      }
      if (checksum >>> 0 !== entry.crc32) throw new Error(`${quoted(fileName)} does not match its checksum`);
    } catch (error) {
      throw damagedError(this.name, 'zip archive', error);
    }
  }
}
