// Members and calls, which show what their object or their arguments are.

import type { AnyNode, CallExpression, MemberExpression, NewExpression } from 'acorn';
import { isAsciiText } from '../../common/text';
import { SEARCHES, TEXT_MEMBERS } from './nature';
import { literalText, memberName, unwrapped } from './syntax';
import type { Node } from './tree';
import { compareNode } from './tree';
import type { Typer, Want } from './typer';

export function typeMember(typer: Typer, node: MemberExpression): Node {
  const name = memberName(node) ?? '';
  if (name === 'length') {
    const text = typer.type(node.object, typer.columnOf(node.object) ? 'text' : 'value');
    return { kind: 'text member', type: 'exact', text, name, isOptional: node.optional };
  }
  const part = /^\d{1,9}$/.test(name) && !node.optional && typePart(typer, node.object, Number(name));
  if (part) return part;
  const isIndex = /^\d+$/.test(name) && typer.columnOf(node.object);
  return typer.script(node, 'value', new Map(isIndex ? [[node.object, typer.type(node.object, 'text')]] : []));
}

function typePart(typer: Typer, call: AnyNode, index: number): Node | undefined {
  if (call.type !== 'CallExpression' || call.callee.type !== 'MemberExpression' || call.arguments.length !== 1) return;
  const { callee } = call;
  const [column, separator] = [typer.columnOf(callee.object), literalText(call.arguments[0])];
  const isSplit = memberName(callee) === 'split' && !callee.optional && !call.optional;
  return isSplit && column && separator ? { kind: 'part', type: 'any', column, separator, index } : undefined;
}

export function typeCall(typer: Typer, node: CallExpression, want: Want): Node {
  const { callee } = node;
  const typeArguments = (wanted: Want): Node[] => node.arguments.map((argument) => typer.type(argument, wanted));
  const builtIn = typer.natures.builtIn(callee);
  if (builtIn === 'round') return { kind: 'round', type: 'exact', operands: typeArguments('number') };
  if (builtIn === 'String' || builtIn === 'BigInt') return { ...typer.script(node, 'operand'), keepsDigits: true };
  if (callee.type !== 'MemberExpression' || node.optional) return typer.script(node);

  const name = memberName(callee) ?? '';
  if (typer.natures.builtIn(callee.object) === 'Math' && !callee.computed)
    return { kind: 'math', type: 'double', name, operands: typeArguments('double') };
  if (testsText(unwrapped(callee.object), name)) return typer.script(node, name === 'test' ? 'text' : 'normal text');
  if (!TEXT_MEMBERS.has(name)) return typer.script(node);

  const operands = typeArguments('value');
  const needle = SEARCHES.has(name) && node.arguments.length > 0 ? literalText(node.arguments[0]) : undefined;
  // Accents must match however they are stored. Text in ASCII has only one form.
  const isNormal = want === 'normal text' || (needle !== undefined && !isAsciiText(needle));
  const isRead = typer.columnOf(callee.object) || unwrapped(callee.object).type === 'CallExpression';
  const text = typer.type(callee.object, !isRead ? 'value' : isNormal ? 'normal text' : 'text');
  const type = SEARCHES.has(name) ? 'boolean' : 'any';
  return { kind: 'text member', type, text, name, isOptional: callee.optional, operands };
}

/** Whether a call is like `/^9/.test(zip)` or `["a", "b"].includes(zip)`. */
function testsText(object: AnyNode, method: string): boolean {
  if (method === 'test') return object.type === 'Literal' && object.regex !== undefined;
  const isText = (element: AnyNode | null): boolean => element !== null && literalText(element) !== undefined;
  return method === 'includes' && object.type === 'ArrayExpression' && object.elements.every(isText);
}

/** `new Date(text)` and `Date.parse(text)` know nothing of `--date-format`, so they are given its reader. */
export function typeDate(typer: Typer, node: CallExpression | NewExpression): Node | undefined {
  const { callee, arguments: given } = node;
  if (typer.times.dateFormat === undefined || given.length !== 1 || given[0].type === 'SpreadElement') return undefined;
  const givesNumber = node.type === 'CallExpression';
  const owner = callee.type === 'MemberExpression' && memberName(callee) === 'parse' ? callee.object : undefined;
  if (typer.natures.builtIn((givesNumber ? owner : callee) ?? node) !== 'Date') return undefined;
  return {
    kind: 'date',
    type: 'any',
    text: typer.type(given[0], typer.columnOf(given[0]) ? 'text' : 'value'),
    givesNumber,
  };
}

/** More tests than this take longer than JavaScript's own search. */
const MAX_LISTED = 32;

function listOf(typer: Typer, { callee }: CallExpression): AnyNode | undefined {
  if (callee.type !== 'MemberExpression') return undefined;
  const owner = unwrapped(callee.object);
  if (memberName(callee) === 'includes') return owner;
  const isSet = owner.type === 'NewExpression' && typer.natures.builtIn(owner.callee) === 'Set';
  return isSet && memberName(callee) === 'has' ? owner.arguments[0] : undefined;
}

/** `[1, 2].includes(cell)` and `new Set([1, 2]).has(cell)` are tests for equality, and as exact as those. */
export function typeMembership(typer: Typer, node: CallExpression): Node | undefined {
  const list = listOf(typer, node);
  const column = node.arguments.length === 1 ? typer.columnOf(node.arguments[0]) : undefined;
  if (!column || column.source === 'row' || list?.type !== 'ArrayExpression' || list.elements.length === 0)
    return undefined;
  const isLiteral = (element: AnyNode | null): boolean =>
    element?.type === 'Literal' || (element?.type === 'UnaryExpression' && isLiteral(element.argument));
  if (!list.elements.every(isLiteral)) return undefined;
  const members = list.elements.map((element) => typer.type(element as AnyNode, 'value'));
  if (!members.every(({ kind, type }) => kind === 'literal' && (type === 'exact' || type === 'text'))) return undefined;
  const isLong = (member: Node): boolean =>
    member.kind === 'literal' &&
    member.type === 'exact' &&
    Math.abs(Number(String(member.value))) > Number.MAX_SAFE_INTEGER;
  if (members.length > MAX_LISTED && !members.some(isLong)) return undefined;
  const anyOf = (some: Node[]): Node => {
    if (some.length === 1)
      return compareNode('===', typer.cell(column, some[0].type === 'text' ? 'text' : 'operand'), some[0]);
    const half = some.length >> 1;
    return {
      kind: 'logic',
      type: 'boolean',
      operator: '||',
      left: anyOf(some.slice(0, half)),
      right: anyOf(some.slice(half)),
    };
  };
  return anyOf(members);
}
