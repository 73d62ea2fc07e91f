// Parquet files and zip archives have their index at the end, so they are read at any place and not as a stream.

import { dataError, KvaggError, messageOf } from '../../common/errors';
import type { MemoryAccount } from '../../common/memory-account';
import { printable } from '../../common/text';
import { closeTempFile, openTempFile, readTempFile, writeTempFile } from '../temp-files';

/** What a reader may take of the machine. */
export interface ReadLimits extends MemoryAccount {
  tempDir: string;
}

export interface StoredFile {
  readonly size: number;
  /** Gives how many bytes it read. */
  read(target: Uint8Array, at: number, length: number, position: number): number;
}

/** So many bytes, or an error if the file ends sooner. */
export function readRange(file: StoredFile, start: number, end: number): Uint8Array<ArrayBuffer> {
  if (!(start >= 0 && start <= end && end <= file.size)) throw new Error('it points past its own end');
  const bytes = new Uint8Array(end - start);
  for (let done = 0; done < bytes.length; ) done += file.read(bytes, done, bytes.length - done, start + done);
  return bytes;
}

/** A copy of a stream in a temporary file. */
export class SpooledFile implements StoredFile {
  size = 0;
  private readonly descriptor: number;

  constructor(private readonly folder: string) {
    this.descriptor = openTempFile(folder);
  }

  async fill(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const chunk of chunks) {
      writeTempFile(this.descriptor, chunk, this.size, this.folder);
      this.size += chunk.length;
    }
  }

  read(target: Uint8Array, at: number, length: number, position: number): number {
    readTempFile(this.descriptor, target.subarray(at, at + length), position, this.folder);
    return length;
  }

  close(): void {
    closeTempFile(this.descriptor);
  }
}

export const damagedError = (name: string, kind: string, cause: unknown): KvaggError =>
  cause instanceof KvaggError
    ? cause
    : dataError(
        `${printable(name)}: the ${kind} is damaged or cut short (${printable(messageOf(cause).slice(0, 200))})`,
      );
