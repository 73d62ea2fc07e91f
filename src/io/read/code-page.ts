import { heap, kernel } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import { singleByteCharacters } from '../codecs/transcode';
import type { OpenFile } from './open-file';

/** Little enough to be still in the cache when it is decoded. */
const READ_BYTES = 1 << 17;

const stored = new Region();
const known = new Map<string, CodePage | undefined>();

/** An encoding with one byte for each character, so that a file in it can be read from any position. */
export class CodePage {
  private readonly table = new Region();

  private constructor(characters: readonly Buffer[]) {
    const words = characters.map((utf8) => utf8.readUIntLE(0, utf8.length) | (utf8.length << 24));
    this.table.words(words.length).set(words);
  }

  /** Gives nothing for an encoding of another kind. */
  static named(encoding: string): CodePage | undefined {
    if (!known.has(encoding)) {
      const characters = singleByteCharacters(encoding);
      known.set(encoding, characters && new CodePage(characters));
    }
    return known.get(encoding);
  }

  /** Reads a file into kernel memory as UTF-8, and gives how many bytes that made. What finds no space is read again. */
  read(file: OpenFile, address: number, length: number, position: number): number {
    const start = stored.reserve(READ_BYTES);
    const count = file.read(heap, start, Math.min(length, READ_BYTES), position);
    return kernel.decodeCodePage(start, start + count, this.table.address, address, address + length) - address;
  }
}
