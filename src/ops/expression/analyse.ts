import type { AnyNode, MemberExpression } from 'acorn';
import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import { hasMember, isStandardGlobal } from './globals';
import { parseExpression } from './parse';
import { type FreeName, findFreeNames, isSameNode, isTarget } from './scopes';

export interface ExpressionUses {
  /** Free variables, in the order first seen. */
  variables: string[];
  /** Names read as `row["x"]` or `row.x`. */
  rowNames: string[];
  /** Whether `row` is used in some other way. */
  wholeRow: boolean;
}

const CONSTANTS = new Set(['undefined', 'NaN', 'Infinity']);
/** Strict mode allows these as variables, but not as the parameters that would carry their values. */
const UNBINDABLE = new Set(['arguments', 'eval']);

export const isExpression = (source: string): boolean => !('fault' in parseExpression(source));

/** Finds what an expression reads, so that only those columns need become JavaScript values. */
export function analyseExpression(source: string, flag: string): ExpressionUses {
  const refuse = (fault: string): Error => usageError(`${flag} ${quoted(source)}: ${fault}`);
  const tree = parseExpression(source);
  if ('fault' in tree) throw refuse(`not a JavaScript expression: ${tree.fault}`);

  const variables = new Set<string>();
  const rowNames = new Set<string>();
  let wholeRow = false;
  for (const use of findFreeNames(tree)) {
    const { name } = use.node;
    const access = memberAccessOf(use);
    if (use.isTarget || (access && isTarget(access, use.parents.slice(1)))) {
      throw refuse(`this assigns to ${name}; compare with ===`);
    }
    if (UNBINDABLE.has(name)) throw refuse(`JavaScript reserves the name ${name}; write row["${name}"]`);
    if (name === 'row') {
      const member = access && !isCalled({ node: access, parents: use.parents.slice(1) }) ? nameOf(access) : undefined;
      if (member === undefined) wholeRow = true;
      else rowNames.add(member);
    } else if (!isBuiltIn(use)) {
      variables.add(name);
    }
  }
  return { variables: [...variables], rowNames: [...rowNames], wholeRow };
}

/** Tells `Date.parse(x)` from `Date.slice(0, 4)`, where `Date` can only be a column. */
function isBuiltIn(use: FreeName): boolean {
  const { name } = use.node;
  if (CONSTANTS.has(name)) return true;
  if (name === 'round') return isCalled(use);
  if (!isStandardGlobal(name)) return false;
  const access = memberAccessOf(use);
  if (access) return hasMember(name, nameOf(access) ?? '');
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

/** The member's name, where it is known without running anything. */
function nameOf({ computed, property }: MemberExpression): string | undefined {
  if (!computed) return property.type === 'Identifier' ? property.name : undefined;
  if (property.type === 'Literal') return String(property.value);
  if (property.type === 'TemplateLiteral' && property.expressions.length === 0) {
    return property.quasis[0].value.cooked ?? undefined;
  }
  return undefined;
}
