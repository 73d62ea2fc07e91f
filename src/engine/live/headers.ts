import { foldName } from '../../common/names';
import type { OpenedInput } from '../../io/read/record-reader';

const DELIMITED = ['csv', 'tsv'];
const DELIMITER = /[,;|\t]/;
const QUOTED = /"[^"]*"/g;
const LF = 0x0a;

/** A copy of the first line, with its end. */
export const firstLineOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.subarray(0, bytes.indexOf(LF) + 1));

const namesIn = (line: Buffer): string[] =>
  `${line}`.split(DELIMITER).map((cell) => foldName(cell.replaceAll('"', '').trim()));

const widthOf = (line: Buffer): number => `${line}`.replace(QUOTED, '').split(DELIMITER).length;

/** The header of each followed name. A writer that knows nothing of rotation does not write it again. */
export class Headers {
  private readonly byPath = new Map<string, Buffer>();

  /** Keeps a file's first line if the reader found the job's columns in it. Says whether it did. */
  learn(path: string, firstLine: Buffer, { foundColumns, choice }: OpenedInput): boolean {
    if (foundColumns.length === 0 || !DELIMITED.includes(choice.format.name)) return false;
    const names = namesIn(firstLine);
    if (!foundColumns.every((column) => names.includes(foldName(column)))) return false;
    this.byPath.set(path, firstLine);
    return true;
  }

  /** The name's earlier header, if this first line is as wide and has none of its names. */
  missingBefore(path: string, firstLine: Buffer): Buffer | undefined {
    const header = this.byPath.get(path);
    if (!header || firstLine.length === 0 || widthOf(header) !== widthOf(firstLine)) return undefined;
    const names = namesIn(header);
    return namesIn(firstLine).some((cell) => cell !== '' && names.includes(cell)) ? undefined : header;
  }
}
