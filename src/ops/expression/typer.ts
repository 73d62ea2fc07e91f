// Turns JavaScript's tree into a typed one. Each node tells its parts what it wants of them.

import type { AnyNode, BinaryExpression, Literal, LogicalExpression, UnaryExpression } from 'acorn';
import { classifyNumber } from '../../common/decimal';
import type { TimeOptions } from '../values/times/moment';
import type { Analysis } from './analyse';
import { type Exact, parseExact, times } from './exact';
import { ARITHMETIC, Natures } from './nature';
import { SOURCE_OFFSET } from './parse';
import { childrenOf, unwrapped } from './syntax';
import {
  type ColumnRef,
  type Comparison,
  compareNode,
  literalNode,
  mayBeWide,
  type Node,
  type NodeOf,
  type NumberReading,
  OUTCOMES,
  type Reading,
  type Type,
} from './tree';
import { typeCall, typeDate, typeMember, typeMembership } from './type-call';
import { typeComparison } from './type-comparison';

/** An `addend` is a value that goes into something which takes only numbers, so a `+` in it adds. */
export type Want = Exclude<Reading, 'boolean'> | 'addend';

const EXACT_OPERATORS = ['+', '-', '*'];
const TYPE_OF_READING: Record<Reading, Type> = {
  value: 'any',
  operand: 'mixed',
  number: 'exact',
  equatable: 'exact',
  double: 'double',
  text: 'any',
  'normal text': 'any',
  boolean: 'any',
  condition: 'any',
};

const wantsNumber = (want: Want): want is NumberReading =>
  want === 'number' || want === 'double' || want === 'equatable';

export class Typer {
  readonly natures: Natures;
  /** The variables that are read as numbers. */
  readonly numericNames = new Set<string>();

  /** `isDouble` says which variables come from a division or the like, and so are not exact. */
  constructor(
    readonly analysis: Analysis,
    private readonly isDouble: (name: string) => boolean = () => false,
    readonly times: TimeOptions = {},
  ) {
    this.natures = new Natures(analysis);
  }

  columnOf(node: AnyNode): ColumnRef | undefined {
    return this.analysis.columns.get(unwrapped(node));
  }

  type(node: AnyNode, want: Want): Node {
    const column = this.analysis.columns.get(node);
    if (column) return this.cell(column, want);
    if (wantsNumber(want) && this.natures.of(node) === 'path') {
      const [operand, label] = [this.type(node, 'value'), this.sourceOf(node.start, node.end)];
      return { kind: 'number of', type: TYPE_OF_READING[want], operand, label, reading: want };
    }
    switch (node.type) {
      case 'ParenthesizedExpression': {
        const inner = this.type(node.expression, want);
        return inner.kind === 'script' ? { ...inner, parts: ['(', ...inner.parts, ')'] } : inner;
      }
      case 'ChainExpression':
        return this.type(node.expression, want);
      case 'Literal':
        return this.literal(node);
      case 'Identifier':
        return this.natures.of(node) === 'null' ? literalNode(undefined) : this.script(node);
      case 'UnaryExpression':
        return this.unary(node);
      case 'BinaryExpression':
        return this.binary(node, want);
      case 'LogicalExpression':
        return this.logical(node, want);
      case 'ConditionalExpression':
        return this.choice(this.type(node.test, 'condition'), node.consequent, node.alternate, want);
      case 'MemberExpression':
        return typeMember(this, node);
      case 'CallExpression':
        return typeDate(this, node) ?? typeMembership(this, node) ?? typeCall(this, node, want);
      case 'NewExpression':
        return typeDate(this, node) ?? this.script(node);
      case 'TemplateLiteral':
        if (node.expressions.length === 0) return this.script(node);
        return { ...this.script(node, 'operand'), type: 'text', keepsDigits: true };
      default:
        return this.script(node);
    }
  }

