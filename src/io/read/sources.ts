import { copyShared } from '../../common/copy-shared';
import { dataError, fileError } from '../../common/errors';
import { printable } from '../../common/text';
import { heap } from '../../kernel/instance';
import { ByteReader } from '../codecs/byte-reader';
import { CUT_SHORT, refusalFor } from '../codecs/refusal';
import { codecOfPath, isCompressedPath } from '../codecs/registry';
import { isUndecided, SIGNATURE_BYTES, signatureOf } from '../codecs/signatures';
import { needsDecoding } from '../codecs/sniff';
import type { InputFile } from '../files/paths';
import type { ReadOptions } from '../formats/options';
import { CodePage } from './code-page';
import { HEAD_BYTES, isHeadTooShort } from './containers';
import { withoutFooter } from './footer';
import { OpenFile } from './open-file';
import { Replay, replayOf } from './replay';
import { SpecialFile } from './special-file';
import type { ReadLimits, StoredFile } from './stored-file';
import { SpooledFile } from './stored-file';

/** An input as UTF-8 bytes. */
export interface Source {
  /** Whether `read` heeds its position. Only then can a file be split. */
  readonly seekable: boolean;
  /** Whether a position counts characters, each of which is stored as one byte. */
  readonly countsCharacters?: boolean;
  /** The bytes taken from a source that is not seekable, as they were before any decoding. */
  readonly rawBytes: number;
  /** Whether the input is still being written, so that a last line without an end is not whole. */
  readonly isGrowing: boolean;
  /** Whether it has not been seen to grow, but may well. */
  readonly mayGrow?: boolean;
  /** Reads into kernel memory, and gives how many bytes it read: none at the end. A last character may overrun. */
  read(address: number, length: number, position: number): number | Promise<number>;
  /** Set for live input. Waits until more has arrived, or gives true once the input has paused. */
  pauses?(): Promise<boolean>;
  /** Whether it is a file that is read as it grows, and so has no last row. */
  readonly isFollowed?: boolean;
  /** Throws if what was read may be of several versions of a file. */
  confirmUnchanged(): void;
  close(): Promise<void> | void;
}

/** Any source but a live one. */
export interface WholeSource extends Source {
  /** The first bytes as they are stored. */
  head(): Uint8Array | Promise<Uint8Array>;
  /** All the stored bytes, in the place of `read`. */
  whole(limits: ReadLimits): Promise<StoredFile>;
}

export const isWholeSource = (source: Source): source is WholeSource => 'whole' in source;

export type StandardInput = () => AsyncIterable<Uint8Array>;

/** Bytes as they are stored, and what their origin can tell or do besides. */
type Chunks = (AsyncIterable<Uint8Array> | Iterable<Uint8Array>) &
  Partial<Pick<Source, 'isGrowing' | 'confirmUnchanged' | 'close'>>;

/** Gives an input as UTF-8 by other means than `decodeStream`, and tells how many stored bytes it has taken. */
type Decoder = (count: (rawBytes: number) => void) => AsyncIterable<Uint8Array>;

export const nameOf = (input: InputFile): string => (input.path === '-' ? 'standard input' : input.path);

/** Even no text compresses to some bytes, so such a file was cut short. */
const isEmptyArchive = (path: string, size: number): boolean => size === 0 && isCompressedPath(path);

export class StreamSource implements WholeSource {
  readonly seekable = false;
  private readonly stored: ByteReader;
  /** The stored bytes themselves, unless their start shows that they have to be decoded. */
  private text: ByteReader | undefined;
  private takenByDecoder: number | undefined;
  private spooled: SpooledFile | undefined;

  constructor(
    private readonly raw: Chunks,
    private readonly name: string,
    private readonly options: ReadOptions,
    private readonly decoder?: Decoder,
  ) {
    this.stored = new ByteReader(raw);
  }

  get rawBytes(): number {
    return this.takenByDecoder ?? this.stored.received;
  }

  get isGrowing(): boolean {
    return this.raw.isGrowing === true;
  }

  async read(address: number, length: number): Promise<number> {
    try {
      this.text ??= (await this.isPlain()) ? this.stored : new ByteReader(this.decoded());
      const taken = await this.text.takeSome(length);
      copyShared(taken, heap, address);
      return taken.length;
    } catch (error) {
      throw fileError('read', this.name, error);
    }
  }

  head(): Promise<Uint8Array> {
    return this.stored.peek(isHeadTooShort).catch((error) => Promise.reject(fileError('read', this.name, error)));
  }

  async whole({ tempDir }: ReadLimits): Promise<StoredFile> {
    if (this.raw instanceof Replay) return this.raw.spool(tempDir);
    if (this.spooled) return this.spooled;
    this.spooled = new SpooledFile(tempDir);
    await this.spooled.fill(this.stored.rest()).catch((error) => Promise.reject(fileError('read', this.name, error)));
    return this.spooled;
  }

