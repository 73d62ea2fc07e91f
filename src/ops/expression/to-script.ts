// Compiles a typed tree to a JavaScript function of the row. Data reaches it only through the readers that it calls.

import { messageOf } from '../../common/errors';
import { TOPIC } from '../../common/notes';
import { printable, quoted } from '../../common/text';
import { cellComparer, cellsComparer, valueComparer } from './comparisons';
import { isExact, minus, narrowed, plus, remainder, roundExactly, times, WideNumber, withAllDigits } from './exact';
import { SEARCHES } from './nature';
import {
  asBoolean,
  normalised,
  numberOfValue,
  type Operand,
  type ReadingContext,
  type RowReader,
  readerOf,
  variableFor,
} from './readings';
import { splitIndex } from './split-index';
import { dateReader, timeComparer, timeSubtracter } from './times';
import { type ColumnRef, literalNode, mayBeWide, type Node, type NodeOf, notesOneNull } from './tree';
import { callAsUser, joinWatch, unwatched } from './watch';

export interface Binder extends ReadingContext {
  /** With `forNumbers`, the operand is only ever read as a number. */
  operand(column: ColumnRef, forNumbers?: boolean): Operand;
}

const ROW = '$$row';
/** Holds a value between its test and its use, with nothing evaluated in between. */
const HELD_VALUE = '$$held';
/** How V8 shows a call of a bound function in its messages. */
const BOUND_CALL = /\$\$(\d+)(?:\(\.\.\.\))?/g;
type Operation = (a: unknown, b: unknown) => unknown;

const NATIVE_SUMS: Record<string, Operation> = {
  '+': (a, b) => (a as number) + (b as number),
  '-': (a, b) => (a as number) - (b as number),
};
const EXACT_ARITHMETIC: Record<string, Operation> = { '+': plus, '-': minus, '*': times, '%': remainder };

export class Script {
  private readonly bound: { value: unknown; label: string }[] = [];
  private readonly code: string;
  /** Whether it can reach a built-in that reads something other than its arguments. */
  private mayReachOut = false;
  private compiled: RowReader | undefined;

  constructor(
    tree: Node,
    private readonly binder: Binder,
  ) {
    this.code = this.emit(tree);
  }

  /** Compiled on first use, so that merging saved state never runs any code. */
  get evaluate(): RowReader {
    this.compiled ??= this.compile();
    return this.compiled;
  }

  private compile(): RowReader {
    const names = this.bound.map((_, i) => `$$${i}`);
    const isWatched = this.mayReachOut && joinWatch();
    const run = new Function(...names, `"use strict"; let ${HELD_VALUE}; return (${ROW}) => (\n${this.code}\n);`)(
      ...this.bound.map(({ value }) => (isWatched ? unwatched(value as () => unknown) : value)),
    ) as RowReader;
    return isWatched ? (row) => callAsUser(run, row) : run;
  }

  /** The message of something that `evaluate` threw, in the user's own names. */
  describe(error: unknown): string {
    return messageOf(error).replace(BOUND_CALL, (call, index) => this.bound[index]?.label ?? call);
  }

  private call(value: unknown, label: string, ...parameters: string[]): string {
    const known = this.bound.findIndex((entry) => entry.value === value);
    return `$$${known < 0 ? this.bound.push({ value, label }) - 1 : known}(${parameters.join(', ')})`;
  }

  /** Code whose value JavaScript's own operators and functions can take. */
  private native(node: Node, keepsDigits = false): string {
    if (node.kind === 'literal' && typeof node.value === 'number') return this.emit(node);
    // A wrapper would cut an optional chain in two.
    if (!mayBeWide(node) || node.kind === 'text member') return this.emit(node);
    return this.call(keepsDigits ? withAllDigits : narrowed, 'the result', this.emit(node));
  }

