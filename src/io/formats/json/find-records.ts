// What to read where a file is one JSON object, and --records does not say.

import { TOPIC } from '../../../common/notes';
import { shellWord } from '../../../common/shell';
import { quoted } from '../../../common/text';
import { heap, kernel } from '../../../kernel/instance';
import type { JsonColumns } from '../../../kernel/json-columns';
import { BlockError } from '../block';
import type { OpeningNote, ReaderContext, Sample } from '../format';
import { DEFAULT_MAX_RECORD } from '../options';
import { JsonDocumentReader } from './document';
import { openWithColumns } from './open-columns';
import { afterSpace, LONGEST_TOKEN, withEndMark } from './tokens';

const [OPEN_OBJECT, OPEN_ARRAY, QUOTE, COMMA] = Buffer.from('{[",');
const MAX_DEPTH = 8;
/** An object with more arrays than this is a map, and no wrapper. */
const MAX_ARRAYS = 100;

interface Span {
  start: number;
  end: number;
}

interface NestedArray extends Span {
  path: string;
}

/** The object that is all of a file, if there is one. */
export function soleObject(
  { start, end, isWhole }: Sample,
  maxRecord = DEFAULT_MAX_RECORD,
): Span | 'unsure' | undefined {
  return withEndMark(end, () => {
    const at = afterSpace(start);
    if (heap[at] !== OPEN_OBJECT) return undefined;
    const close = kernel.skipJsonValue(at);
    if (!close) return !isWhole && kernel.jsonFaultAt.value + LONGEST_TOKEN >= end ? 'unsure' : undefined;
    if (afterSpace(close) < end) return undefined;
    if (isWhole) return { start: at, end: close };
    return end - start <= maxRecord ? 'unsure' : undefined;
  });
}

/** Lists the arrays of records in a valid object, and in the objects inside it. */
function listArrays(open: number, parents: string[], arrays: NestedArray[]): NestedArray[] {
  for (let key = afterSpace(open + 1); heap[key] === QUOTE && arrays.length <= MAX_ARRAYS; ) {
    const keyEnd = kernel.skipJsonValue(key);
    const start = afterSpace(afterSpace(keyEnd) + 1);
    const end = kernel.skipJsonValue(start);
    const steps = (): string[] => [...parents, JSON.parse(heap.toString('utf8', key, keyEnd))];
    if (heap[start] === OPEN_OBJECT && parents.length < MAX_DEPTH) listArrays(start, steps(), arrays);
    else if (heap[start] === OPEN_ARRAY && [OPEN_OBJECT, OPEN_ARRAY].includes(heap[afterSpace(start + 1)]))
      arrays.push({ path: steps().join('.'), start, end });
    if (heap[afterSpace(end)] !== COMMA) break;
    key = afterSpace(afterSpace(end) + 1);
  }
  return arrays;
}

function holdsColumns({ start, end }: Span, columns: JsonColumns, { batch, fields }: ReaderContext): boolean {
  const sample = { start, end: Math.min(end, start + (1 << 16)), isWhole: false };
  const { reader } = openWithColumns(columns, sample, batch, () => new JsonDocumentReader(columns, 'whole'));
  let missing = fields.filter(({ role, optional }) => role === 'column' && !optional);
  for (let at = start; at < end && missing.length > 0; ) {
    batch.begin(at, at);
    at = reader.read({ start: at, end, limit: end, isLast: true }, batch).end;
    const found = batch.foundFields;
    missing = missing.filter(({ name, unless }) => !found.has(name) && !(unless && found.has(unless.name)));
  }
  return missing.length === 0;
}

const flagFor = ({ path }: NestedArray): string => `--records ${shellWord(path)}`;

/** Gives the path of the array to read in place of the object, if any, and what to tell the user. */
export function findRecords(
  object: Span,
  columns: JsonColumns,
  context: ReaderContext,
): { path?: string; notes: OpeningNote[] } {
  const note = (topic: string, text: string): OpeningNote[] => [{ topic, at: object.start, text }];
  const usesNoField = context.fields.length === 0;
  if (!usesNoField && holdsColumns(object, columns, context)) return { notes: [] };
  const arrays = listArrays(object.start, [], []);
  if (arrays.length === 0 || arrays.length > MAX_ARRAYS) return { notes: [] };
  if (usesNoField) return { notes: note(TOPIC.countedWrapper, arrays.slice(0, 3).map(flagFor).join(' or ')) };
  const [array, rival] = arrays.filter((candidate) => holdsColumns(candidate, columns, context));
  if (rival) {
    const both = `both ${quoted(array.path)} and ${quoted(rival.path)} have records with these columns`;
    throw new BlockError(object.start, `${both}; choose with ${flagFor(array)} or ${flagFor(rival)}`);
  }
  return array ? { path: array.path, notes: note(TOPIC.foundRecords, flagFor(array)) } : { notes: [] };
}
