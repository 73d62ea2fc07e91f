import { round } from './round';
import { SPLIT_INDEX, splitIndex, withQuickSplits } from './split-index';

/** Makes a function of an expression that `analyseExpression` has accepted. Data reaches it only as arguments. */
export function compileExpression(source: string, parameters: readonly string[]): (...values: unknown[]) => unknown {
  return new Function(
    'round',
    SPLIT_INDEX,
    `"use strict"; return (${parameters.join(', ')}) => (\n${withQuickSplits(source)}\n);`,
  )(round, splitIndex);
}
