import { printable } from '../../common/text';
import type { Placed } from './column-layout';
import { COLUMN_GAP } from './fit';

export interface Style {
  minWidth: number;
  escape(text: string): string;
  rule(width: number, isNumeric: boolean): string;
  line(cells: Placed[]): string;
}

/** An underscore inside a word, as in `sum_cost`, means nothing to Markdown. */
const MARKDOWN_SYNTAX = /[\\`*[\]|~$<>&]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const HTML_ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

const blanks = (count: number): string => ' '.repeat(count);

export const STYLES: Record<'table' | 'markdown', Style> = {
  table: {
    minWidth: 0,
    escape: printable,
    rule: (width) => '─'.repeat(width),
    line(cells) {
      let line = '';
      // Blanks are held back until text follows, so that no line ends in them.
      let owed = 0;
      for (const { before, text, after } of cells) {
        owed += before;
        if (text !== '') {
          line += blanks(owed) + text;
          owed = 0;
        }
        owed += after + COLUMN_GAP;
      }
      return `${line}\n`;
    },
  },
  markdown: {
    minWidth: '---'.length,
    escape: (text) => printable(text).replace(MARKDOWN_SYNTAX, (char) => HTML_ENTITIES[char] ?? `\\${char}`),
    rule: (width, isNumeric) => '-'.repeat(width - 1) + (isNumeric ? ':' : '-'),
    line: (cells) =>
      `| ${cells.map(({ before, text, after }) => blanks(before) + text + blanks(after)).join(' | ')} |\n`,
  },
};
