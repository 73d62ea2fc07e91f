// The standard streams, by their descriptors: Node's stream objects would add milliseconds to every start.
import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { isTerminal, statsOf } from '../common/descriptors';
import { fileError, resultsError } from '../common/errors';
import { printableLines } from '../common/text';
import { writeAll, writeAllAsync } from '../common/write-all';
import { RedirectedFile, readPipe } from '../engine/environment';

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];

const MESSAGE_INDENT = '  ';

const pipes = new Set<number>();
/** One queue serves both streams, which keeps their order where they are one pipe. */
let queue: Promise<unknown> = Promise.resolve();

/** From here on a full pipe does not hold up this thread, which must be free to hear a signal that it catches. */
export function stopBlockingOnPipes(): void {
  for (const fd of [STDOUT, STDERR]) if (statsOf(fd).isFIFO() || statsOf(fd).isSocket()) pipes.add(fd);
}

async function write(fd: number, bytes: Uint8Array): Promise<void> {
  if (!pipes.has(fd)) return writeAll(fd, bytes);
  const written = queue.then(() => writeAllAsync(fd, bytes));
  queue = written.catch(() => {});
  return written;
}

/** Settles once all that was written so far has left the process. */
export const drained = (): Promise<unknown> => queue;

export const writeOutput = (bytes: Uint8Array): Promise<void> =>
  write(STDOUT, bytes).catch((error) => {
    throw resultsError('write to', 'standard output', error);
  });

/** A network file system may report a failed write only when the file is closed. */
export function closeOutput(): void {
  try {
    if (!statsOf(STDOUT).isFile()) return;
    closeSync(STDOUT);
    // Or the next file to be opened would become standard output.
    openSync(devNull, 'w');
  } catch (error) {
    throw fileError('write to', 'standard output', error);
  }
}

export function writeError(text: string): void {
  // There is nowhere left to report a failure; the exit code still tells.
  write(STDERR, Buffer.from(text)).catch(() => {});
}

/** The present width of the terminal behind a stream, if there is one and it tells. */
export function terminalWidth(fd: number): number | undefined {
  return (isTerminal(fd) && (fd === STDOUT ? process.stdout : process.stderr).columns) || undefined;
}

/** An error or a note. Off a terminal its lines stay whole, for logs and for grep. */
export function writeMessage(message: string): void {
  writeError(`${messageLines(message, terminalWidth(STDERR)).join('\n')}\n`);
}

export function messageLines(message: string, width: number | undefined): string[] {
  const text = `kvagg: ${printableLines(message)}`;
  if (!width) return [text];
  const { wrapped } = require('../common/width') as typeof import('../common/width');
  const lines = text.replaceAll('\t', MESSAGE_INDENT).split('\n');
  return lines.flatMap((line) => wrapped(line, width, MESSAGE_INDENT));
}

export function standardInput(): AsyncIterable<Uint8Array> {
  const stats = statsOf(STDIN);
  if (stats.isFIFO() || stats.isSocket()) return readPipe(STDIN);
  return stats.isFile() || stats.isDirectory() ? new RedirectedFile(STDIN) : process.stdin;
}
