import { TOPIC } from '../../../common/notes';
import { heap } from '../../../kernel/instance';
import { bindColumns, NO_COLUMN } from '../bind-columns';
import { BlockError, commentOf, findLineEnd, nextLine, startsWith } from '../block';
import type { FormatReader, OpenedFile, ReaderContext, Sample } from '../format';
import { SplitRow } from '../split-row';
import { decodeCell } from './cells';
import { inAscii } from './drawing';
import { headAt, isCodeFence, isRuleOf, startsVerticalRecord } from './head';
import { isPsqlMessage } from './psql-messages';
import { TableReader } from './reader';
import { TableSplitter } from './splitter';

function openTable({ batch, fields, options }: ReaderContext, sample: Sample): OpenedFile | undefined {
  const comment = commentOf(options);
  const starts: number[] = [];
  for (let at = sample.start; at < sample.end; at = nextLine(at, sample.end))
    if (!startsWith(at, comment)) starts.push(at);
  const endOf = (line: number): number => findLineEnd(starts[line], sample.end);
  const textOf = (line: number): string => heap.toString('utf8', starts[line], endOf(line));
  const lines = starts.map((start, line) => heap.toString('latin1', start, endOf(line)));

  const head = lines.map((_, line) => headAt(lines, line)).find(Boolean);
  const first = lines.findIndex((line) => line.trim() !== '' && !isCodeFence(line) && !isPsqlMessage(line));
  if (first >= 0 && startsVerticalRecord(lines[first]))
    throw new BlockError(
      starts[first],
      "this table has a line for each cell; print it without psql's \\x or mysql's \\G, or read its lines with --from lines",
    );
  if (!head) {
    if (sample.mayGrow) return undefined;
    // mysql prints no header for no rows.
    if (sample.isWhole && (first < 0 || lines[first].startsWith('Empty set')))
      return { reader: { byLines: true, read: ({ end }) => ({ end }) }, dataStart: sample.end };
    throw new BlockError(starts[first] ?? sample.start, 'there is no table here: no header has a rule under it');
  }

  const { style, header, top } = head;
  const row = new SplitRow(batch, fields, options.nulls);
  const splitter = new TableSplitter(style, lines[header + 1], row);
  splitter.split(starts[header], endOf(header));
  if (row.count !== splitter.width)
    throw new BlockError(starts[header], 'the header of the table does not have the columns of the rule under it');
  for (let cell = 0; cell < row.count; cell++) decodeCell(style, row, cell);
  const names = row.texts();
  const columns = bindColumns(fields, names, batch.file);
  const isGrid =
    style === 'boxed' && isRuleOf(style, lines[header + 3] ?? '') && inAscii(lines[header + 4] ?? '').startsWith('|');
  return {
    reader: new TableReader({ style, names, columns, rule: lines[header + 1], isGrid }, splitter, row, options),
    dataStart: nextLine(starts[header + 1], sample.end),
    notes: first < top ? [{ topic: TOPIC.titles, at: starts[top], text: textOf(first) }] : [],
    foundColumns: fields.filter((_, i) => columns[i] !== NO_COLUMN).map(({ name }) => name),
  };
}

export const tableReader = (context: ReaderContext): FormatReader => ({ open: (sample) => openTable(context, sample) });
