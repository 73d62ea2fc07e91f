// Compiles the common parts of a typed tree to loops in the kernel. The loops decide only ordinary rows. They leave any
// other undecided, and JavaScript then evaluates it, so that every rule for odd cells is written once.

import { STRING } from '../../common/cell-kinds';
import { isAsciiText } from '../../common/text';
import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { CELL_BYTES, HELD, PLAIN, PRESENT } from '../../kernel/layout';
import { Region } from '../../kernel/region';
import { TIME_FIELDS } from '../../kernel/time-layout';
import {
  AND,
  CEILING,
  ENDS_WITH,
  EQUAL,
  FLOOR,
  GREATER,
  GREATEST,
  INCLUDES,
  LEAST,
  LESS,
  MAGNITUDE,
  NOT_FIRST,
  OR,
  REMAINDER,
  SQUARE_ROOT,
  STARTS_WITH,
  TRUNCATE,
  UNORDERED,
} from '../../kernel/vector-ops';
import { ExactVector } from './exact-vector';
import { type Loop, literalOf, NoLoop, needed, OPERATORS, placesOf, type VectorSource, vectorLoop } from './loops';
import { normalised } from './readings';
import { TimeVector } from './time-vector';
import { timeToolsOf } from './times';
import { isExactArithmetic, planDecimals } from './to-decimals';
import { type ColumnRef, isEquality, literalNode, type Node, type NodeOf, notesOneNull, OUTCOMES } from './tree';

export type VectorPlan = (rows: number, undecided: number) => { type: 'numbers' | 'truths' | 'cells'; address: number };

/** Doubles whose statuses say which of them are only near their numbers. */
type NearNumbers = { statuses: { address: number } };

/** Each loop has a vector of its own, so a larger expression stays in JavaScript. */
const MAX_LOOPS = 400;
const WORD_LIMIT = 2 ** 31 - 1;
const MATH_OF_ONE: Record<string, number> = {
  floor: FLOOR,
  ceil: CEILING,
  trunc: TRUNCATE,
  abs: MAGNITUDE,
  sqrt: SQUARE_ROOT,
};
const MATH_OF_TWO: Record<string, number> = { min: LEAST, max: GREATEST };
const SEARCH_OPS: Record<string, number> = { startsWith: STARTS_WITH, endsWith: ENDS_WITH, includes: INCLUDES };

const isNullLiteral = (node: Node): boolean => node.kind === 'literal' && (node.value ?? null) === null;

const giving =
  (type: ReturnType<VectorPlan>['type'], run: Loop): VectorPlan =>
  (rows, odd) => ({ type, address: run(rows, odd) });

/** Gives nothing where the expression has to stay in JavaScript. A condition gives truths. */
export function planVectors(tree: Node, isCondition: boolean, source: VectorSource): VectorPlan | undefined {
  const planner = new Planner(source);
  try {
    if (isCondition) return giving('truths', planner.truths(tree));
    if (tree.kind === 'cell') return undefined;
    if (givesText(tree)) return giving('cells', planner.text(tree));
    if (!isExactArithmetic(tree)) return giving('numbers', planner.numbers(tree, { mayBeNull: true }));
    const vector = planner.exact(tree);
    return (rows, odd) => vector.results(rows, odd);
  } catch (error) {
    if (error instanceof NoLoop) return undefined;
    throw error;
  }
}

function givesText(node: Node): boolean {
  if (node.kind === 'choice') return givesText(node.ifTrue) || givesText(node.ifFalse);
  return node.type === 'text' || (node.kind === 'text member' && node.name === 'slice');
}

class Planner {
  private loops = 0;
  /** The operands of exact arithmetic, which doubles and long decimals share. */
  private readonly operands = new Map<Node, Loop>();

  constructor(private readonly source: VectorSource) {}

  /** With `isNear`, a cell's nearest double will do. `mayBeNull` is for results, where null does not count as 0. */
  numbers(node: Node, { isNear = false, mayBeNull = false } = {}): Loop {
    if (!isExactArithmetic(node)) return this.doubles(node, isNear, mayBeNull);
    const vector = this.exact(node);
    return (rows, odd) => vector.numbers(rows, odd, isNear);
  }

