import { closeSync, createReadStream, fstatSync, open, openSync, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { fileError } from '../../common/errors';
import { heap } from '../../kernel/instance';
import type { ReadOptions } from '../read/options';
import { withoutFooter } from './footer';
import type { InputFile } from './paths';
import { needsDecoding } from './sniff';

/** An input as UTF-8 bytes. */
export interface Source {
  /** Whether `read` heeds its position. Only then can a file be split. */
  readonly seekable: boolean;
  /** The bytes taken from a source that is not seekable, as they were before any decoding. */
  rawBytes: number;
  /** Reads into kernel memory, and gives how many bytes it read: none at the end. */
  read(address: number, length: number, position: number): number | Promise<number>;
  close(): Promise<void> | void;
}

export type StandardInput = () => AsyncIterable<Uint8Array>;

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const MAGIC_BYTES = 8;
const FILE_CHUNK = 1 << 18;

export const nameOf = (input: InputFile): string => (input.path === '-' ? 'standard input' : input.path);

function* fileChunks(fd: number): Iterable<Uint8Array> {
  for (let position = 0; ; ) {
    const chunk = Buffer.allocUnsafe(FILE_CHUNK);
    const length = readSync(fd, chunk, 0, FILE_CHUNK, position);
    if (length === 0) return;
    position += length;
    yield chunk.subarray(0, length);
  }
}

async function* specialFileChunks(path: string): AsyncIterable<Uint8Array> {
  const fd = await promisify(open)(path, 'r');
  // A read that blocks in the thread pool would keep the process from ending; a socket waits on the event loop.
  const { Socket } = require('node:net') as typeof import('node:net');
  yield* fstatSync(fd).isFIFO() ? new Socket({ fd, readable: true, writable: false }) : createReadStream('', { fd });
}

class StreamSource implements Source {
  readonly seekable = false;
  rawBytes = 0;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);

  constructor(
    raw: Chunks,
    private readonly name: string,
    options: ReadOptions,
    private readonly fd?: number,
  ) {
    this.chunks = this.decoded(raw, options);
  }

  private async *decoded(raw: Chunks, { encoding, skipFooter, maxRecord }: ReadOptions): AsyncGenerator<Uint8Array> {
    const { decodeStream } = await import('./decode');
    const decoded = decodeStream(this.counted(raw), { name: this.name, encoding });
    yield* skipFooter ? withoutFooter(decoded, skipFooter, maxRecord) : decoded;
  }

  private async *counted(raw: Chunks): AsyncIterable<Uint8Array> {
    for await (const chunk of raw) {
      this.rawBytes += chunk.length;
      yield chunk;
    }
  }

  async read(address: number, length: number): Promise<number> {
    while (this.chunk.length === 0) {
      const next = await this.chunks.next().catch((error) => Promise.reject(fileError('read', this.name, error)));
      if (next.done) return 0;
      this.chunk = next.value;
    }
    const taken = this.chunk.subarray(0, length);
    heap.set(taken, address);
    this.chunk = this.chunk.subarray(taken.length);
    return taken.length;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
    if (this.fd !== undefined) closeSync(this.fd);
  }
}

export function openSource(input: InputFile, options: ReadOptions, standardInput?: StandardInput): Source {
  const { path } = input;
  if (input.size < 0)
    return new StreamSource(
      path === '-' && standardInput ? standardInput() : specialFileChunks(path),
      nameOf(input),
      options,
    );
  const attempt = (call: () => number): number => {
    try {
      return call();
    } catch (error) {
      throw fileError('read', path, error);
    }
  };
  const fd = attempt(() => openSync(path, 'r'));
  const magic = Buffer.alloc(MAGIC_BYTES);
  const head = magic.subarray(
    0,
    attempt(() => readSync(fd, magic, 0, MAGIC_BYTES, 0)),
  );
  if (options.skipFooter || needsDecoding(head, options.encoding))
    return new StreamSource(fileChunks(fd), path, options, fd);
  return {
    seekable: true,
    rawBytes: 0,
    read: (address, length, position) => attempt(() => readSync(fd, heap, address, length, position)),
    close: () => closeSync(fd),
  };
}