  cell(column: ColumnRef, want: Want | 'boolean'): Node {
    const isVariable = column.source === 'variable';
    if (isVariable && (want === 'addend' || wantsNumber(want as Want))) this.numericNames.add(column.name);
    let reading: Reading = want === 'addend' ? 'value' : want;
    if (wantsNumber(reading as Want)) {
      if (isVariable && this.isDouble(column.name)) reading = 'double';
      const source = isVariable ? 'variable' : 'input';
      return { kind: 'cell', type: TYPE_OF_READING[reading], column: { ...column, source }, reading };
    }
    if (!isVariable && (reading === 'boolean' || reading === 'condition' || reading === 'operand')) reading = 'value';
    return { kind: 'cell', type: TYPE_OF_READING[reading], column, reading };
  }

  /** Keeps a node's source, with its parts typed. `typed` has those that want something of their own. */
  script(node: AnyNode, want: Want = 'value', typed = new Map<AnyNode, Node>()): NodeOf<'script'> {
    const parts: (string | Node)[] = [];
    let at = node.start;
    if (node.type === 'Property' && node.shorthand && this.analysis.columns.has(node.value))
      return { kind: 'script', type: 'any', parts: [`${this.sourceOf(at, node.end)}: `, this.type(node.value, want)] };
    for (const child of node.type === 'Property' && node.shorthand ? [node.value] : childrenOf(node)) {
      const isTest = 'test' in node && node.test === child && node.type !== 'SwitchCase';
      // A key such as `0.10` or a directive is no expression, whatever it looks like.
      const typeChild = (): Node =>
        child.type === 'Literal' ? this.script(child) : this.type(child, isTest ? 'condition' : want);
      parts.push(this.sourceOf(at, child.start), typed.get(child) ?? typeChild());
      at = child.end;
    }
    return { kind: 'script', type: 'any', parts: [...parts, this.sourceOf(at, node.end)] };
  }

  private sourceOf(start: number, end: number): string {
    return this.analysis.source.slice(start - SOURCE_OFFSET, end - SOURCE_OFFSET);
  }

  private literal(node: Literal): Node {
    if (node.regex || node.bigint) return this.script(node);
    const digits = node.raw?.replaceAll('_', '') ?? '';
    const isDecimal = typeof node.value === 'number' && classifyNumber(digits) === 'number';
    return literalNode(isDecimal ? parseExact(digits) : (node.value as string | number | boolean | null));
  }

  private unary(node: UnaryExpression): Node {
    const { operator, argument } = node;
    if (operator === '!') return { kind: 'not', type: 'boolean', operand: this.type(argument, 'condition') };
    if (operator !== '-' && operator !== '+') return this.script(node, operator === '~' ? 'double' : 'value');
    const operand = this.type(argument, 'number');
    if (operand.type !== 'exact' && operand.type !== 'double')
      return { kind: 'script', type: 'any', parts: [`(${operator} `, operand, ')'] };
    const sign = operator === '-' ? -1 : 1;
    if (operand.kind === 'literal') return literalNode(times(operand.value, sign) as Exact);
    return { kind: 'arithmetic', type: operand.type, operator: '*', left: operand, right: literalNode(sign) };
  }

