import { dataError } from '../../common/errors';
import { TOPIC } from '../../common/notes';
import { printable } from '../../common/text';
import type { Batch, Field } from '../../kernel/batch';
import { heap } from '../../kernel/instance';
import { describeBinary } from '../codecs/sniff';
import { type Choice, chooseFormat, columnUseOf, formatNamed, isDecidedBy, requestedFormat } from '../formats/detect';
import type { ColumnUse, Format, FormatReader, OpenedFile, Sample } from '../formats/format';
import { DEFAULT_MAX_RECORD, type ReadOptions } from '../formats/options';
import { SAMPLE_BYTES, takeSample, tooLong } from './sampling';
import type { InputWindow } from './window';

const ESCAPED_QUOTE = Buffer.from('\\"');
const SAMPLE_LINES = 64;
const LONGEST_WANTED_SAMPLE = 1 << 20;

interface ChosenFile {
  opened: OpenedFile;
  choice: Choice;
}

/** Samples each file of a job, and has the reader of its format open it. */
export class FileOpener {
  private readonly readers = new Map<Format, FormatReader>();
  private readonly used: ColumnUse;
  /** The last file's first line, which shards share, and the format that it settles. */
  private firstLine: { text: string; choice: Choice | undefined } | undefined;

  constructor(
    private readonly batch: Batch,
    private readonly fields: readonly Field[],
    private readonly options: ReadOptions,
  ) {
    this.used = columnUseOf(fields);
  }

  /** The window is left at the sample's start. */
  async open(window: InputWindow, name: string, modifiedMs?: number): Promise<ChosenFile> {
    const escapeAt = this.findEscapedQuote(window);
    const opened = escapeAt < 0 ? await this.openByFirstLine(window) : undefined;
    return opened ?? this.openBySample(window, name, modifiedMs, escapeAt);
  }

  /** How far into the window the first `\"` stands, which the sample must reach to tell how quotes are escaped. */
  private findEscapedQuote({ start, end }: InputWindow): number {
    const text = heap.subarray(start, Math.min(end, start + SAMPLE_BYTES));
    return this.options.escape === undefined && text.includes(ESCAPED_QUOTE[0]) ? text.indexOf(ESCAPED_QUOTE) : -1;
  }

  private async openByFirstLine(window: InputWindow): Promise<ChosenFile | undefined> {
    const line = await takeSample(window, 1, SAMPLE_BYTES);
    const { options } = this;
    if (line.lines === 0 || options.comment !== undefined) return undefined;
    const text = heap.toString('latin1', line.start, line.end);
    if (text !== this.firstLine?.text)
      this.firstLine = {
        text,
        choice: isDecidedBy(line, options) ? chooseFormat(line, '', options, this.used) : undefined,
      };
    const { choice } = this.firstLine;
    if (!choice) return undefined;
    const reader = await this.readerOf(choice.format);
    const opened = reader.openByFirstLine?.(await takeSample(window, 2, SAMPLE_BYTES));
    return opened && { opened, choice };
  }

  /** Takes longer and longer samples until the reader has seen enough. */
  private async openBySample(
    window: InputWindow,
    name: string,
    modifiedMs: number | undefined,
    escapeAt: number,
  ): Promise<ChosenFile> {
    const { options } = this;
    const maxRecord = options.maxRecord ?? DEFAULT_MAX_RECORD;
    const requested = requestedFormat(options);
    const wantedLines = requested && (await this.readerOf(requested)).needsNoSample ? 1 : SAMPLE_LINES;
    for (let scale = 1; ; ) {
      const sample = await takeSample(window, wantedLines * scale, SAMPLE_BYTES * scale);
      const raw = { ...sample, end: sample.rawEnd };
      if (scale === 1) refuseBinary(raw, name);
      const choice = chooseFormat(raw, name, options, this.used);
      const reader = await this.readerOf(choice.format);
      const isLongest = raw.end - raw.start > maxRecord;
      const isAllThereIs = sample.isWhole || sample.isPaused;
      const hasEnoughLines = isAllThereIs || sample.lines >= (isLongest ? 1 : Math.min(2, wantedLines));
      const mayGrow = !isAllThereIs && !isLongest && raw.end - raw.start < LONGEST_WANTED_SAMPLE;
      if (mayGrow && choice.format.name === 'csv' && sample.end - sample.start <= escapeAt) {
        scale *= 2;
        continue;
      }
      const opened = reader.ignoresLines
        ? reader.open({ ...raw, mayGrow, modifiedMs })
        : hasEnoughLines
          ? reader.open({ ...sample, mayGrow, modifiedMs })
          : undefined;
      if (opened?.isLog && !choice.passedOver)
        return { opened, choice: { ...choice, passedOver: formatNamed('lines') } };
      if (opened) return { opened: withLogNote(opened, choice, sample), choice };
      if (isLongest) throw tooLong(sample.start, maxRecord, sample.lines > 0);
      if (sample.isPaused) await window.fill(window.length + 1);
      else scale *= 2;
    }
  }

  private async readerOf(format: Format): Promise<FormatReader> {
    const { batch, fields, options, readers } = this;
    const reader =
      readers.get(format) ?? (await format.load({ batch, fields, options, isNamed: options.from === format.name }));
    readers.set(format, reader);
    return reader;
  }
}

/** The commas in a log belong to its text, so cells that end at them are seldom what the job meant. */
function withLogNote(opened: OpenedFile, { passedOver }: Choice, { start, end }: Sample): OpenedFile {
  if (!passedOver || opened.delimiter !== ',' || !heap.subarray(start, end).includes(',')) return opened;
  const note = { topic: TOPIC.splitLog, at: start, text: passedOver.name };
  return { ...opened, notes: [...(opened.notes ?? []).filter(({ topic }) => topic !== TOPIC.strayDelimiter), note] };
}

function refuseBinary({ start, end }: Sample, name: string): void {
  const binary = describeBinary(heap.subarray(start, end), name);
  if (binary) throw dataError(`${printable(name)} is ${binary}`);
}