  confirmUnchanged(): void {
    this.raw.confirmUnchanged?.();
  }

  async close(): Promise<void> {
    if (this.text !== this.stored) await this.text?.close();
    await this.stored.close();
    await this.raw.close?.();
    this.spooled?.close();
    this.spooled = undefined;
  }

  private async isPlain(): Promise<boolean> {
    const { encoding, skipFooter } = this.options;
    return !this.decoder && !skipFooter && !needsDecoding(await this.stored.peek(isUndecided), encoding);
  }

  private async *decoded(): AsyncGenerator<Uint8Array> {
    const { encoding, skipFooter, maxRecord } = this.options;
    const { decodeStream } = await import('../codecs/decode');
    const decoded =
      this.decoder?.((rawBytes) => {
        this.takenByDecoder = rawBytes;
      }) ?? decodeStream(this.stored.rest(), { name: this.name, encoding });
    yield* skipFooter ? withoutFooter(decoded, skipFooter, maxRecord) : decoded;
  }
}

/** A regular file. */
class FileSource implements WholeSource {
  private readonly file: OpenFile;
  /** Takes over if the first bytes show that the file has to be decoded. */
  private stream: StreamSource | undefined;
  private codePage: CodePage | undefined;
  private isSniffed = false;

  constructor(
    private readonly input: InputFile,
    private readonly options: ReadOptions,
    private readonly hasSpareThread: boolean,
  ) {
    this.file = new OpenFile(input);
  }

  get seekable(): boolean {
    return this.stream === undefined;
  }

  get countsCharacters(): boolean {
    return this.codePage !== undefined;
  }

  get rawBytes(): number {
    return this.stream?.rawBytes ?? 0;
  }

  get isGrowing(): boolean {
    return this.file.isGrowing;
  }

  get mayGrow(): boolean {
    return this.seekable && this.file.mayGrow;
  }

  read(address: number, length: number, position: number): number | Promise<number> {
    if (this.stream) return this.stream.read(address, length);
    const { file } = this;
    if (this.codePage) return this.codePage.read(file, address, length, position);
    const { path } = this.input;
    const count = file.read(heap, address, length, position);
    if (this.isSniffed) return count;
    this.isSniffed = true;
    if (isEmptyArchive(path, position + count))
      throw dataError(`${printable(path)}: the compressed data is cut short, as the file has no bytes`);
    const named = codecOfPath(path);
    if (position + count < 3 && count < length && named?.magics.some(([first]) => first === heap[address]))
      throw refusalFor(path, named.name)(CUT_SHORT);
    let head = heap.subarray(address, address + Math.min(count, SIGNATURE_BYTES));
    if (length < SIGNATURE_BYTES) {
      head = Buffer.alloc(SIGNATURE_BYTES);
      head = head.subarray(0, file.read(head, 0, SIGNATURE_BYTES, 0));
    }
    const { encoding, skipFooter } = this.options;
    const isEncoded = needsDecoding(head, encoding);
    if (!skipFooter && !isEncoded) return count;
    // The bytes are read again, and must be the same.
    file.takeFingerprint();
    if (encoding && !skipFooter && !signatureOf(head)) this.codePage = CodePage.named(encoding);
    const decoder: Decoder | undefined =
      this.hasSpareThread && isEncoded ? (count) => this.decodeAhead(count) : undefined;
    if (!this.codePage) this.stream = new StreamSource(file.chunks(), path, this.options, decoder);
    return this.read(address, length, position);
  }

  head(): Uint8Array {
    return this.file.head(HEAD_BYTES);
  }

  async whole(): Promise<StoredFile> {
    return this.file;
  }

  private async *decodeAhead(count: (rawBytes: number) => void): AsyncIterable<Uint8Array> {
    const { decodeOnThread } = await import('./decoder-thread');
    yield* decodeOnThread({ ...this.input, descriptor: this.file.descriptor }, this.options.encoding, count);
    // This thread too must learn whether the file has grown.
    this.file.confirmUnchanged();
  }

  confirmUnchanged(): void {
    this.file.confirmUnchanged();
  }

  async close(): Promise<void> {
    if (this.stream) await this.stream.close();
    this.file.close();
  }
}

/** Whether a file is compressed or encoded is told from the first bytes that are read. */
export function openSource(
  input: InputFile,
  options: ReadOptions,
  standardInput?: StandardInput,
  hasSpareThread = false,
): Source {
  if (input.size >= 0) return new FileSource(input, options, hasSpareThread);
  const chunks =
    replayOf(input.path) ?? (input.path === '-' && standardInput ? standardInput() : new SpecialFile(input.path));
  return new StreamSource(chunks, nameOf(input), options);
}
