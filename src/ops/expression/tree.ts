// An expression in which every cell has been given the reading that its use wants.
import { EQUAL, GREATER, LESS, UNORDERED } from '../../kernel/vector-ops';
import { type Exact, isExact } from './exact';

/** A column as an expression names it: a variable, `row["x"]`, or that same cell of the input under `--null`. */
export interface ColumnRef {
  name: string;
  source: 'variable' | 'row' | 'input';
}

/**
 * - `value`: a number if it is spelt plainly and a double holds it, parsed JSON, undefined for null, or else text.
 * - `operand`: the same, but a plain number is exact however long it is.
 * - `number`, `double`: as `--sum` reads it; exact, or the nearest double. NaN stands for null.
 * - `equatable`: like `number`, but `5m` is text, since it may well be a name.
 * - `text`, `normal text`: as it is spelt, or in Unicode NFC. JSON lists and objects stay what they are.
 * - `boolean`: like `value`, but `true` and `false` are booleans.
 * - `condition`: the same, for a cell that is a test by itself.
 */
export type Reading = 'value' | 'operand' | NumberReading | 'text' | 'normal text' | 'boolean' | 'condition';
export type NumberReading = 'number' | 'double' | 'equatable';

/** What a node gives. Only `exact` and `mixed` may give a WideNumber, which JavaScript's own operators must not meet. */
export type Type = 'exact' | 'double' | 'text' | 'boolean' | 'mixed' | 'any';

export type Comparison = '<' | '<=' | '>' | '>=' | '==' | '!=' | '===' | '!==';
export type Search = 'startsWith' | 'endsWith' | 'includes';

export type Node = { type: Type } & (
  | { kind: 'literal'; value: Exact | string | boolean | null | undefined }
  | { kind: 'cell'; column: ColumnRef; reading: Reading }
  /** A value from inside JSON or a list of cells, such as `geo.lat`, read as a cell would be. */
  | { kind: 'number of'; operand: Node; label: string; reading: NumberReading }
  /** A `+` of type `mixed` or `any` adds or joins, by what it meets. */
  | { kind: 'arithmetic'; operator: string; left: Node; right: Node }
  /** The seconds between its `sides` if they are times, and else the difference of the `numbers`. */
  | { kind: 'difference'; sides: [Node, Node]; numbers: Node }
  /** `new Date(text)` or `Date.parse(text)`, under `--date-format`. */
  | { kind: 'date'; text: Node; givesNumber: boolean }
  | { kind: 'math'; name: string; operands: Node[] }
  | { kind: 'round'; operands: Node[] }
  | { kind: 'compare'; operator: Comparison; left: Node; right: Node }
  /** The other side, once its value is known, decides how the cell is read. */
  | { kind: 'compare cell'; operator: Comparison; column: ColumnRef; other: Node }
  | { kind: 'compare cells'; operator: Comparison; left: ColumnRef; right: ColumnRef }
  | { kind: 'compare time'; operator: Comparison; column: ColumnRef; time: string }
  | { kind: 'not'; operand: Node }
  | { kind: 'logic'; operator: '&&' | '||'; left: Node; right: Node }
  | { kind: 'choice'; test: Node; ifTrue: Node; ifFalse: Node }
  /** `a || b` or `a && b` for its value, where `a` may be the text `false`. */
  | { kind: 'fallback'; operator: '&&' | '||'; left: Node; right: Node }
  /** `text.member`, or a call of it. */
  | { kind: 'text member'; text: Node; name: string; isOptional: boolean; operands?: Node[] }
  /** `cell.split(separator)[index]`, which need not make the other parts. */
  | { kind: 'part'; column: ColumnRef; separator: string; index: number }
  /** Anything else stays the JavaScript that it is. With `keepsDigits`, a long number enters it as text. */
  | { kind: 'script'; parts: (string | Node)[]; keepsDigits?: boolean }
);

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

export const mayBeWide = ({ type }: Node): boolean => type === 'exact' || type === 'mixed';
export const isEquality = (operator: Comparison): boolean => operator[0] === '=' || operator[0] === '!';

/** The outcomes for which each comparison holds. */
export const OUTCOMES: Record<Comparison, number> = {
  '<': LESS,
  '<=': LESS | EQUAL,
  '>': GREATER,
  '>=': GREATER | EQUAL,
  '==': EQUAL,
  '===': EQUAL,
  '!=': LESS | GREATER | UNORDERED,
  '!==': LESS | GREATER | UNORDERED,
};

export function literalNode(value: NodeOf<'literal'>['value']): Node {
  const type = isExact(value)
    ? 'exact'
    : typeof value === 'string'
      ? 'text'
      : typeof value === 'boolean'
        ? 'boolean'
        : 'any';
  return { kind: 'literal', type, value };
}

export const compareNode = (operator: Comparison, left: Node, right: Node): Node => ({
  kind: 'compare',
  type: 'boolean',
  operator,
  left,
  right,
});

/** Whether a sum or a difference gets a note where just one side is null. Beside a literal that is no surprise. */
export const notesOneNull = ({ operator, left, right }: NodeOf<'arithmetic'>): boolean =>
  (operator === '+' || operator === '-') &&
  [left, right].some(({ kind }) => kind === 'cell') &&
  [left, right].every(({ kind }) => kind !== 'literal');
