import { FLAG_GROUPS } from '../../src/cli/flags/registry';
import { COLUMN_RULES, EXIT_CODES, SUMMARY, termOf, USAGE } from '../../src/cli/help';
import { OUTPUT_FORMATS } from '../../src/engine/job';

const prose = (text: string): string => text.replace(/[\\|<*`[]/g, '\\$&');
const code = (text: string): string => `\`${text.replaceAll('|', '\\|')}\``;

const table = (heading: string, rows: string[][]): string =>
  [`| ${heading} | Meaning |`, '|---|---|', ...rows.map(([term, text]) => `| ${code(term)} | ${prose(text)} |`)].join(
    '\n',
  );

export function referencePage(): string {
  const blocks = [
    '<!-- biome-ignore-all format: `npm run docs` makes this page from the flag registry -->\n\n# Reference',
    `\`${USAGE}\``,
    prose(`${SUMMARY} ${COLUMN_RULES}`),
    ...FLAG_GROUPS.flatMap(({ title, note, flags }) => [
      `## ${title}`,
      ...(note ? [prose(note)] : []),
      table(
        'Flag',
        flags.map((flag) => [termOf(flag), flag.help]),
      ),
    ]),
    '## Output formats',
    table(
      'Format',
      OUTPUT_FORMATS.map(({ name, help }) => [name, help]),
    ),
    '## Exit codes',
    table('Code', EXIT_CODES),
  ];
  return `${blocks.join('\n\n')}\n`;
}
