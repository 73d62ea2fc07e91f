import { isAmong, matchName } from '../../../common/names';
import type { Field } from '../../../kernel/batch';
import { keyEnds } from '../../../kernel/json-extractor';
import { bindColumns } from '../../formats/bind-columns';
import type { ArrowType } from './arrow';

/** A column, or a member of a struct. */
export interface SchemaNode {
  /** The names that lead to it. */
  steps: string[];
  path: string;
  type: ArrowType;
}

/** Where a file has the fields of a job. */
export interface Binding {
  direct: { field: Field; node: SchemaNode }[];
  /** Whole records, and paths into lists and maps. They are found in the records' JSON, as they would be in JSONL. */
  throughJson: Field[];
  lacking: Field[];
  /** What has to be decoded for them. */
  used: SchemaNode[];
  leaves: SchemaNode[];
}

const hasMembers = ({ format, children }: ArrowType): boolean => format === '+s' && children.length > 0;

function nodesIn(struct: ArrowType, above: string[]): SchemaNode[] {
  return struct.children.flatMap((type) => {
    const steps = [...above, type.name];
    return [{ steps, path: steps.join('.'), type }, ...(hasMembers(type) ? nodesIn(type, steps) : [])];
  });
}

/** With `mayLack`, a column that the file does not have is null. */
export function bindSchema(schema: ArrowType, fields: readonly Field[], file: string, mayLack: boolean): Binding {
  const all = nodesIn(schema, []);
  const leaves = all.filter(({ type }) => !hasMembers(type));
  // A column's own name wins over a path, as in JSON.
  const ownNames = new Set(schema.children.map(({ name }) => name));
  const nodes = [...leaves, ...all.filter(({ type }) => hasMembers(type))].filter(
    ({ steps, path }) => steps.length === 1 || !ownNames.has(path),
  );
  const paths = nodes.map(({ path }) => path);
  const binding: Binding = { direct: [], throughJson: [], lacking: [], used: [], leaves };
  for (const field of fields) {
    field.onHeader?.([...new Set(leaves.map(({ path }) => path))]);
    const holders = field.role === 'column' ? holdersOf(field.name, nodes, paths) : leaves;
    if (field.role !== 'column' || holders.length > 0) {
      binding.throughJson.push(field);
      binding.used = binding.used.concat(holders);
      continue;
    }
    const node = nodes[bindColumns([{ ...field, onHeader: undefined }], paths, file, mayLack)[0]];
    if (node) {
      binding.direct.push({ field, node });
      binding.used.push(node);
    } else binding.lacking.push(field);
  }
  return binding;
}

/** The lists and maps that a name leads into, unless it is a column's own. */
function holdersOf(name: string, nodes: SchemaNode[], paths: string[]): SchemaNode[] {
  if (isAmong(name, paths)) return [];
  const starts = keyEnds(name).flatMap((end) => matchName(name.slice(0, end), paths));
  return starts.map((index) => nodes[index]).filter(({ type }) => type.format.startsWith('+') && !hasMembers(type));
}
