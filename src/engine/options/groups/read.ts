import { usageError } from '../../../common/errors';
import { CODECS } from '../../../io/codecs/registry';
import { INPUT_FORMATS } from '../../../io/formats/options';
import type { NumberStyle } from '../../../ops/query';
import { type Option, type OptionGroup, option } from '../option';
import * as rules from '../rules';
import {
  checked,
  choice,
  invalid,
  nonEmptyText,
  off,
  on,
  once,
  size,
  texts,
  uncheckedText,
  wholeNumber,
} from '../values';

const CHARACTER_NAMES: Record<string, string> = {
  '\\t': '\t',
  tab: '\t',
  space: ' ',
  comma: ',',
  semicolon: ';',
  pipe: '|',
};

/** An ASCII character's code, as in `\x01`, `\u0001` or `\001`. */
function characterOf(text: string): string | undefined {
  const [, hex, octal] = /^\\(?:(?:x|u00)([0-7][\da-fA-F])|([01]?[0-7]{1,2}))$/.exec(text) ?? [];
  if (!hex && !octal) return undefined;
  return String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8));
}

const delimiter = checked(
  rules.textThat('a character', (text) => /^[^\r\n]+$/.test(text)),
  (text) => (Object.hasOwn(CHARACTER_NAMES, text) ? CHARACTER_NAMES[text] : (characterOf(text) ?? text)),
);

const columnNames = once({
  rule: rules.listOf(rules.name),
  parse(text, flag) {
    const names = text.split(',').map((name) => name.trim());
    if (names.includes('')) throw invalid(flag, 'a name for each column, with commas between them', text);
    return names;
  },
});

const punctuation = (pattern: RegExp) => checked(rules.textThat('one ASCII character', (text) => pattern.test(text)));

function numberStyle(style: NumberStyle, example: string): Option {
  return option({
    flag: style,
    help: `read numbers such as ${example}, with or without a currency sign`,
    field: 'valueFormat.numbers',
    value: {
      rule: rules.oneOf(['decimal-comma', 'thousands']),
      parse(_text, _flag, earlier = style) {
        if (earlier !== style)
          throw usageError('--decimal-comma reads 1.234,5 and --thousands reads 1,234.5; use one of them');
        return style;
      },
    },
    identity: 'reading',
    property: 'numbers',
    doc: 'How numbers with grouped digits are spelt.',
  });
}

