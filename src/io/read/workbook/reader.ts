import { COMMA, DIGIT_ZERO } from '../../../common/ascii';
import { JSON_TEXT, NUMBER, TEXT } from '../../../common/cell-kinds';
import type { Place } from '../../../common/notes';
import { TOPIC } from '../../../common/notes';
import { quoted } from '../../../common/text';
import type { Batch, Field } from '../../../kernel/batch';
import type { Cells } from '../../../kernel/cells';
import { heap } from '../../../kernel/instance';
import type { InputFile } from '../../files/paths';
import { columnUseOf } from '../../formats/detect';
import type { ReadOptions } from '../../formats/options';
import type { OpenedInput } from '../record-reader';
import type { Source, WholeSource } from '../sources';
import { StreamSource } from '../sources';
import type { ReadLimits } from '../stored-file';
import { TextReader } from '../text-reader';
import { ZipArchive } from '../zip-archive';
import type { Book } from './book';
import { readBook } from './book';
import type { ChosenSheet } from './choose-sheet';
import { chooseSheet } from './choose-sheet';
import { readRows, UNCOMPUTED } from './rows';

const CHOICE = { format: { name: 'xlsx' }, reason: 'it is a workbook' };
const AS_CSV = {
  from: 'csv',
  delimiter: ',',
  quote: '"',
  escape: undefined,
  backslash: false,
  encoding: undefined,
} as const;
const MARK = Buffer.from(UNCOMPUTED);
const NO_VALUE = 'is a formula without a saved value; open the workbook in a spreadsheet program and save it';

/** Reads a sheet as the CSV that it stands for, so that titles, headers and totals are found in the same way. */
export class WorkbookReader extends TextReader {
  private sheet: Source | undefined;
  /** The lines that go on with a row, after a line break in one of its cells. */
  private continuations: number[] = [];
  private hasUncomputed = false;

  constructor(
    batch: Batch,
    private readonly fields: readonly Field[],
    options: ReadOptions,
    blockBytes: number,
    private readonly limits: ReadLimits,
  ) {
    super(batch, fields, { ...options, ...AS_CSV }, blockBytes);
  }

  override async open(input: InputFile, source: WholeSource, fields: readonly Field[]): Promise<OpenedInput> {
    const { limits, options } = this;
    const { file } = this.batch;
    const book = await readBook(await ZipArchive.of(await source.whole(limits), file, limits), limits);
    const names = [...columnUseOf(fields).names, ...(options.soughtColumns ?? [])];
    const chosen = await chooseSheet(book, options.sheet, names);
    this.continuations = [];
    this.hasUncomputed = false;
    this.sheet = new StreamSource(this.csvOf(book, chosen), file, options);
    const opened = await super.open(input, this.sheet, fields);
    const note = { file, line: 1, isRow: true, text: chosen.sheet.name, count: 1 };
    if (chosen.isGuess) opened.notes.push([TOPIC.guessedSheet, note]);
    return { ...opened, choice: CHOICE };
  }

  override finishBatch(): void {
    for (const field of this.fields) {
      if (this.hasUncomputed) this.spoilUncomputed(field);
      if (field.role === 'column' && this.options.regex === undefined) this.restoreKinds(field.cells);
    }
    super.finishBatch();
  }

  async close(): Promise<void> {
    await this.sheet?.close();
    this.sheet = undefined;
  }

  protected override placeAt(address: number): Place {
    const { file, line } = super.placeAt(address);
    let [before, limit] = [0, this.continuations.length];
    while (before < limit) {
      const middle = (before + limit) >> 1;
      if (this.continuations[middle] <= line) before = middle + 1;
      else limit = middle;
    }
    return { file, line: line - before, isRow: true };
  }

  private async *csvOf(book: Book, { sheet, width }: ChosenSheet): AsyncIterable<Uint8Array> {
    let last = 0;
    for await (const rows of readRows(book, sheet)) {
      let csv = '';
      for (const { number, cells } of rows) {
        cells.length = Math.max(cells.length, width);
        const line = cells.join(',');
        for (const _ of line.match(/\r\n?|\n/g) ?? []) this.continuations.push(number + this.continuations.length + 1);
        csv += `${'\n'.repeat(number - last - 1)}${line}\n`;
        last = number;
      }
      this.hasUncomputed ||= csv.includes(UNCOMPUTED);
      yield Buffer.from(csv);
    }
  }

  /** A number is one whatever `--decimal-comma` says, as in JSON. */
  private restoreKinds(cells: Cells): void {
    const { rows, lines } = this.batch;
    for (let row = 0; row < rows; row++) {
      const [start, end] = [cells.start(row), cells.end(row)];
      const isBare =
        start >= lines.start(row) && (end === lines.end(row) || (end < lines.end(row) && heap[end] === COMMA));
      if (isBare && cells.kind(row) === TEXT) cells.setKind(row, heap[start] > DIGIT_ZERO + 9 ? JSON_TEXT : NUMBER);
    }
  }

  private spoilUncomputed({ name, role, cells }: Field): void {
    const reason = `${role === 'column' ? `column ${quoted(name)}: the` : 'a'} cell ${NO_VALUE}`;
    for (let row = 0; row < this.batch.rows; row++)
      if (cells.bytes(row).includes(MARK)) this.batch.spoil(cells, row, reason);
  }
}