  exact(node: Node): ExactVector {
    return new ExactVector(
      this.doubles(node),
      planDecimals(node, this.source, (operand) => this.operand(operand)),
    );
  }

  private operand(node: Node): Loop {
    const loop = this.operands.get(node) ?? this.doubles(node);
    this.operands.set(node, loop);
    return loop;
  }

  private doubles(node: Node, isNear = false, mayBeNull = false): Loop {
    switch (node.kind) {
      case 'literal': {
        const value = mayBeNull && isNullLiteral(node) ? Number.NaN : node.value;
        const constant = needed(typeof value === 'number' && Math.abs(value) !== Infinity && value);
        return this.loop(8, (rows, out) => new Float64Array(heap.buffer, out, rows).fill(constant));
      }
      case 'cell': {
        if (node.reading === 'operand' || node.reading === 'value') return this.column(node.column, HELD | PLAIN);
        needed(node.type !== 'any');
        return this.column(node.column, isNear || node.type === 'double' ? PRESENT : HELD);
      }
      case 'arithmetic': {
        const op = needed(node.type !== 'any' && OPERATORS[node.operator]);
        const isExact = node.type !== 'double' && op !== REMAINDER;
        const [left, right] = [node.left, node.right].map((side) =>
          isExact ? this.operand(side) : this.numbers(side, { isNear: true }),
        );
        const compute = isExact ? kernel.computeExactly : kernel.computeInDoubles;
        return this.binary(notesOneNull(node) ? doubtingOneNull(compute) : compute, op, left, right);
      }
      case 'difference': {
        const [later, earlier] = node.sides.map((side) => (side.kind === 'cell' ? this.times(side.column) : undefined));
        const numbers = this.numbers(
          needed(node.sides.every((side) => side.kind === 'cell' || side.type !== 'text') && node.numbers),
        );
        if (!later || !earlier) return numbers;
        const seconds = this.loop(8, (rows, out, odd) =>
          kernel.subtractTimes(later.run(rows, odd), earlier.run(rows, odd), rows, out, odd),
        );
        return (rows, odd) => (later.isLikely(rows) ? seconds : numbers)(rows, odd);
      }
      case 'math': {
        const table = [undefined, MATH_OF_ONE, MATH_OF_TWO][node.operands.length] ?? {};
        const op = needed(Object.hasOwn(table, node.name) && table[node.name]);
        const [first, second] = node.operands.map((operand) => this.numbers(operand, { isNear: true }));
        return this.binary(kernel.computeInDoubles, op, first, second);
      }
      case 'round': {
        const [values, power] = [this.operand(node.operands[0]), Number(`1e${placesOf(node)}`)];
        return this.loop(8, (rows, out, odd) => kernel.roundNumbers(values(rows, odd), power, rows, out, odd));
      }
      case 'choice':
        return this.choice(8, kernel.chooseNumbers, node, (branch) => this.numbers(branch, { mayBeNull }));
      case 'text member': {
        const text = this.text(needed(node.name === 'length' && !node.operands && node.text));
        return this.loop(8, (rows, out, odd) => kernel.measureText(text(rows, odd), rows, out, odd));
      }
      default:
        throw new NoLoop();
    }
  }

  truths(node: Node): Loop {
    switch (node.kind) {
      case 'cell':
        return this.booleans(
          needed((node.reading === 'boolean' || node.reading === 'condition') && node.column),
          false,
        );
      case 'not':
        return this.combine(NOT_FIRST, this.truths(node.operand));
      case 'logic':
        return this.combine(node.operator === '&&' ? AND : OR, this.truths(node.left), this.truths(node.right));
      case 'compare':
        return this.comparison(node);
      case 'compare cells': {
        // Two nulls are equal, which NaNs are not.
        needed(!isEquality(node.operator) && !timeToolsOf(this.source.rules).readsNumbers);
        const [left, right] = [node.left, node.right].map((column) => this.column(column, HELD | PLAIN));
        const numbers = this.compareNumbers(OUTCOMES[node.operator], left, right);
        const [first, second] = [node.left, node.right].map((column) => this.times(column));
        const times = this.loop(1, (rows, out, odd) =>
          kernel.compareTimes(
            OUTCOMES[node.operator],
            first.run(rows, odd),
            second.run(rows, odd),
            TIME_FIELDS * 8,
            rows,
            out,
          ),
        );
        return (rows, odd) => (first.isLikely(rows) ? times : numbers)(rows, odd);
      }
      case 'compare time': {
        const times = this.times(node.column);
        const bound = needed(times.boundOf(node.time));
        return this.loop(1, (rows, out, odd) =>
          kernel.compareTimes(
            OUTCOMES[node.operator],
            times.run(rows, odd, bound.isOwnClock),
            bound.address,
            0,
            rows,
            out,
          ),
        );
      }
      case 'text member':
        if (Object.hasOwn(SEARCH_OPS, node.name)) return this.search(node);
    }
    return this.compareNumbers(LESS | GREATER, this.numbers(node), this.numbers(literalNode(0)));
  }