export const read: OptionGroup = {
  title: 'Read',
  note: `Format, delimiter, header and compression (${CODECS.map(({ name }) => name).join(', ')}) are detected for each file.`,
  options: [
    option({
      flag: 'from',
      knownAs: ['i', 'input-format', 'icsv', 'itsv', 'ijson', 'ijsonl', 'csv', 'tsv', 'json', 'jsonl'],
      argument: 'FORMAT',
      help: `one of ${INPUT_FORMATS.join(', ')}`,
      field: 'read.from',
      value: choice(INPUT_FORMATS),
      identity: 'reading',
      property: 'from',
    }),
    option({
      flag: 'sheet',
      argument: 'NAME',
      help: 'the sheet of a workbook to read',
      field: 'read.sheet',
      value: nonEmptyText,
      identity: 'reading',
      property: 'sheet',
    }),
    option({
      flag: 'regex',
      knownAs: ['grep', 'match', 'pattern'],
      argument: 'RE',
      help: 'read only the lines that match; each (?<name>...) is a column',
      field: 'read.regex',
      value: nonEmptyText,
      identity: 'reading',
      property: 'regex',
      doc: 'A regular expression, as text. Only the lines that match are read, and its named groups are columns.',
    }),
    option({
      flag: 'year',
      argument: 'N',
      help: "the year of syslog times that have none (default: from the file's time)",
      field: 'read.year',
      value: wholeNumber(1000, 9999),
      identity: 'reading',
      property: 'year',
    }),
    option({
      flag: 'delimiter',
      knownAs: ['F', 'W', 'sep', 'separator', 'delim', 'fs', 'ifs', 'field-separator', 'whitespace'],
      short: 'd',
      argument: 'CHAR',
      help: "what separates cells; 'tab' is a tab, '\\x01' a code, and ' ' any run of blanks",
      field: 'read.delimiter',
      value: delimiter,
      identity: 'reading',
      property: 'delimiter',
      doc: "What separates cells, as the character itself. `' '` is any run of blanks.",
    }),
    option({
      flag: 'header',
      knownAs: ['H', 'headers', 'header-in', 'has-header'],
      help: 'the first row is a header',
      field: 'read.header',
      value: on,
      identity: 'reading',
      property: 'header',
      doc: 'Whether the first row is a header. Left out, it is detected.',
    }),
    option({
      flag: 'no-header',
      knownAs: ['no-headers', 'no-header-row', 'implicit-csv-header', 'headerless'],
      help: 'the first row is data; columns are col1, col2 and so on',
      field: 'read.header',
      value: off,
      identity: 'reading',
      property: 'header',
    }),
    option({
      flag: 'columns',
      argument: 'NAMES',
      help: 'name the columns of a file without a header; with --header, in place of its own',
      field: 'read.columns',
      value: columnNames,
      identity: 'reading',
      property: 'columns',
      doc: 'Names for the columns of delimited text without a header. With `header`, they replace its own.',
    }),
    option({
      flag: 'null',
      knownAs: ['na', 'narm', 'null-value'],
      argument: 'TEXT',
      help: 'read this text as null, as an empty cell is; may repeat',
      field: 'valueFormat.nulls',
      value: texts,
      identity: 'reading',
      property: 'nulls',
      doc: 'The texts to read as null.',
    }),
    numberStyle('decimal-comma', '1.234,5'),
    numberStyle('thousands', '1,234.5'),
    option({
      flag: 'units',
      help: 'read 12.5% as 12.5, 1h30m as seconds and 2MiB as bytes',
      field: 'valueFormat.units',
      value: on,
      identity: 'reading',
      property: 'units',
    }),
    option({
      flag: 'encoding',
      knownAs: ['charset'],
      argument: 'NAME',
      help: 'such as windows-1252 (default: UTF-8, or UTF-16 by its mark)',
      completes: ['windows-1252', 'latin1', 'utf-16le', 'shift_jis', 'gb18030'],
      field: 'read.encoding',
      value: uncheckedText,
      identity: 'reading',
      property: 'encoding',
    }),
    option({
      flag: 'quote',
      argument: 'CHAR',
      help: `the quote character, or '' for none (default: ")`,
      field: 'read.quote',
      value: punctuation(/^[!-~]?$/),
      identity: 'reading',
      property: 'quote',
    }),
    option({
      flag: 'escape',
      argument: 'CHAR',
      help: 'what escapes a quote inside quotes (default: another quote)',
      field: 'read.escape',
      value: punctuation(/^[!-~]$/),
      identity: 'reading',
      property: 'escape',
    }),
    option({
      flag: 'backslash',
      help: 'read the escapes of MySQL and Postgres dumps, where \\N is null',
      field: 'read.backslash',
      value: on,
      identity: 'reading',
      property: 'backslash',
    }),
    option({
      flag: 'comment',
      knownAs: ['skip-comments'],
      argument: 'PREFIX',
      help: 'skip the lines that start with PREFIX',
      field: 'read.comment',
      value: nonEmptyText,
      identity: 'reading',
      property: 'comment',
    }),
    option({
      flag: 'skip-lines',
      knownAs: ['skip', 'skip-rows'],
      argument: 'N',
      help: 'skip the first N lines of each file',
      field: 'read.skipLines',
      value: wholeNumber(0),
      identity: 'reading',
      property: 'skipLines',
    }),
    option({
      flag: 'skip-footer',
      argument: 'N',
      help: 'skip the last N lines of each file that are not empty',
      field: 'read.skipFooter',
      value: wholeNumber(0),
      identity: 'reading',
      property: 'skipFooter',
    }),
    option({
      flag: 'records',
      argument: 'PATH',
      help: 'read the array at this path inside a JSON object, such as data.items',
      field: 'read.records',
      value: nonEmptyText,
      identity: 'reading',
      property: 'records',
    }),
    option({
      flag: 'ragged',
      knownAs: ['flexible', 'allow-ragged-csv-input', 'null-padding', 'no-strict'],
      help: 'read missing cells and columns as null, and ignore extra cells',
      field: 'read.ragged',
      value: on,
      identity: 'reading',
      property: 'ragged',
    }),
    option({
      flag: 'verbatim',
      help: 'keep spaces round cells, unnormalised accents, empty rows and repeated headers',
      field: 'valueFormat.verbatim',
      value: on,
      identity: 'reading',
      property: 'verbatim',
    }),
    option({
      flag: 'strict',
      help: 'fail on any doubt about how to read the input, where there would be a note',
      field: 'strict',
      value: on,
      identity: 'none',
      property: 'strict',
      doc: 'Fails on any doubt about how to read the input, which `onNote` would otherwise get.',
    }),
    option({
      flag: 'max-record',
      argument: 'SIZE',
      help: 'the longest record (default: 64M)',
      field: 'read.maxRecord',
      value: size('1', '250M'),
      identity: 'reading',
      property: 'maxRecord',
      doc: 'The longest record, in bytes. The default is 64 MiB.',
    }),
    option({
      flag: 'allow-empty',
      help: 'let a pattern match nothing',
      field: 'allowEmpty',
      value: on,
      identity: 'none',
      property: 'allowEmpty',
    }),
    option({
      flag: 'allow-incomplete',
      help: 'read a set of shards that has gaps, or is of two runs',
      field: 'allowIncomplete',
      value: on,
      identity: 'none',
      property: 'allowIncomplete',
    }),
  ],
};
