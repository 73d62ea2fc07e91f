import { inAscii } from './drawing';

/**
 * How a table is drawn: `psql` has bars between cells; `boxed` has a border too, as mysql prints; `markdown` escapes
 * the bars in its cells; and `aligned` has only blanks, as `-f table` prints.
 */
export type TableStyle = 'psql' | 'boxed' | 'markdown' | 'aligned';

/** Where a table starts among some lines, which have a character for each byte. */
export interface TableHead {
  style: TableStyle;
  /** The indexes of the table's first line, and of its header, under which there is a rule. */
  top: number;
  header: number;
}

const BOX_RULE = /^\+(?:[-=]+\+)+\s*$/;
const PSQL_RULE = /^-{3,}(?:\+-{2,})*\s*$/;
const MARKDOWN_RULE = /^ *(?=.*\|)\|? *:?-+:? *(?:\| *:?-+:? *)*(?:\|\s*)?$/;
const ALIGNED_RULE = /^ *(?:\xe2\x94\x80)+(?: +(?:\xe2\x94\x80)+)*\s*$|^-{2,}(?: +-+)+\s*$/;

const RULES: Record<TableStyle, RegExp> = {
  psql: PSQL_RULE,
  boxed: BOX_RULE,
  // A row may well have a dash or two in each cell.
  markdown: new RegExp(`^(?=.*---)${MARKDOWN_RULE.source}`),
  aligned: ALIGNED_RULE,
};

export const isRuleOf = (style: TableStyle, line: string): boolean =>
  RULES[style].test(style === 'psql' || style === 'boxed' ? inAscii(line) : line);

/** As `\x` in psql and `\G` in mysql print it, with a line for each cell. */
export const startsVerticalRecord = (line: string): boolean =>
  /^\+?-\[ RECORD 1 \][-+]*$|^\*{27} 1\. row \*{27}$/.test(inAscii(line));

export const isCodeFence = (line: string): boolean => /^(?:```|~~~)\w*\s*$/.test(line);

/** The table that starts at a line, if one does. */
export function headAt(lines: readonly string[], top: number): TableHead | undefined {
  const [first, second = '', third = ''] = lines.slice(top, top + 3);
  if (isRuleOf('boxed', first))
    return inAscii(second).startsWith('|') && isRuleOf('boxed', third)
      ? { style: 'boxed', top, header: top + 1 }
      : undefined;
  if (first.trim() === '') return undefined;
  if (first.includes('|') && /^ *\||---/.test(second) && MARKDOWN_RULE.test(second))
    return { style: 'markdown', top, header: top };
  const isAligned = ALIGNED_RULE.test(second);
  // A rule under a line without bars is more often a title's or that of `-f table`, but psql pads its header.
  const isPadded = first.startsWith(' ') && (!isAligned || first.endsWith(' '));
  if (isRuleOf('psql', second) && (inAscii(second).includes('+') ? inAscii(first).includes('|') : isPadded))
    return { style: 'psql', top, header: top };
  return isAligned ? { style: 'aligned', top, header: top } : undefined;
}
