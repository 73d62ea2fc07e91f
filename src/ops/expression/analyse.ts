import type { AnyNode, Expression, MemberExpression } from 'acorn';
import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import { hasMember, isStandardGlobal } from './globals';
import { parseExpression } from './parse';
import { type FreeName, findFreeNames, isSameNode, isTarget } from './scopes';
import { childrenOf, memberName } from './syntax';
import type { ColumnRef } from './tree';

/** An expression's tree, and what the names in it stand for. */
export interface Analysis {
  source: string;
  tree: Expression;
  /** The nodes that name a column: `cost`, `$["Unit price"]` and `row["Unit price"]`, in source order. */
  columns: Map<AnyNode, ColumnRef>;
  /** The names that stand for JavaScript's own values, or for `round`. */
  builtIns: Set<AnyNode>;
  /** Whether `row` is used as an object. It is then a variable like any other. */
  wholeRow: boolean;
}

const CONSTANTS = new Set(['undefined', 'NaN', 'Infinity']);
/** Strict mode allows these as variables, but not as the parameters that would carry their values. */
const UNBINDABLE = new Set(['arguments', 'eval']);

export const isExpression = (source: string): boolean => !('fault' in parseExpression(source));

/** Finds what an expression reads, so that only those columns need become JavaScript values. */
export function analyseExpression(source: string, flag: string): Analysis {
  const refuse = (fault: string): Error => usageError(`${flag} ${quoted(source)}: ${fault}`);
  const tree = parseExpression(source);
  if ('fault' in tree) throw refuse(`not a JavaScript expression: ${tree.fault}`);

  const uses = findFreeNames(tree);
  const wholeRow = uses.some((use) => use.node.name === 'row' && namedMember(use) === undefined);
  const analysis: Analysis = { source, tree, columns: new Map(), builtIns: new Set(), wholeRow };
  for (const use of uses) {
    const { name } = use.node;
    const access = memberAccessOf(use);
    if (use.isTarget || (access && isTarget(access, use.parents.slice(1)))) {
      throw refuse(`this assigns to ${name}; compare with ===`);
    }
    if (UNBINDABLE.has(name)) throw refuse(`JavaScript reserves the name ${name}; write row["${name}"]`);
    const member = namedMember(use);
    if (access && member !== undefined && name === 'row' && !wholeRow)
      analysis.columns.set(access, { name: member, source: 'row' });
    else if (access?.computed && member !== undefined && name === '$')
      analysis.columns.set(access, { name: member, source: 'variable' });
    else if (isBuiltIn(use)) analysis.builtIns.add(use.node);
    else analysis.columns.set(use.node, { name, source: 'variable' });
  }
  return analysis;
}

/** The member that is read from a name, as `b` is in `a.b` but not in `a.b()` or `a[b]`. */
function namedMember(use: FreeName): string | undefined {
  const access = memberAccessOf(use);
  return access && !isCalled({ node: access, parents: use.parents.slice(1) }) ? memberName(access) : undefined;
}

/** Tells `Date.parse(x)` from `Date.slice(0, 4)`, where `Date` can only be a column. */
function isBuiltIn(use: FreeName): boolean {
  const { name } = use.node;
  if (CONSTANTS.has(name)) return true;
  if (name === 'round') return isCalled(use);
  if (!isStandardGlobal(name)) return false;
  const access = memberAccessOf(use);
  if (access) return hasMember(name, memberName(access) ?? '');
  const [parent] = use.parents;
  const isClassTested =
    parent?.type === 'BinaryExpression' && parent.operator === 'instanceof' && isSameNode(parent.right, use.node);
  return isClassTested || isCalled(use);
}

function isCalled({ node, parents: [parent] }: { node: AnyNode; parents: AnyNode[] }): boolean {
  return (parent?.type === 'CallExpression' || parent?.type === 'NewExpression') && isSameNode(parent.callee, node);
}

function memberAccessOf({ node, parents: [parent] }: FreeName): MemberExpression | undefined {
  return parent?.type === 'MemberExpression' && isSameNode(parent.object, node) ? parent : undefined;
}

/** Makes one column of each `customers.region` whose first part names a table. */
export function qualifyNames({ tree, columns }: Analysis, stems: readonly string[]): void {
  function visit(node: AnyNode, isCalled: boolean): void {
    const stem = node.type === 'MemberExpression' && !isCalled ? columns.get(node.object) : undefined;
    const member = node.type === 'MemberExpression' && memberName(node);
    if (stem?.source === 'variable' && stems.includes(stem.name) && member) {
      columns.delete(node.object);
      columns.set(node, { name: `${stem.name}.${member}`, source: 'variable' });
    } else for (const child of childrenOf(node)) visit(child, node.type === 'CallExpression' && child === node.callee);
  }
  if (stems.length > 0) visit(tree, false);
}
