import { round } from './round';

/** Makes a function of an expression that `analyseExpression` has accepted. Data reaches it only as arguments. */
export function compileExpression(source: string, parameters: readonly string[]): (...values: unknown[]) => unknown {
  return new Function('round', `"use strict"; return (${parameters.join(', ')}) => (\n${source}\n);`)(round);
}
