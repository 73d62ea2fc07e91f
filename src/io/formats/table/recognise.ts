import type { Confidence, FileStart } from '../format';
import { headAt, isCodeFence, startsVerticalRecord } from './head';
import { isPsqlMessage } from './psql-messages';

export function recogniseTable({ text, lines }: FileStart): Confidence | undefined {
  const all = isPsqlMessage(lines[0] ?? '') ? text.split(/[\r\n]+/) : lines;
  const top = all.findIndex((line) => !isCodeFence(line) && !isPsqlMessage(line));
  if (top < 0) return undefined;
  const [first, ...others] = all.slice(top, top + 3);
  // The blank that starts psql's header has been trimmed. With one column, only the rule's length still shows it.
  const isPadded = others[0]?.length > first.length && first.endsWith(' ');
  return startsVerticalRecord(first) || headAt([isPadded ? ` ${first}` : first, ...others], 0) ? 'strong' : undefined;
}

export const mayStartTable = (line: string): boolean =>
  /\||^[ +`~]| {2}|\xe2[\x94\x95]/.test(line) || isPsqlMessage(line) || startsVerticalRecord(line);