  private emit(node: Node): string {
    const { binder } = this;
    this.mayReachOut ||= node.kind === 'script' || (node.kind === 'math' && node.name === 'random');
    switch (node.kind) {
      case 'literal': {
        const { value } = node;
        if (value instanceof WideNumber) return this.call(() => value, String(value));
        return typeof value === 'string' ? JSON.stringify(value) : `(${value})`;
      }
      case 'cell': {
        const { column, reading } = node;
        const operand = binder.operand(column, node.type === 'exact' || node.type === 'double');
        return this.call(readerOf(operand, reading, binder), column.name, ROW);
      }
      case 'number of':
        return this.call(numberOfValue(node.label, node.reading, binder), node.label, ROW, this.emit(node.operand));
      case 'arithmetic':
        return this.arithmetic(node);
      case 'difference': {
        const subtract = timeSubtracter(node.sides.map(nameOf), binder.rules);
        return `(${this.call(subtract, 'the result', ...node.sides.map((side) => this.emit(side)))} ?? ${this.emit(node.numbers)})`;
      }
      case 'date': {
        const date = this.call(dateReader(nameOf(node.text), binder), 'the date', this.native(node.text));
        return node.givesNumber ? `${date}.getTime()` : date;
      }
      case 'math':
        return `Math.${node.name}(${node.operands.map((operand) => this.native(operand))})`;
      case 'round':
        return this.call(roundExactly, 'round(...)', ...node.operands.map((operand) => this.emit(operand)));
      case 'compare': {
        const compare = valueComparer(node.operator, binder.rules);
        return this.call(compare, 'the comparison', this.emit(node.left), this.emit(node.right));
      }
      case 'compare cell': {
        const compare = cellComparer(node.operator, binder.operand(node.column), binder);
        return this.call(compare, 'the comparison', ROW, this.emit(node.other));
      }
      case 'compare cells': {
        const columns = [node.left, node.right];
        const operands = columns.map((column) => binder.operand(column));
        const areText = columns.map(({ source }) => source === 'row');
        return this.call(cellsComparer(node.operator, operands, areText, binder), 'the comparison', ROW);
      }
      case 'compare time':
        return this.call(
          timeComparer(node.operator, binder.operand(node.column), node.time, binder),
          'the comparison',
          ROW,
        );
      case 'not':
        return `(!${this.emit(node.operand)})`;
      case 'logic':
        return `(${this.emit(node.left)} ${node.operator} ${this.emit(node.right)})`;
      case 'choice': {
        const [ifTrue, ifFalse] = [node.ifTrue, node.ifFalse].map((branch) =>
          mayBeWide(node) ? this.emit(branch) : this.native(branch),
        );
        return `(${this.emit(node.test)} ? ${ifTrue} : ${ifFalse})`;
      }
      case 'fallback': {
        const holds = this.call(asBoolean, 'the condition', `${HELD_VALUE} = ${this.emit(node.left)}`);
        return `(${node.operator === '&&' ? '!' : ''}${holds} ? ${HELD_VALUE} : ${this.emit(node.right)})`;
      }
      case 'text member':
        return this.textMember(node);
      case 'part':
        return this.call(partReader(node, binder), `a part of ${node.column.name}`, ROW);
      case 'script':
        return node.parts
          .map((part) => (typeof part === 'string' ? part : this.native(part, node.keepsDigits)))
          .join('');
    }
  }

  private arithmetic(node: NodeOf<'arithmetic'>): string {
    const { operator, left, right } = node;
    const isExact = mayBeWide(node) || operator === '%';
    const [a, b] = [left, right].map((side) => (isExact ? this.emit(side) : this.native(side)));
    if (notesOneNull(node)) {
      const compute = isExact ? EXACT_ARITHMETIC[operator] : NATIVE_SUMS[operator];
      return this.call(notingOneNull(compute, node, this.binder), 'the result', ROW, a, b);
    }
    if (!isExact) return `(${a} ${operator} ${b})`;
    const result = this.call(EXACT_ARITHMETIC[operator], 'the result', a, b);
    return mayBeWide(node) ? result : this.call(narrowed, 'the result', result);
  }

  private textMember({ text, name, isOptional, operands }: NodeOf<'text member'>): string {
    let object = this.native(text);
    if (text.kind === 'cell' && !isOptional)
      object = this.call(present(text.column.name, name), text.column.name, object);
    const parameters = operands?.map((operand) =>
      operand.kind === 'literal' && SEARCHES.has(name)
        ? this.emit(literalNode(normalised(operand.value, this.binder.rules) as typeof operand.value))
        : this.native(operand),
    );
    return `${object}${isOptional ? '?.' : '.'}${name}${parameters ? `(${parameters})` : ''}`;
  }
}

const nameOf = (node: Node): string => (node.kind === 'cell' ? node.column.name : 'the expression');

/** A spreadsheet takes an empty cell in a sum for 0, so a null result comes as a surprise. */
function notingOneNull(compute: Operation, { operator, left, right }: NodeOf<'arithmetic'>, binder: Binder) {
  const isNull = (value: unknown): boolean => value === undefined || Number.isNaN(value);
  return (row: number, a: unknown, b: unknown): unknown => {
    const [side, other] = isNull(a) ? [left, b] : [right, a];
    if (isNull(a) !== isNull(b) && side.kind === 'cell' && isExact(other)) {
      const { name } = side.column;
      const advice = printable(`(${variableFor(name)} ?? 0)`);
      binder.note(
        row,
        TOPIC.oneNullSide,
        `${quoted(name)} is null, and so is the result of ${operator}; to count a null as 0, write ${advice}`,
      );
    }
    return compute(a, b);
  };
}

function partReader({ column, separator, index }: NodeOf<'part'>, binder: Binder): RowReader {
  const [read, check] = [readerOf(binder.operand(column), 'text', binder), present(column.name, 'split')];
  return (row) => {
    const text = check(read(row));
    if (typeof text !== 'string') throw new Error(`${column.name} is not text, so it has no split`);
    return splitIndex(text, separator, index);
  };
}

/** Makes a function that refuses a null, since JavaScript's own message would not say whose it is. */
const present =
  (column: string, member: string) =>
  (value: unknown): unknown => {
    if (value !== undefined) return value;
    throw new Error(`${column} is null, so it has no ${member}; write ?.${member} to let nulls through`);
  };
