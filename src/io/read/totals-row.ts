import { type Place, TOPIC } from '../../common/notes';
import type { Batch } from '../../kernel/batch';
import { heap } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import type { BlockReader, SumCheck } from '../formats/block';
import type { TopicNote } from './record-reader';
import type { Source } from './sources';
import { InputWindow } from './window';

const LOOKED_AT_BYTES = 200;
const SHOWN_LENGTH = 100;
const LONGEST_LABEL = 60;
/** A row without a label is checked by reading the file again, or else the copy that was kept of a stream. */
const MAX_REREAD_BYTES = 1 << 26;
const MAX_KEPT_BYTES = 1 << 20;
const REREAD_BLOCK_BYTES = 1 << 17;

const FIELD_NAMES = /^KV[{<]|"[^"]*"\s*:|[\w.-]+=/g;
const STARTS_WITH_TOTAL = /^[\s,;|"]*(?:grand |sub)?totals?\b/i;
/** As a word, and not as part of a path or an identifier. */
const TOTAL = /(?<![\w/.-])(?:sub-?|grand-?)?totals?(?![\w/.-])/i;
const NO_LABEL = /^ *(?:"")? *[,;|\t].*\d/;
/** What --skip-footer does not count as a line. */
const FILLER = /^[\s,;|"]*$/;

/** Whether a row of any format is labelled as a total. Its label is its first value that has a letter. */
export function hasTotalsLabel(row: Buffer): boolean {
  const text = row.toString('utf8', 0, LOOKED_AT_BYTES);
  if (/^\(\d+ rows?\)$/.test(text)) return true;
  if (!/total/i.test(text)) return false;
  const values = text.replace(FIELD_NAMES, ',');
  if (STARTS_WITH_TOTAL.test(values)) return true;
  const label = values.split(/[,;|\t"{}[\]]/).find((value) => /\p{L}/u.test(value)) ?? '';
  const isLogLine = label.trim().length > LONGEST_LABEL || /\d:\d\d/.test(label);
  return TOTAL.test(label) && !isLogLine && /\d/.test(values);
}

/** An open file, and the position of its first record. */
interface WatchedFile {
  source: Source;
  reader: BlockReader;
  dataOffset: number;
  size: number;
}

/** Watches for a last row that holds the totals of the others. */
export class TotalsWatch {
  private file: WatchedFile | undefined;
  /** The last row so far, if it may be one, and whether it is the only line from there on. */
  private suspect: { row: Buffer; place: Place; isLastLine: boolean } | undefined;
  private readonly kept = new Region();
  private keptBytes = 0;
  private window: InputWindow | undefined;

  constructor(private readonly skipsFooter: boolean) {}

  /** Without a file, nothing is watched. */
  open(file: WatchedFile | undefined): void {
    this.file = file?.source.isFollowed ? undefined : file;
    this.suspect = undefined;
    this.keptBytes = 0;
  }

  get hasSuspect(): boolean {
    return this.suspect !== undefined;
  }

  /** Takes a batch, and the span of the input that was consumed for it. */
  watch(batch: Batch, start: number, end: number, placeOf: (record: number) => Place): void {
    if (!this.file) return;
    const { lines, rows } = batch;
    const last = batch.recordOf(rows - 1);
    if (!this.file.source.seekable && this.file.reader.checkSums) this.keep(start, end);
    if (rows > 0) {
      const row = lines.bytes(last);
      const isSuspect = hasTotalsLabel(row) || NO_LABEL.test(row.toString('latin1', 0, LOOKED_AT_BYTES));
      this.suspect = isSuspect
        ? { row: Buffer.from(row), place: placeOf(last), isLastLine: !row.includes('\n') }
        : undefined;
    }
    if (this.suspect?.isLastLine)
      this.suspect.isLastLine = FILLER.test(heap.toString('latin1', rows > 0 ? lines.end(last) : start, end));
  }

  /** The note on the last row, if it needs one. `rest` is what is left of the file, which another thread may read. */
  async conclude(rest: string): Promise<TopicNote | undefined> {
    const { suspect, file } = this;
    if (!suspect || !file || /[^\s,;|"`+-]/.test(rest)) return undefined;
    this.suspect = undefined;
    const { row, place, isLastLine } = suspect;
    if (!hasTotalsLabel(row) && !(await this.addsUp(file, row))) return undefined;
    const isFooter = isLastLine && FILLER.test(rest) && file.reader.byLines && !this.skipsFooter;
    const text = row.toString('utf8', 0, SHOWN_LENGTH);
    return [isFooter ? TOPIC.totalsRow : TOPIC.enclosedTotalsRow, { ...place, text, count: 1 }];
  }

  private keep(start: number, end: number): void {
    const before = this.keptBytes;
    this.keptBytes += end - start;
    if (this.keptBytes <= MAX_KEPT_BYTES)
      heap.copyWithin(this.kept.reserve(MAX_KEPT_BYTES, before) + before, start, end);
  }

  private async addsUp(file: WatchedFile, row: Buffer): Promise<boolean> {
    const { seekable } = file.source;
    const isTooLong = seekable ? file.size > MAX_REREAD_BYTES : this.keptBytes > MAX_KEPT_BYTES;
    const check = isTooLong ? undefined : file.reader.checkSums?.(row);
    if (!check) return false;
    if (seekable) await this.reread(file, check);
    else check.add(this.kept.address, this.kept.address + this.keptBytes);
    return check.addsUp;
  }

  private async reread({ source, dataOffset }: WatchedFile, check: SumCheck): Promise<void> {
    this.window ??= new InputWindow(REREAD_BLOCK_BYTES);
    const { window } = this;
    window.open(source, dataOffset);
    while (!window.isLast && !check.isRuledOut) {
      await window.fill(window.length * 2 + REREAD_BLOCK_BYTES);
      window.consumeTo(check.add(window.start, window.wholeLinesEnd(window.length)));
    }
  }
}
