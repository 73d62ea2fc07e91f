import stringWidth from 'string-width';
import { heap } from '../../../kernel/instance';
import { findLineEnd, startsWith } from '../block';
import { afterBlanks, beforeBlanks } from '../line-text';
import type { SplitRow } from '../split-row';
import { type Drawing, drawingOf, inAscii } from './drawing';
import type { TableStyle } from './head';

const [BACKSLASH, SPACE] = Buffer.from('\\ ');
const BAR_CHART = /^[ \u2502\u2588-\u2595]*$/;

const endsWith = (end: number, mark: Buffer): boolean =>
  heap[end - 1] === mark[mark.length - 1] && startsWith(end - mark.length, mark);

let graphemes: Intl.Segmenter | undefined;

/** Gives the address at which each column of the screen starts in a line. It may lie past the line's end. */
function screenOf(start: number, end: number): (column: number) => number {
  let wide = start;
  while (wide < end && heap[wide] < 0x80) wide++;
  if (wide === end) return (column) => start + column;
  graphemes ??= new Intl.Segmenter();
  const addresses: number[] = [];
  let at = start;
  for (const { segment } of graphemes.segment(heap.toString('utf8', start, end))) {
    for (let width = /^[ -~]$/.test(segment) ? 1 : stringWidth(segment); width > 0; width--) addresses.push(at);
    at += Buffer.byteLength(segment);
  }
  return (column) => addresses[column] ?? end + column - addresses.length;
}

/** Splits the lines of a table into cells, by their bars or by the columns that its rule marks. */
export class TableSplitter {
  /** The columns of the screen at which each run of the rule starts and ends. */
  private readonly runs: { from: number; to: number }[];
  readonly width: number;
  readonly drawing: Drawing;
  private readonly bars: Buffer[];
  private readonly marks: Buffer[];

  /** The rule has a character for each byte. */
  constructor(
    private readonly style: TableStyle,
    rule: string,
    private readonly row: SplitRow,
  ) {
    this.runs = [...inAscii(rule).matchAll(/[-=]+/g)].map(({ 0: run, index }) => ({
      from: index,
      to: index + run.length,
    }));
    this.width = this.runs.length;
    this.drawing = drawingOf(rule);
    this.bars = this.drawing.bars.map((bar) => Buffer.from(bar, 'latin1'));
    this.marks = [this.drawing.lineBreak, this.drawing.wrap].map((mark) => Buffer.from(mark, 'latin1'));
  }

  /** Leaves the cells in the row, where there may be too few or too many. */
  split(start: number, end: number): void {
    const { style, row, width } = this;
    if (style === 'aligned') {
      if (!this.splitByRule(start, end)) this.splitAtGaps(start, end);
      return;
    }
    this.splitAtBars(start, end);
    if (row.count > width && style !== 'markdown' && !this.splitByRule(start, end)) this.splitAtBars(start, end);
  }

  /** After `split`: the cells that go on in the next line, as psql marks in place of the blank after each. */
  continuedCells(start: number, end: number, next: number, blockEnd: number): number[] {
    const { style, row, marks } = this;
    if (style === 'aligned' || style === 'markdown') return [];
    const [lineBreak, wrap] = marks;
    const continued: number[] = [];
    let screen: ((column: number) => number) | undefined;
    for (let cell = 0; cell < row.count; cell++) {
      const mark = endsWith(row.ends[cell], lineBreak) ? lineBreak : endsWith(row.ends[cell], wrap) && wrap;
      if (!mark || (mark === wrap && !this.hasWrappedCell(next, findLineEnd(next, blockEnd)))) continue;
      screen ??= screenOf(start, end);
      if (screen(this.runs[cell].to - 1) === row.ends[cell] - mark.length) continued.push(cell);
    }
    return continued;
  }

  /** After `split`: a cell with the blanks round it, with a character for each byte. */
  withMargins(cell: number, start: number, end: number): string {
    return heap.toString('latin1', beforeBlanks(start, this.row.starts[cell]), afterBlanks(this.row.ends[cell], end));
  }

  private hasWrappedCell(start: number, end: number): boolean {
    return `|${inAscii(heap.toString('latin1', start, end))}`.includes(`|${this.drawing.wrap}`);
  }

  private isBar(at: number): boolean {
    const { bars } = this;
    return heap[at] === bars[0][0] && (bars.length === 1 || bars.some((bar) => startsWith(at, bar)));
  }

  private addTrimmed(start: number, end: number): void {
    const from = afterBlanks(start, end);
    this.row.add(from, beforeBlanks(from, end));
  }

  private splitAtBars(lineStart: number, lineEnd: number): void {
    const { style, row } = this;
    const hasBorder = style !== 'psql';
    const end = beforeBlanks(lineStart, lineEnd);
    let from = afterBlanks(lineStart, end);
    const barBytes = this.bars[0].length;
    const isOpened = hasBorder && this.isBar(from);
    if (isOpened) from += barBytes;
    row.count = 0;
    for (let at = from; at < end; at++) {
      if (heap[at] === BACKSLASH && style === 'markdown') at++;
      else if (this.isBar(at)) {
        this.addTrimmed(from, at);
        from = at + barBytes;
      }
    }
    // Part of a line, as a cell with a line break leaves, must not pass for a row.
    if (style === 'boxed' && (!isOpened || from < end)) row.count = 0;
    else if (style === 'markdown' && !isOpened && row.count === 0) return;
    else if (from < end || !hasBorder) this.addTrimmed(from, end);
  }

  private splitByRule(start: number, end: number): boolean {
    const { runs, row } = this;
    const isAligned = this.style === 'aligned';
    const screen = screenOf(start, end);
    row.count = 0;
    for (const [cell, { from, to }] of runs.entries()) {
      const gapEnd = cell + 1 < runs.length ? Math.min(end, screen(runs[cell + 1].from)) : 0;
      if (isAligned) for (let at = screen(to); at < gapEnd; at++) if (heap[at] !== SPACE) return false;
      if (!isAligned && screen(to) < gapEnd && !this.isBar(screen(to))) return false;
      this.addTrimmed(Math.min(end, screen(from)), Math.min(end, screen(to)));
    }
    const rest = screen(runs[runs.length - 1].to + Number(this.style === 'boxed'));
    return rest >= end || BAR_CHART.test(heap.toString('utf8', rest, end));
  }

  /** A very long cell pushes the others out of their columns. */
  private splitAtGaps(start: number, end: number): void {
    this.row.count = 0;
    for (const { 0: text, index } of heap.toString('latin1', start, end).matchAll(/[^ ]+(?: [^ ]+)*/g))
      this.row.add(start + index, start + index + text.length);
  }
}
