import { JSON_TEXT } from '../../../common/cell-kinds';
import type { Field } from '../../../kernel/batch';
import { cellToJson } from '../whole-row';

/** Fills a field that stands for the whole of each delimited row, as JSON. */
export function fillWholeRows(
  field: Field,
  textsOf: (row: number) => string[],
  rows: number,
  header: readonly string[],
  nulls: readonly string[],
): void {
  // A column with no name of its own goes by its position, so that no cell is lost.
  const seen = new Set<string>();
  const keys = header.map((name) =>
    name === '' || seen.has(name) || !seen.add(name) ? undefined : JSON.stringify(name),
  );
  const member = (text: string, column: number): string =>
    `${keys[column] ?? `"col${column + 1}"`}:${cellToJson(text, field.role, nulls)}`;
  for (let row = 0; row < rows; row++) {
    const texts = textsOf(row);
    while (texts.length < header.length) texts.push('');
    if (header.length > 0) texts.length = header.length;
    field.cells.setText(
      row,
      JSON_TEXT,
      field.role === 'cells' ? JSON.stringify(texts) : `{${texts.map(member).join(',')}}`,
    );
  }
}