  text(node: Node, isNormal = false): Loop {
    switch (node.kind) {
      case 'cell':
        needed(node.reading === 'text' || node.reading === 'normal text');
        return this.cells(node.column, isNormal || node.reading === 'normal text');
      case 'literal': {
        const text = needed(typeof node.value === 'string' && isAsciiText(node.value) && node.value);
        const [address, length] = keepText(text);
        const cells = new Cells();
        return (rows) => {
          cells.reserve(rows).fill(rows, STRING, address, address + length);
          return cells.address;
        };
      }
      case 'choice':
        return this.choice(CELL_BYTES, kernel.chooseCells, node, (branch) =>
          this.text(needed(branch.kind !== 'cell' && branch)),
        );
      case 'text member': {
        const bounds = needed(node.name === 'slice' && node.operands).map(literalOf) as number[];
        needed(bounds.every((bound) => Number.isInteger(bound) && Math.abs(bound) < WORD_LIMIT));
        const [text, [from = 0, to = WORD_LIMIT]] = [this.text(node.text), bounds];
        return this.loop(CELL_BYTES, (rows, out, odd) => kernel.sliceText(text(rows, odd), from, to, rows, out, odd));
      }
      default:
        throw new NoLoop();
    }
  }

  private comparison({ operator, left, right }: NodeOf<'compare'>): Loop {
    const other = literalOf(right);
    const outcomes = OUTCOMES[operator];
    if (typeof other === 'boolean') {
      needed(isEquality(operator));
      const truths = this.booleans(needed(left.kind === 'cell' && left.reading === 'boolean' && left.column), !other);
      return other === (outcomes === EQUAL) ? truths : this.combine(NOT_FIRST, truths);
    }
    if (typeof other !== 'string' && !isNullLiteral(right)) return this.compareNumberNodes(outcomes, left, right);

    // In `row`, a null is the empty text.
    if (left.kind === 'cell' && left.column.source === 'row') needed(isEquality(operator) && !!other);
    if (typeof other !== 'string') {
      needed(isEquality(operator) && (operator.length === 2 || other === undefined));
      return this.compareText(outcomes === EQUAL ? UNORDERED : LESS | EQUAL | GREATER, this.text(left), '');
    }
    // Bytes order as JavaScript's text does only against ASCII.
    const text = normalised(other, this.source.rules) as string;
    needed(isEquality(operator) ? !/\p{Surrogate}/u.test(text) : isAsciiText(text));
    return this.compareText(outcomes, this.text(left, true), text);
  }

  private compareNumberNodes(outcomes: number, ...sides: Node[]): Loop {
    // Otherwise both sides might be null, and so equal.
    needed(sides.some(({ type }) => type === 'exact' || type === 'double'));
    const near: NearNumbers[] = [];
    const [left, right] = sides.map((side): Loop => {
      if (side.kind === 'cell' && side.type === 'exact') near.push(needed(this.source.numbers(side.column)));
      if (!isExactArithmetic(side)) return this.numbers(side, { isNear: side.kind === 'cell' });
      const vector = this.exact(side);
      near.push(vector);
      return (rows, odd) => vector.numbers(rows, odd, true);
    });
    return this.compareNumbers(outcomes, left, right, near);
  }

