import { isPlainNumber } from '../../common/decimal';
import type { Field } from '../../kernel/batch';

/** A cell of text as JSON, within a field that stands for the whole row. Only the role `row` has types. */
export function cellToJson(text: string, role: Field['role'], nulls: readonly string[]): string {
  if (role !== 'row') return JSON.stringify(text);
  if (text === '' || nulls.includes(text)) return 'null';
  return isPlainNumber(text) ? text : JSON.stringify(text);
}
