import { Chalk } from 'chalk';
import stringWidth from 'string-width';
import { CUT_MARK } from '../../common/cut';
import { counted, quoted } from '../../common/text';
import { STYLES, type Style } from './aligned-styles';
import { BarScale, blockOf } from './bars';
import { ColumnLayout, type Placed } from './column-layout';
import { type Fit, fitTable, type TablePart, wholeTable } from './fit';

export interface AlignedCell {
  text: string;
  numeric: boolean;
  /** In place of the text, for a cell too long to hold or to align. Each piece is escaped by itself. */
  pieces?(): Iterable<string>;
}

export interface AlignOptions {
  /** The columns that make each row's bar, and what to call all columns in its key. */
  barColumns?: number[];
  names?: string[];
  color: boolean;
  /** Whether the last row holds totals, whose bar would dwarf the rest. */
  totals?: boolean;
  /** Without it nothing is cut. */
  fit?: Fit;
}

/** Stands in a line for a cell that comes in pieces. No escaped text holds it. */
const PIECES_MARK = '\0';
/** More than the longest emoji needs for each cell that it fills. */
const MAX_CHARS_IN_A_CELL = 8;

/**
 * Lays rows out in columns, a line or a piece of a long one at a time. It reads `allRows` to measure and again to
 * print, and holds none. It returns the words for what it cut, if it cut anything.
 */
export function* alignRows(
  styleName: 'table' | 'markdown',
  header: string[] | undefined,
  allRows: () => Iterable<AlignedCell[]>,
  options: AlignOptions,
): Generator<string, string | undefined> {
  const { fit, barColumns = [], names = [] } = options;
  const [barColumn] = barColumns;
  const style = STYLES[styleName];
  const paint = new Chalk({ level: options.color && styleName === 'table' ? 1 : 0 });
  const rows = fit ? () => cellStarts(allRows(), fit.width * MAX_CHARS_IN_A_CELL) : allRows;
  const titles = header?.map(style.escape) ?? [];
  const { columns, scale, groupRows } = measure(style, titles, rows(), options);
  if (columns.length === 0) return undefined;

  const colors = [paint.cyan, paint.yellow, paint.magenta, paint.green, paint.blue, paint.red];
  const colorOf = (layer: number) => colors[layer % colors.length] ?? paint.dim;
  let cutCells = 0;
  function shown(layout: ColumnLayout, text: string, numeric: boolean): string {
    const start = layout.shown(text, numeric);
    if (start !== text) cutCells++;
    return start;
  }

  function* linesOf({ columns, barWidth, leftOutFrom }: TablePart): Iterable<string> {
    if (barWidth > 0) scale.narrowTo(barWidth);
    const alone = (text: string): Placed => ({ before: 0, text, after: 0 });
    const more = leftOutFrom === undefined ? [] : [alone(paint.dim(CUT_MARK))];
    const line = (cells: Placed[], bar: Placed = { before: 0, text: '', after: barWidth }): string =>
      style.line([...cells, ...(barWidth > 0 ? [bar] : []), ...more]);
    const rule = (width: number, isNumeric = false): Placed => alone(paint.dim(style.rule(width, isNumeric)));
    const ruleLine = line(
      columns.map(({ layout }) => rule(layout.width, layout.isNumeric)),
      styleName === 'markdown' && barWidth > 0 ? rule(barWidth) : undefined,
    );

    function barOf(numbers: string[]): Placed | undefined {
      if (numbers.length > 1) {
        const { indent, layers } = scale.stack(numbers);
        const text = layers.map(({ layer, blocks }) => colorOf(layer)(blocks)).join('');
        return {
          before: indent,
          text,
          after: barWidth - indent - layers.reduce((cells, { blocks }) => cells + blocks.length, 0),
        };
      }
      if (!numbers[0]) return undefined;
      const { indent, blocks, negative } = scale.draw(numbers[0]);
      const text = (negative ? paint.red : paint.cyan)(blocks);
      return { before: indent, text, after: barWidth - indent - blocks.length };
    }

    if (header) {
      const placed = columns.map(({ index, layout }) => layout.placeTitle(shown(layout, titles[index], false)));
      yield line(placed.map((title) => ({ ...title, text: paint.bold(title.text) })));
      yield ruleLine;
    }
    let rowsPrinted = 0;
    for (const row of rows()) {
      const isTotals = rowsPrinted++ === groupRows;
      if (isTotals && groupRows > 0 && styleName === 'table') yield ruleLine;
      const cells = columns.map(({ index, layout }) => {
        const cell = row[index];
        if (cell.pieces) return alone(PIECES_MARK);
        return layout.place(shown(layout, textOf(cell, style), cell.numeric), cell.numeric);
      });
      const text = line(cells, isTotals ? undefined : barOf(barNumbersOf(row, options)));
      if (row.some(({ pieces }) => pieces)) yield* withPieces(text, row, style);
      else yield text;
    }
  }

  const hasBars = barColumn !== undefined && scale.width > 0;
  const bar = hasBars ? { column: barColumn, width: Math.max(scale.width, style.minWidth) } : undefined;
  const table = { columns, rowCount: groupRows, bar };
  const parts = fit ? fitTable(table, fit) : [wholeTable(table)];
  for (const part of parts) {
    if (part !== parts[0]) yield '\n';
    yield* linesOf(part);
  }
  if (barColumns.length > 1 && parts.some(({ barWidth }) => barWidth > 0)) {
    const entries = barColumns.map(
      (column, layer) => `${colorOf(layer)(blockOf(layer))} ${style.escape(names[column])}`,
    );
    yield `\n${wrapEntries(entries, fit?.width).join('\n')}\n`;
  }
  const [{ leftOutFrom = columns.length }] = parts;
  return wordsForCuts(cutCells, columns.length - leftOutFrom, header?.[leftOutFrom]);
}

