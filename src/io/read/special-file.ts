import { constants, createReadStream, fstatSync, open, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { readPipe } from './pipe';

/**
 * Opening a FIFO waits for a writer, in a thread that would keep the process from ending. Linux lets the event loop
 * wait instead, as it reports no end of input before the first writer has come. Other systems may.
 */
function flagsFor(path: string): number {
  // In BigInts, as a plain `stat` of a pipe makes Node 20's `require` stop following links.
  const opensAtOnce = process.platform === 'linux' && statSync(path, { bigint: true }).isFIFO();
  return constants.O_RDONLY | (opensAtOnce ? constants.O_NONBLOCK : 0);
}

/** A read that blocks in the thread pool would keep the process from ending too; a socket waits on the event loop. */
function chunksOf(fd: number, signal: AbortSignal): AsyncIterable<Uint8Array> {
  // On macOS the event loop is never told that a named FIFO has ended.
  if (process.platform === 'linux' && fstatSync(fd, { bigint: true }).isFIFO()) return readPipe(fd, signal);
  const { isatty, ReadStream } = require('node:tty') as typeof import('node:tty');
  return isatty(fd) ? new ReadStream(fd, { signal }) : createReadStream('', { fd, signal });
}

/** A FIFO, a device, or a file that is made as it is read. */
export class SpecialFile implements AsyncIterable<Uint8Array> {
  private readonly closing = new AbortController();

  constructor(private readonly path: string) {}

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    yield* chunksOf(await promisify(open)(this.path, flagsFor(this.path)), this.closing.signal);
  }

  /** Also ends a read that is waiting. */
  close(): void {
    this.closing.abort();
  }
}
