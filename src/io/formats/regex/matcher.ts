import { isUtf8 } from 'node:buffer';
import { JSON_TEXT, TEXT } from '../../../common/cell-kinds';
import { usageError } from '../../../common/errors';
import { describeUnknownColumn, matchName } from '../../../common/names';
import { TOPIC } from '../../../common/notes';
import { quoted } from '../../../common/text';
import type { Batch, Field } from '../../../kernel/batch';
import type { Cells } from '../../../kernel/cells';
import { heap } from '../../../kernel/instance';
import { BlockError } from '../block';
import { cellToJson } from '../whole-row';
import { compilePattern, type Pattern } from './pattern';
import { runInSlices } from './slices';

const MAX_LINE_BYTES = 1 << 20;
const SHOWN_BYTES = 400;

type Groups = Record<string, string | undefined>;

/** Applies `--regex` to the rows that a format has read: it leaves out those that do not match, and fills the groups' fields. */
export class LineMatcher {
  /** The fields that are the format's to fill. */
  readonly otherFields: Field[] = [];
  private readonly pattern: Pattern;
  private readonly captures: { group: string; field: Field }[] = [];
  private readonly wholeRows: Field[];

  constructor(
    source: string,
    fields: readonly Field[],
    private readonly isPlainLines: boolean,
    private readonly nulls: readonly string[],
  ) {
    this.pattern = compilePattern(source);
    this.wholeRows = fields.filter(({ role }) => role !== 'column');
    for (const field of fields) {
      const group = field.role === 'column' ? this.groupOf(field) : undefined;
      if (group === undefined) this.otherFields.push(field);
      else this.captures.push({ group, field });
    }
  }

  /** A format's own column may be the exact match of a name, so a group is matched loosely only where there are none. */
  private groupOf({ name, optional, isSupplied, unless }: Field): string | undefined {
    const { names } = this.pattern;
    if (names.includes(name)) return name;
    if (!this.isPlainLines || (optional && !isSupplied) || name === 'line' || name === 'col1') return undefined;
    const matches = matchName(name, names);
    if (matches.length === 1) return names[matches[0]];
    if (unless && names.includes(unless.name)) return unless.name;
    if (isSupplied && matches.length === 0) return undefined;
    throw usageError(
      `${describeUnknownColumn(name, [...names, 'line'])}; (?<name>...) in --regex makes a column, and --from adds those of a format`,
    );
  }

  async apply(batch: Batch): Promise<void> {
    const { lines, rows, badRows } = batch;
    const { expression } = this.pattern;
    const isLeftOut = batch.dropMarks().slice(0, rows);
    // Lines that the format refused are matched too, since one that does not match is no bad row.
    const refused = new Set(badRows.map(({ record }) => record));
    const isTooLong = (row: number): boolean => lines.length(row) > MAX_LINE_BYTES;
    // Steps may be cut off anywhere, so they decode no text and fill no cell.
    const texts = Array.from({ length: rows }, (_, row) =>
      (isLeftOut[row] && !refused.has(row)) || isTooLong(row) ? undefined : batch.text(lines, row),
    );
    const matches: (RegExpExecArray | null)[] = new Array(texts.length).fill(null);
    const stuck = await runInSlices(texts.length, (i) => {
      const text = texts[i];
      if (text !== undefined) matches[i] = expression.exec(text);
    });
    if (stuck !== undefined) throw tooSlow(lines.start(stuck), lines.end(stuck));

    batch.badRows = badRows.filter(({ record }) => matches[record] || isTooLong(record));
    let unmatched = badRows.length - batch.badRows.length;
    for (let row = 0; row < rows; row++) {
      const match = !isLeftOut[row] && matches[row];
      if (match) this.fill(batch, row, match.groups ?? {});
      else for (const { field } of this.captures) field.cells.setNull(row);
      if (match || isLeftOut[row]) continue;
      if (isTooLong(row))
        batch.reject(row, `${shown(lines.start(row), lines.end(row))} is longer than the 1 MiB that --regex matches`);
      else {
        batch.drop(row);
        unmatched++;
      }
    }
    if (unmatched > 0) batch.notes.push({ topic: TOPIC.unmatchedLines, record: 0, text: '', count: unmatched });
    for (const { field } of this.captures) batch.foundFields.add(field.name);
  }

  private fill(batch: Batch, row: number, groups: Groups): void {
    for (const { group, field } of this.captures) {
      const text = groups[group];
      if (!text) field.cells.setNull(row);
      // Decoding has hidden bytes that are not UTF-8. With the line in its place, the cell is refused for them.
      else if (!batch.ascii && text.includes('\ufffd') && !isUtf8(batch.lines.bytes(row)))
        field.cells.setFrom(row, batch.lines, row);
      else field.cells.setText(row, TEXT, text);
    }
    if (this.pattern.names.length > 0)
      for (const { role, cells } of this.wholeRows) this.addGroups(role, cells, row, groups);
  }

  /** Adds the groups to the JSON of a whole row. On plain lines they are all of it. */
  private addGroups(role: Field['role'], cells: Cells, row: number, groups: Groups): void {
    const own = this.isPlainLines ? (role === 'cells' ? '[]' : '{}') : cells.text(row).trim();
    if (!/^[{[]/.test(own)) return;
    const members = this.pattern.names.map((name) => {
      const value = cellToJson(groups[name] ?? '', role, this.nulls);
      return own.startsWith('[') ? value : `${JSON.stringify(name)}:${value}`;
    });
    const separator = own.slice(1, -1).trim() === '' ? '' : ',';
    cells.setText(row, JSON_TEXT, `${own.slice(0, -1)}${separator}${members}${own.slice(-1)}`);
  }
}

const shown = (start: number, end: number): string =>
  quoted(heap.toString('utf8', start, Math.min(end, start + SHOWN_BYTES)));

const tooSlow = (start: number, end: number): BlockError =>
  new BlockError(
    start,
    `--regex takes too long on ${shown(start, end)}; a repeat within a repeat, as in (a+)+, or a leading .* can cause that`,
  );