function wrapEntries(entries: string[], width = Infinity): string[] {
  const lines: string[] = [];
  for (const entry of entries) {
    const longer = `${lines.at(-1)}  ${entry}`;
    if (lines.length > 0 && stringWidth(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(entry);
  }
  return lines;
}

function wordsForCuts(cells: number, columns: number, firstLeftOut: string | undefined): string | undefined {
  const from = firstLeftOut === undefined ? '' : ` from ${quoted(firstLeftOut)} on`;
  const cuts = [
    cells > 0 && `cut ${counted(cells, 'cell')} short`,
    columns > 0 && `left out ${counted(columns, 'column')}${from}`,
  ];
  return cuts.filter(Boolean).join(' and ') || undefined;
}

/** Keeps only the start of a long text, which is still more than a line could show. */
function* cellStarts(rows: Iterable<AlignedCell[]>, length: number): Iterable<AlignedCell[]> {
  function startOf(cell: AlignedCell): AlignedCell {
    if (cell.numeric) return cell;
    let text = '';
    for (const piece of cell.pieces?.() ?? [cell.text]) {
      text += piece;
      if (text.length > length) return { text: text.slice(0, length) + CUT_MARK, numeric: false };
    }
    return { text, numeric: false };
  }
  for (const row of rows) yield row.map(startOf);
}

function* withPieces(line: string, row: AlignedCell[], style: Style): Iterable<string> {
  const [first, ...others] = line.split(PIECES_MARK);
  yield first;
  for (const [i, pieces] of row.flatMap((cell) => cell.pieces ?? []).entries()) {
    for (const piece of pieces()) yield style.escape(piece);
    yield others[i];
  }
}

const textOf = ({ text, numeric }: AlignedCell, style: Style): string => (numeric ? text : style.escape(text));

/** Empty for a cell that holds no number. */
const barNumbersOf = (row: AlignedCell[], { barColumns = [] }: AlignOptions): string[] =>
  barColumns.map((column) => (row[column]?.numeric ? row[column].text : ''));

function measure(style: Style, titles: string[], rows: Iterable<AlignedCell[]>, options: AlignOptions) {
  const newColumn = () => new ColumnLayout(style.minWidth, options.fit !== undefined);
  const columns = titles.map((title) => {
    const column = newColumn();
    column.measureTitle(title);
    return column;
  });
  const scale = new BarScale();
  let count = 0;
  // Each number joins the scale one row late, once it is known not to be the total.
  let waiting: string[] = [];
  for (const row of rows) {
    row.forEach((cell, i) => {
      columns[i] ??= newColumn();
      if (cell.pieces) columns[i].noteLongText();
      else columns[i].measure(textOf(cell, style), cell.numeric);
    });
    scale.include(waiting);
    waiting = barNumbersOf(row, options);
    count++;
  }
  if (!options.totals) scale.include(waiting);
  return { columns, scale, groupRows: options.totals ? count - 1 : count };
}
