import type { AnyNode } from 'acorn';
import { classifyNumber, isPlainNumber } from '../../common/decimal';
import { literalText } from './syntax';
import { isTimeLiteral } from './times';
import { type ColumnRef, type Comparison, compareNode, isEquality, literalNode, type Node } from './tree';
import type { Typer } from './typer';

const MIRRORED: Partial<Record<Comparison, Comparison>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** Each side of a comparison is read as what the other side is. */
export function typeComparison(typer: Typer, operator: Comparison, left: AnyNode, right: AnyNode): Node {
  const natures = [left, right].map((side) => typer.natures.of(side));
  if (natures.includes('arithmetic') || natures.includes('measure')) {
    const want = isEquality(operator) ? 'equatable' : 'number';
    const [a, b] = [left, right].map((side, i) => typer.type(side, natures[i] === 'text' ? 'value' : want));
    return compareNode(operator, a, b);
  }
  const [first, second] = [typer.columnOf(left), typer.columnOf(right)];
  if (first && second) return { kind: 'compare cells', type: 'boolean', operator, left: first, right: second };
  if (first) return compareCellWith(typer, operator, first, right);
  if (second) return compareCellWith(typer, MIRRORED[operator] ?? operator, second, left);
  return compareNode(operator, typer.type(left, 'operand'), typer.type(right, 'operand'));
}

function compareCellWith(typer: Typer, operator: Comparison, column: ColumnRef, source: AnyNode): Node {
  const nature = typer.natures.of(source);
  const text = literalText(source);
  const other = text === undefined ? typer.type(source, 'operand') : literalNode(text);
  if (nature === 'null') return compareNode(operator, typer.cell(column, 'text'), other);
  if (nature === 'boolean') return compareNode(operator, typer.cell(column, 'boolean'), other);
  if (text === undefined) return { kind: 'compare cell', type: 'boolean', operator, column, other };
  if (!isEquality(operator) && isTimeLiteral(text, typer.times))
    return { kind: 'compare time', type: 'boolean', operator, column, time: text };
  // JavaScript compares a number with "5" as numbers. But "007" is a name, and === asks for the very text.
  const isNumeric = isEquality(operator)
    ? operator.length === 2 && isPlainNumber(text)
    : classifyNumber(text) === 'number';
  return compareNode(operator, typer.cell(column, isNumeric ? 'operand' : 'text'), other);
}
