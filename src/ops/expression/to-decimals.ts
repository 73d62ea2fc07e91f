// Compiles exact arithmetic to the kernel's loops over long decimals.

import { kernel } from '../../kernel/instance';
import { HELD, LONG_DECIMAL_BYTES, PLAIN, PRESENT } from '../../kernel/layout';
import { type Loop, needed, OPERATORS, placesOf, type VectorSource, vectorLoop } from './loops';
import { type Node, type NodeOf, notesOneNull } from './tree';

export function isExactArithmetic(node: Node): boolean {
  if (node.kind === 'round') return isExactArithmetic(node.operands[0]);
  return node.kind === 'arithmetic' && node.type !== 'double' && ['+', '-', '*'].includes(node.operator);
}

/** Each operation works in the vector of its first operand. `doubles` plans an operand that is neither a cell nor exact arithmetic. */
export function planDecimals(node: Node, source: VectorSource, doubles: (operand: Node) => Loop): Loop {
  if (node.kind === 'cell') {
    const numbers = needed(source.numbers(node.column));
    const bits = node.reading === 'value' ? HELD | PLAIN : node.reading === 'operand' ? PLAIN : PRESENT;
    return vectorLoop(LONG_DECIMAL_BYTES, (rows, out, odd) => {
      numbers.parse(source.batch);
      kernel.loadDecimals(numbers.fixed.address, numbers.statuses.address, bits, rows, out, odd);
    });
  }
  if (!isExactArithmetic(node)) {
    const values = doubles(node);
    return vectorLoop(LONG_DECIMAL_BYTES, (rows, out, odd) =>
      kernel.decimalsOfDoubles(values(rows, odd), rows, out, odd),
    );
  }
  const [first, second] = (
    node.kind === 'arithmetic' ? [node.left, node.right] : (node as NodeOf<'round'>).operands.slice(0, 1)
  ).map((side) => planDecimals(side, source, doubles));
  return (rows, odd) => {
    const decimals = first(rows, odd);
    if (node.kind === 'arithmetic')
      kernel.computeDecimals(OPERATORS[node.operator], decimals, second(rows, odd), notesOneNull(node), rows, odd);
    else kernel.roundDecimals(decimals, placesOf(node as NodeOf<'round'>), rows, odd);
    return decimals;
  };
}
