// The standard streams, by their descriptors: Node's stream objects would add milliseconds to every start.
import { fstatSync, readSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { errorCode, fileError } from '../common/errors';
import { printable } from '../common/text';
import { writeAll } from '../common/write-all';

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];
const CHUNK_BYTES = 1 << 18;

/**
 * Node's `realpathSync` stops following links if the last plain `stat` was of a pipe, and `require` then fails in a
 * linked node_modules, as pnpm makes. Results in BigInts are kept apart.
 */
const statsOf = (fd: number) => fstatSync(fd, { bigint: true });

export function isTerminal(fd: number): boolean {
  try {
    const stats = statsOf(fd);
    // Loading the module that can tell takes milliseconds, and under cron the device is always this one.
    const mayBe = stats.isCharacterDevice() && stats.rdev !== statSync(devNull, { bigint: true }).rdev;
    return mayBe && (require('node:tty') as typeof import('node:tty')).isatty(fd);
  } catch {
    return false;
  }
}

/** A closed pipe is thrown as it is, since it is no failure. */
export function writeOutput(bytes: Uint8Array): void {
  try {
    writeAll(STDOUT, bytes);
  } catch (error) {
    throw errorCode(error) === 'EPIPE' ? error : fileError('write to', 'standard output', error);
  }
}

export function writeError(text: string): void {
  try {
    writeAll(STDERR, Buffer.from(text));
  } catch {
    // There is nowhere left to report it; the exit code still tells.
  }
}

/** Results for a terminal, where control characters in the data must not act. Pieces never split a character. */
export function withoutControls(bytes: Uint8Array): Buffer {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  return Buffer.from(text.replace(/\r\n/g, '\n').replace(/[^\n\t]+/g, printable));
}

async function* fileChunks(): AsyncIterable<Uint8Array> {
  const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  for (let length = readSync(STDIN, chunk); length > 0; length = readSync(STDIN, chunk))
    yield chunk.subarray(0, length);
}

/** A pipe is read on the event loop, so that a signal is heard while it is silent. */
export function standardInput(): AsyncIterable<Uint8Array> {
  const stats = statsOf(STDIN);
  return stats.isFile() || stats.isDirectory() ? fileChunks() : process.stdin;
}