  private binary(node: BinaryExpression, want: Want): Node {
    const { operator } = node;
    if (operator in OUTCOMES) return typeComparison(this, operator as Comparison, node.left, node.right);
    if (operator !== '+' && !ARITHMETIC.has(operator)) return this.script(node);
    const nature = this.natures.of(node);
    const adds = nature === 'arithmetic' || (nature === 'open' && (want === 'addend' || wantsNumber(want)));
    const mayBeExact = EXACT_OPERATORS.includes(operator) || operator === '%';
    const [left, right] = [node.left, node.right].map((side) =>
      this.type(side, nature === 'text' ? 'value' : !adds ? 'operand' : mayBeExact ? 'number' : 'double'),
    );
    if (!adds) {
      const isInexact = (side: Node, source: AnyNode): boolean =>
        !mayBeWide(side) && this.natures.of(source) !== 'path';
      const isNative = nature !== 'text' && (isInexact(left, node.left) || isInexact(right, node.right));
      return { kind: 'arithmetic', type: isNative ? 'any' : 'mixed', operator, left, right };
    }
    // Any other number that meets a cell counts as its shortest decimal, as it would from a --let of its own.
    const isExactBeside = (side: Node, other: Node): boolean =>
      (mayBeWide(side) && !isRemainder(side)) || (side.type === 'any' && mayBeWide(other) && other.kind !== 'literal');
    const isSmallRemainder =
      operator === '%' && right.kind === 'literal' && Math.abs(Number(right.value)) <= Number.MAX_SAFE_INTEGER;
    const isExact = mayBeExact && !isSmallRemainder && isExactBeside(left, right) && isExactBeside(right, left);
    const numbers: Node = { kind: 'arithmetic', type: isExact ? 'exact' : 'double', operator, left, right };
    const sides = [node.left, node.right];
    if (operator !== '-' || !sides.every((side) => this.mayBeTime(side))) return numbers;
    const [later, earlier] = sides.map((side) => this.type(side, this.columnOf(side) ? 'text' : 'value'));
    return { kind: 'difference', type: isExact ? 'exact' : 'mixed', sides: [later, earlier], numbers };
  }

  /** A side that holds a difference itself is ruled out, since each is typed twice. */
  private mayBeTime(side: AnyNode): boolean {
    const subtracts = (node: AnyNode): boolean =>
      (node.type === 'BinaryExpression' && node.operator === '-') || childrenOf(node).some(subtracts);
    const column = this.columnOf(side);
    if (column) return column.source !== 'variable' || !this.isDouble(column.name);
    return ['path', 'text', 'open', 'unknown'].includes(this.natures.of(side)) && !subtracts(side);
  }

  private logical(node: LogicalExpression, want: Want): Node {
    const { operator, left, right } = node;
    const column = this.columnOf(left);
    if (operator === '??') {
      if (left.type === 'LogicalExpression') {
        // `a ?? b ?? c` gives what `a ?? (b ?? c)` does, in which each cell is tested by itself.
        const rest = { ...node, start: left.right.start, left: left.right };
        return this.logical({ ...node, left: left.left, right: rest }, want);
      }
      if (!column)
        return this.script(node, want === 'condition' ? want : 'value', new Map([[right, this.type(right, want)]]));
      const isThere = compareNode('!=', this.cell(column, 'text'), literalNode(null));
      return this.choice(isThere, left, right, want);
    }
    if (want === 'condition' || this.natures.of(node) === 'boolean') {
      const [first, second] = [left, right].map((side) => this.type(side, 'condition'));
      const type = first.type === 'boolean' && second.type === 'boolean' ? 'boolean' : 'mixed';
      return { kind: 'logic', type, operator, left: first, right: second };
    }
    if (column) {
      const test = this.cell(column, 'boolean');
      return operator === '||' ? this.choice(test, left, right, want) : this.choice(test, right, left, want);
    }
    const kind = this.natures.of(left) === 'open' ? 'fallback' : 'logic';
    return { kind, type: 'mixed', operator, left: this.type(left, want), right: this.type(right, want) };
  }

  private choice(test: Node, first: AnyNode, second: AnyNode, want: Want): Node {
    const [ifTrue, ifFalse] = [first, second].map((branch) => this.type(branch, want));
    const types = [ifTrue.type, ifFalse.type];
    let type: Type = types[0] === types[1] ? types[0] : 'mixed';
    if (types.includes('double') && types.includes('exact')) type = 'double';
    return { kind: 'choice', type, test, ifTrue, ifFalse };
  }
}

/** A remainder of fractions is in floating point, so arithmetic on any remainder is too. */
const isRemainder = (node: Node): boolean => node.kind === 'arithmetic' && node.operator === '%';
