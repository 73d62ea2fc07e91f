import { posix } from 'node:path';
import { expectToFit } from '../../../common/memory-account';
import { ByteBuilder } from '../../../common/records';
import { printable } from '../../../common/text';
import type { ReadLimits } from '../stored-file';
import type { ZipArchive } from '../zip-archive';
import type { DateStyle } from './dates';
import { dateStyleOf } from './dates';
import type { XmlHandler } from './xml';
import { decodeEntities, parsePart, parseWhole, StringRuns } from './xml';

export interface Sheet {
  name: string;
  path: string;
}

/** What the sheets of a workbook share. */
export interface Book {
  archive: ZipArchive;
  sheets: Sheet[];
  startsIn1904: boolean;
  /** By the number of a cell's style. */
  dateStyles: (DateStyle | undefined)[];
  sharedString(index: number): string;
}

interface Part {
  kind: string;
  path: string;
}

/** More styles, sheets or parts than any program writes. */
const MAX_LISTED = 1 << 20;

/** Calls back for each element of a part that is kept in memory. */
function readList(
  archive: ZipArchive,
  path: string,
  open: XmlHandler['open'],
  close?: XmlHandler['close'],
): Promise<void> {
  let elements = 0;
  return parseWhole(archive, path, {
    open(name, attributes) {
      if (++elements > MAX_LISTED) throw new Error(`${path} is absurdly long`);
      open(name, attributes);
    },
    close,
  });
}

async function readParts(archive: ZipArchive): Promise<Map<string, Part>> {
  const parts = new Map<string, Part>();
  await readList(archive, 'xl/_rels/workbook.xml.rels', (name, attributes) => {
    if (name !== 'Relationship') return;
    const { Id, Type, Target } = attributes();
    parts.set(Id, { kind: posix.basename(Type), path: posix.resolve('/xl', decodeEntities(Target)).slice(1) });
  });
  return parts;
}

async function readDateStyles(archive: ZipArchive, path: string): Promise<Book['dateStyles']> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = '';
  await readList(
    archive,
    path,
    (name, attributes) => {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      else if (name === 'xf' && section === 'cellXfs') ids.push(Number(attributes().numFmtId));
      else if (name === 'numFmt' && section === 'numFmts')
        codes.set(Number(attributes().numFmtId), decodeEntities(attributes().formatCode));
    },
    (name) => {
      if (name === section) section = '';
    },
  );
  return ids.map((id) => dateStyleOf(id, codes.get(id)));
}

/** They are kept as bytes, end to end, so that their size is known. */
async function readSharedStrings(
  archive: ZipArchive,
  path: string | undefined,
  limits: ReadLimits,
): Promise<Book['sharedString']> {
  const [runs, texts, bounds] = [new StringRuns(), new ByteBuilder(), [0]];
  const handler: XmlHandler = {
    open: (name) => runs.open(name),
    text: (text) => runs.text(text),
    close(name) {
      runs.close(name);
      if (name !== 'si') return;
      texts.text(runs.take());
      bounds.push(texts.length);
    },
  };
  for await (const _ of path === undefined ? [] : parsePart(archive, path, handler))
    expectToFit(limits, 2 * (texts.length + bounds.length * 8), `the text of ${printable(archive.name)}`);
  return (index) => {
    if (!(bounds[index] <= bounds[index + 1])) throw new Error('a cell points at a text that is not there');
    return texts.bytes.toString('utf8', bounds[index], bounds[index + 1]);
  };
}

export async function readBook(archive: ZipArchive, limits: ReadLimits): Promise<Book> {
  const parts = await readParts(archive);
  const pathOf = (wanted: string): string | undefined => [...parts.values()].find(({ kind }) => kind === wanted)?.path;
  const sheets: Sheet[] = [];
  let startsIn1904 = false;
  await readList(archive, 'xl/workbook.xml', (name, attributes) => {
    if (name === 'workbookPr') startsIn1904 ||= ['1', 'true'].includes(attributes().date1904);
    if (name !== 'sheet') return;
    const part = parts.get(Object.entries(attributes()).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
    if (!part) throw new Error('a sheet is missing');
    if (part.kind === 'worksheet') sheets.push({ name: decodeEntities(attributes().name), path: part.path });
  });
  const styles = pathOf('styles');
  const dateStyles = styles === undefined ? [] : await readDateStyles(archive, styles);
  const sharedString = await readSharedStrings(archive, pathOf('sharedStrings'), limits);
  return { archive, sheets, startsIn1904, dateStyles, sharedString };
}
