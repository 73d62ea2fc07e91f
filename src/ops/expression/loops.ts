// What the planners of the kernel's loops share.

import type { Batch } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { Region } from '../../kernel/region';
import { ADD, DIVIDE, MULTIPLY, REMAINDER, SUBTRACT } from '../../kernel/vector-ops';
import type { Numbers } from '../values/numbers/numbers';
import type { CellRules } from '../values/rules';
import type { ColumnRef, Node, NodeOf } from './tree';

/** The columns of the batch at hand. A column that has no such vector gives nothing. */
export interface VectorSource {
  rules: CellRules;
  batch: Batch;
  numbers(column: ColumnRef): Numbers | undefined;
  cells(column: ColumnRef, isNormal: boolean): (() => Cells) | undefined;
}

/** Fills a vector for so many rows, and gives its address. It marks in `undecided` the rows that it cannot give. */
export type Loop = (rows: number, undecided: number) => number;

const MAX_ROUNDED_PLACES = 14;
export const OPERATORS: Record<string, number> = {
  '+': ADD,
  '-': SUBTRACT,
  '*': MULTIPLY,
  '/': DIVIDE,
  '%': REMAINDER,
};

/** Thrown from any depth where some node has no loop. */
export class NoLoop extends Error {}

export function needed<T>(value: T | undefined | false): T {
  if (value === undefined || value === false) throw new NoLoop();
  return value;
}

export const literalOf = (node: Node | undefined): unknown => (node?.kind === 'literal' ? node.value : Number.NaN);

export function placesOf({ operands }: NodeOf<'round'>): number {
  const places = operands.length === 1 ? 0 : literalOf(operands[1]);
  needed(Number.isInteger(places) && Number(places) >= 0 && Number(places) <= MAX_ROUNDED_PLACES);
  return Number(places);
}

export function vectorLoop(bytesPerRow: number, fill: (rows: number, out: number, undecided: number) => void): Loop {
  const vector = new Region();
  return (rows, undecided) => {
    fill(rows, vector.reserve(rows * bytesPerRow), undecided);
    return vector.address;
  };
}
