// What one window shows of a live result.

import { cutText } from '../common/cut';
import { withoutControls } from '../common/descriptors';
import { counted } from '../common/text';
import { widthOf } from '../common/width';

export interface WindowSize {
  columns: number;
  rows: number;
}

const LF = 10;
const TAB_COLUMNS = 8;
const SHARE_FOR_NOTES = 1 / 3;
// biome-ignore lint/suspicious/noControlCharactersInRegex: it finds colours
const COLOR = /(\x1b\[[\d;]*m)/;

/** Escapes control characters, but for the colours of a table, which has escaped its own cells. */
export function shownText(bytes: Buffer, isColored: boolean): string {
  if (!isColored) return withoutControls(bytes).toString();
  const parts = bytes.toString().split(COLOR);
  return parts.map((part, i) => (i % 2 ? part : withoutControls(Buffer.from(part)).toString())).join('');
}

const withoutTabs = (line: string): string =>
  line.split('\t').reduce((done, cell) => done + ' '.repeat(TAB_COLUMNS - (widthOf(done) % TAB_COLUMNS)) + cell);

function lineCountOf(bytes: Buffer): number {
  let count = 0;
  for (let start = 0; start < bytes.length; count++) start = endOfLine(bytes, start);
  return count;
}

const endOfLine = (bytes: Buffer, start: number): number => bytes.indexOf(LF, start) + 1 || bytes.length;

/** The result's first lines, each cut to the width, and a last one that says what is cut. */
export function fittedLines(result: Buffer, isColored: boolean, { columns, rows }: WindowSize): string[] {
  const total = lineCountOf(result);
  const lines: string[] = [];
  for (let start = 0; lines.length < Math.min(total, rows); start = endOfLine(result, start)) {
    const line = shownText(result.subarray(start, endOfLine(result, start)), isColored);
    lines.push(withoutTabs(line.replace(/\n$/, '')));
  }
  const isWide = (line: string): boolean => widthOf(line) > columns;
  if (total <= rows && !lines.some(isWide)) return lines;

  const kept = lines.slice(0, rows - 1);
  const cuts = [
    ...(total > kept.length ? [counted(total - kept.length, 'more line')] : []),
    ...(kept.some(isWide) ? ['long lines are cut'] : []),
  ];
  const plain = (line: string): string => line.replace(new RegExp(COLOR, 'g'), '');
  return [...kept, `… ${cuts.join('; ')}`].map((line) => (isWide(line) ? cutText(plain(line), columns) : line));
}

/** The lines of the latest notes that leave most of the window to the result. Each note is given as its lines. */
export function latestNotes(notes: string[][], { columns, rows }: WindowSize): string[] {
  const maxLines = Math.floor(rows * SHARE_FOR_NOTES);
  const all = notes.flat();
  if (all.length <= maxLines) return all;
  if (maxLines === 0) return [];
  const kept = [...notes];
  while (kept.flat().length >= maxLines) kept.shift();
  return [
    cutText(`… ${counted(notes.length - kept.length, 'note')} to read when the run ends`, columns),
    ...kept.flat(),
  ];
}
