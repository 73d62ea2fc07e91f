import { wrapped } from '../common/width';

const INDENT = '  ';
const GAP = 2;
/** A term that would take more of the width stands on a line of its own. */
const MAX_TERM_SHARE = 0.3;

export function paragraph(text: string, width: number, indent = ''): string {
  return wrapped(indent + text, width, indent).join('\n');
}

export const usageLine = (usage: string, width: number): string => wrapped(`Usage: ${usage}`, width, INDENT).join('\n');

export const termWidthOf = (terms: string[], width: number): number =>
  Math.max(0, ...terms.map(({ length }) => length).filter((length) => length <= width * MAX_TERM_SHARE));

export function item([term, text]: string[], termWidth: number, width: number): string {
  const margin = ' '.repeat(INDENT.length + termWidth + GAP);
  const body = paragraph(text, width, margin);
  if (term.length > termWidth) return `${paragraph(term, width, INDENT)}\n${body}`;
  return INDENT + term + body.slice(INDENT.length + term.length);
}

/** A command is continued with backslashes, between flags where it can be, so that it still runs when pasted. */
export function continued(command: string, width: number): string {
  const available = width - 2 * INDENT.length - ' \\'.length;
  const words = (text: string): string[] => text.match(/(?:'[^']*'|[^\s'])+/g) ?? [];
  const pieces = command.split(/ (?=--?[a-z])/).flatMap((flag) => (flag.length > available ? words(flag) : flag));
  const lines = [`${INDENT}${pieces[0]}`];
  for (const [i, piece] of pieces.entries()) {
    if (i === 0) continue;
    const joined = `${lines.at(-1)} ${piece}`;
    if (joined.length <= (i === pieces.length - 1 ? width : width - ' \\'.length)) lines[lines.length - 1] = joined;
    else lines.push(INDENT + INDENT + piece);
  }
  return lines.join(' \\\n');
}

export const example = ([purpose, command]: string[], width: number): string =>
  [...wrapped(`${INDENT}# ${purpose}`, width, `${INDENT}# `), continued(command, width)].join('\n');

export const indented = (text: string, width: number): string => paragraph(text, width, INDENT);