  private compareNumbers(outcomes: number, left: Loop, right: Loop, near: NearNumbers[] = []): Loop {
    return this.loop(1, (rows, out, odd) => {
      const [a, b] = [left(rows, odd), right(rows, odd)];
      kernel.compareNumbers(outcomes, a, b, rows, out);
      for (const { statuses } of near)
        if (!kernel.allHave(statuses.address, HELD, rows)) kernel.doubtTies(a, b, statuses.address, rows, odd);
    });
  }

  private compareText(outcomes: number, cells: Loop, text: string): Loop {
    const [address, length] = keepText(text);
    return this.loop(1, (rows, out, odd) =>
      kernel.compareText(outcomes, cells(rows, odd), address, length, rows, out, odd),
    );
  }

  private search({ name, text, operands = [] }: NodeOf<'text member'>): Loop {
    const needle = normalised(literalOf(operands[0]), this.source.rules);
    const [address, length] = keepText(
      needed(operands.length === 1 && typeof needle === 'string' && !/\p{Surrogate}/u.test(needle) && needle),
    );
    const cells = this.text(text);
    return this.loop(1, (rows, out, odd) =>
      kernel.searchText(SEARCH_OPS[name], cells(rows, odd), address, length, rows, out, odd),
    );
  }

  private column(column: ColumnRef, bits: number): Loop {
    const numbers = needed(this.source.numbers(column));
    const { doubles, statuses } = numbers;
    const load = this.loop(8, (rows, out, odd) =>
      kernel.loadNumbers(doubles.address, statuses.address, bits, rows, out, odd),
    );
    return (rows, odd) => {
      numbers.parse(this.source.batch);
      return kernel.allHave(statuses.address, bits | HELD, rows) ? doubles.address : load(rows, odd);
    };
  }

  private times(column: ColumnRef): TimeVector {
    return new TimeVector(needed(column.source !== 'row' && this.source.cells(column, false)), this.source.rules);
  }

  private cells(column: ColumnRef, isNormal: boolean): Loop {
    const cells = needed(this.source.cells(column, isNormal));
    return () => cells().address;
  }

  private booleans(column: ColumnRef, nullTruth: boolean): Loop {
    const cells = this.cells(column, false);
    return this.loop(1, (rows, out, odd) => kernel.loadBooleans(cells(rows, odd), Number(nullTruth), rows, out, odd));
  }

  private combine(table: number, left: Loop, right?: Loop): Loop {
    return this.loop(1, (rows, out, odd) => {
      const first = left(rows, odd);
      kernel.combineTruths(table, first, right?.(rows, odd) ?? first, rows, out);
    });
  }

  private binary(compute: typeof kernel.computeExactly, op: number, left: Loop, right?: Loop): Loop {
    return this.loop(8, (rows, out, odd) => {
      const first = left(rows, odd);
      compute(op, first, right?.(rows, odd) ?? first, rows, out, odd);
    });
  }

  private choice(
    bytes: number,
    choose: typeof kernel.chooseCells,
    node: NodeOf<'choice'>,
    plan: (branch: Node) => Loop,
  ): Loop {
    const [test, ifTrue, ifFalse] = [this.truths(node.test), plan(node.ifTrue), plan(node.ifFalse)];
    return this.loop(bytes, (rows, out, odd) =>
      choose(test(rows, odd), ifTrue(rows, odd), ifFalse(rows, odd), rows, out),
    );
  }

  private loop(bytesPerRow: number, fill: (rows: number, out: number, undecided: number) => void): Loop {
    needed(++this.loops <= MAX_LOOPS);
    return vectorLoop(bytesPerRow, fill);
  }
}

/** Leaves the first row with just one null to JavaScript, which gives the note. */
const doubtingOneNull =
  (compute: typeof kernel.computeExactly): typeof kernel.computeExactly =>
  (op, left, right, rows, out, odd) => {
    compute(op, left, right, rows, out, odd);
    kernel.doubtFirstLoneNull(left, right, rows, odd);
  };

/** Puts a literal in kernel memory for the life of the thread. */
function keepText(text: string): [address: number, length: number] {
  const bytes = Buffer.from(text);
  return [new Region().copy(bytes), bytes.length];
}
