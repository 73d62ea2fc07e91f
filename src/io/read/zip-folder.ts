import type { Entry } from 'yauzl';
import { dataError } from '../../common/errors';
import { printable } from '../../common/text';
import { isHidden } from '../files/name-pattern';
import type { InputFile } from '../files/paths';
import type { ReadOptions } from '../formats/options';
import type { Source } from './sources';
import { StreamSource } from './sources';
import type { ZipArchive } from './zip-archive';

/** Says whether an archive is a workbook or a folder, and refuses the documents that are neither. */
export function isWorkbook({ name, entries }: ZipArchive): boolean {
  if (entries.has('xl/workbook.xml')) return true;
  const other = entries.has('xl/workbook.bin')
    ? 'an .xlsb workbook'
    : entries.has('mimetype') && entries.has('content.xml')
      ? 'an OpenDocument file, such as .ods'
      : entries.has('[Content_Types].xml') && 'an Office file that is no workbook';
  if (other) throw dataError(`${printable(name)} is ${other}; save it as .xlsx or CSV`);
  return false;
}

/** The members of an archive, in the order and without the hidden names of a folder's files. */
export class ZipFolder {
  private readonly left: Entry[];

  constructor(
    private readonly archive: ZipArchive,
    private readonly options: ReadOptions,
  ) {
    this.left = [...archive.entries.values()]
      .filter(({ fileName }) => !fileName.endsWith('/') && !fileName.split('/').some(isHidden))
      .sort((a, b) => Buffer.compare(Buffer.from(b.fileName), Buffer.from(a.fileName)));
    if (this.left.length === 0) throw dataError(`${printable(archive.name)} is a zip archive without a file to read`);
  }

  next(): { input: InputFile; source: Source } | undefined {
    const entry = this.left.pop();
    if (!entry) return undefined;
    const path = `${this.archive.name}/${entry.fileName}`;
    return { input: { path, size: -1 }, source: new StreamSource(this.archive.read(entry), path, this.options) };
  }
}
