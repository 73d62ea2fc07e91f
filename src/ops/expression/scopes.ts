import type { AnyNode, Expression, Identifier, Pattern } from 'acorn';

/** A use of a name that the expression does not declare. */
export interface FreeName {
  node: Identifier;
  /** The nodes that enclose it, nearest first, without brackets. */
  parents: AnyNode[];
  /** Whether it stands where a value is stored, as `a` does in `[a] = b`. */
  isTarget: boolean;
}

const FUNCTION_SCOPES = /Function|^StaticBlock$/;
const BLOCK_SCOPES = /^(Block|For|ForIn|ForOf|Switch)Statement$|^StaticBlock$/;

/** Finds the free names of an expression, in source order. */
export function findFreeNames(tree: Expression): FreeName[] {
  const { fullAncestor } = require('acorn-walk') as typeof import('acorn-walk');
  const declared = new Map<AnyNode, string[]>();
  const uses: FreeName[] = [];

  fullAncestor(tree, (node, _state, ancestors) => {
    const parents = ancestors.slice(0, -1).reverse();
    for (const [scope, names] of declarationsOf(node, parents)) {
      declared.set(scope, [...(declared.get(scope) ?? []), ...names]);
    }
    if (node.type !== 'Identifier') return;
    const enclosing = parents.filter((parent) => parent.type !== 'ParenthesizedExpression');
    uses.push({ node, parents: enclosing, isTarget: isTarget(node, enclosing) });
  });

  // Declarations are hoisted, so no use can be judged until all are known.
  return uses
    .filter(({ node, parents }) => !parents.some((scope) => declared.get(scope)?.includes(node.name)))
    .sort((a, b) => a.node.start - b.node.start);
}

/** Whether `outer` is `inner`, but for brackets round it. */
export function isSameNode(outer: AnyNode | null | undefined, inner: AnyNode): boolean {
  return outer?.type === 'ParenthesizedExpression' ? isSameNode(outer.expression, inner) : outer === inner;
}

/** Whether the node, enclosed by `parents`, is assigned to. */
export function isTarget(node: AnyNode, [parent]: AnyNode[]): boolean {
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return isSameNode(parent.left, node);
    case 'ObjectPattern':
      return !parent.properties.some((entry) => entry.type === 'Property' && entry.computed && entry.key === node);
    case 'ArrayPattern':
    case 'RestElement':
    case 'UpdateExpression':
      return true;
    default:
      return false;
  }
}

function declarationsOf(node: AnyNode, parents: AnyNode[]): [scope: AnyNode, names: string[]][] {
  const nearest = (types: RegExp): AnyNode => parents.find((parent) => types.test(parent.type)) ?? node;
  switch (node.type) {
    case 'ArrowFunctionExpression':
      return [[node, node.params.flatMap(boundNames)]];
    case 'FunctionExpression':
      return [[node, ['arguments', ...[node.id, ...node.params].flatMap(boundNames)]]];
    case 'FunctionDeclaration':
      return [
        [node, ['arguments', ...node.params.flatMap(boundNames)]],
        [nearest(BLOCK_SCOPES), boundNames(node.id)],
      ];
    case 'ClassExpression':
      return [[node, boundNames(node.id)]];
    case 'ClassDeclaration':
      return [[nearest(BLOCK_SCOPES), boundNames(node.id)]];
    case 'CatchClause':
      return [[node, boundNames(node.param)]];
    case 'VariableDeclaration': {
      const names = node.declarations.flatMap(({ id }) => boundNames(id));
      return [[nearest(node.kind === 'var' ? FUNCTION_SCOPES : BLOCK_SCOPES), names]];
    }
    default:
      return [];
  }
}

function boundNames(pattern: Pattern | null | undefined): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundNames);
    case 'ObjectPattern':
      return pattern.properties.flatMap((entry) => boundNames(entry.type === 'Property' ? entry.value : entry));
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'RestElement':
      return boundNames(pattern.argument);
    default:
      return [];
  }
}
