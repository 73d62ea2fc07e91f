import { StringDecoder } from 'node:string_decoder';
import { damagedError } from '../stored-file';
import type { ZipArchive } from '../zip-archive';

export type Attributes = () => Record<string, string>;

/** Is told a part's elements, by their names without a prefix. Text and attributes still have their entities. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** The part of saxen's interface that is used. It has no types of its own. */
interface SaxParser {
  on(event: string, listener: (value: string, attributes: Attributes) => void): void;
  write(xml: string): void;
  end(): void;
}

/** Even a sheet of one value shrinks less, since its rows are numbered. */
const ABSURD = { bytes: 2 ** 26, ratio: 250 };
const LONGEST_TOKEN = 1 << 22;
const MAX_DEPTH = 100;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(#x?)?(\w+);/g, (entity, mark: string | undefined, name: string) =>
    mark ? String.fromCodePoint(Number.parseInt(name, mark === '#' ? 10 : 16)) : (ENTITIES[name] ?? entity),
  );
}

/** Parses a part of a workbook, and pauses after each piece, so that the caller can take what it gave or stop. */
export async function* parsePart(archive: ZipArchive, path: string, handler: XmlHandler): AsyncIterable<void> {
  const parser = new (require('saxen') as { Parser: new () => SaxParser }).Parser();
  const decoder = new StringDecoder();
  let depth = 0;
  let sinceTag = 0;
  parser.on('openTag', (name, attributes) => {
    if (++depth > MAX_DEPTH) throw new Error(`${path} is nested too deep`);
    sinceTag = 0;
    handler.open(withoutPrefix(name), attributes);
  });
  parser.on('closeTag', (name) => {
    depth--;
    handler.close?.(withoutPrefix(name));
  });
  parser.on('text', (text) => handler.text?.(text));
  parser.on('cdata', (text) => handler.text?.(text.replaceAll('&', '&amp;')));
  try {
    const entry = archive.entries.get(path);
    if (!entry) throw new Error(`it lacks ${path}`);
    for await (const chunk of archive.read(entry, ABSURD)) {
      sinceTag += chunk.length;
      if (sinceTag > LONGEST_TOKEN) throw new Error(`${path} holds a text longer than any cell`);
      parser.write(decoder.write(chunk as Buffer));
      yield;
    }
    parser.end();
  } catch (error) {
    throw damagedError(archive.name, 'workbook', error);
  }
  yield;
}

export async function parseWhole(archive: ZipArchive, path: string, handler: XmlHandler): Promise<void> {
  for await (const _ of parsePart(archive, path, handler));
}

/** Gathers the text of a string, which may come in runs of different styles. Hints on pronunciation are no part of it. */
export class StringRuns implements XmlHandler {
  private gathered = '';
  private isInText = false;
  private isInHint = false;

  open(name: string): void {
    this.isInHint ||= name === 'rPh';
    this.isInText = (name === 't' || name === 'v') && !this.isInHint;
  }

  text(text: string): void {
    if (!this.isInText) return;
    this.gathered += text;
    if (this.gathered.length > LONGEST_TOKEN) throw new Error('it holds a text longer than any cell');
  }

  close(name: string): void {
    this.isInText = false;
    if (name === 'rPh') this.isInHint = false;
  }

  take(): string {
    const text = decodeEntities(this.gathered.includes('\r') ? this.gathered.replace(/\r\n?/g, '\n') : this.gathered);
    this.gathered = '';
    // Characters that XML cannot hold are written by their numbers.
    return text.includes('_x')
      ? text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
      : text;
  }
}
