import { usageError } from '../../../common/errors';
import type { Join, Query } from '../../../ops/query';
import { columnsOf, itemsOf, keysOf, splitAtEquals, unescaped } from '../column-lists';
import { type OptionGroup, option, type ValueType } from '../option';
import * as rules from '../rules';
import { invalid, nonEmptyText, once, repeated } from '../values';

const conditions = repeated(
  (text) => [text],
  rules.converted(rules.name, (condition) => [condition]),
);

function definitionIn(text: string, flag: string): Query['lets'] {
  const parts = /^\s*([^=]*[^=\s!<>])\s*=(?![=>])(.*)$/s.exec(text);
  if (!parts) throw invalid(flag, "NAME=EXPR, such as 'total=price * qty'", text);
  return [{ name: parts[1], expression: parts[2] }];
}

const expressionsByName = rules.rule<Record<string, string>>(
  'Readonly<Record<string, string>>',
  'an object of expressions',
  (value) => rules.isObject(value) && Object.values(value).every(rules.name.accepts),
);

export const definitions = repeated(
  definitionIn,
  rules.converted(expressionsByName, (lets) =>
    Object.entries(lets).map(([name, expression]) => ({ name, expression })),
  ),
);

const ESCAPES: Record<string, string> = { '\\t': '\t', '\\n': '\n' };

const splitting: ValueType<Query['split']> = {
  parse: (text, flag, earlier, settings) => ({
    separator: nonEmptyText.parse(Object.hasOwn(ESCAPES, text) ? ESCAPES[text] : text, flag, earlier, settings),
  }),
  rule: rules.either(
    rules.converted(rules.name, (separator) => ({ separator })),
    rules.converted(rules.shaped({ separator: rules.name, as: rules.name }), ({ separator, as }) => ({
      separator,
      name: as,
    })),
  ),
};

function keyPairsIn(items: readonly string[]): Join['on'] {
  return items.map((item) => {
    const [left, right] = splitAtEquals(item, true);
    const [record] = keysOf(left, 'on');
    return { record, table: right === undefined ? record.column : unescaped(right) };
  });
}

const stemOf = (file: string): string =>
  file === '-'
    ? 'stdin'
    : (/[^./\\*?]+/.exec(file.split(/[/\\]/).findLast((part) => /^[^.*?]/.test(part)) ?? '')?.[0] ?? 'table');

const joinsRule = rules.listOf(
  rules.converted(
    rules.shaped({ file: rules.name, on: rules.listOf(rules.name), as: rules.optional(rules.name) }),
    ({ file, on, as }): Join => ({
      file,
      stem: as ?? stemOf(file),
      on: keyPairsIn(on.map((item) => item.replaceAll(',', '\\,'))),
    }),
  ),
);

const changingLastJoin = (
  change: (text: string, join: Join) => Partial<Join>,
): ValueType<Join[] | undefined, Join[] | undefined> => ({
  rule: joinsRule,
  parse(text, flag, joins = []) {
    const last = joins.at(-1);
    if (!last) throw usageError(`--${flag} must follow --join, as in --join customers.csv --on customer=id`);
    return joins.with(-1, { ...last, ...change(text, last) });
  },
});

const JOINS = {
  field: 'query.joins',
  identity: 'query',
  property: 'joins',
  doc: "Tables in which each record is looked up. Each item of `on` is a name, or `'record=table'`.",
  modifiers: { as: changingLastJoin((stem) => ({ stem })) },
} as const;

export const compute: OptionGroup = {
  title: 'Filter and compute',
  note: 'EXPR is JavaScript. Columns are variables, as are line, cells, file, FNR, NR and row["Unit price"].',
  options: [
    option({
      flag: 'where',
      knownAs: ['w', 'filter', 'search'],
      argument: 'EXPR',
      help: `keep the records for which EXPR holds, as in 'cost > 5 && country == "JP"'`,
      field: 'query.where',
      value: conditions,
      identity: 'query',
      property: 'where',
    }),
    option({
      flag: 'since',
      knownAs: ['after', 'start'],
      argument: 'TIME',
      help: 'keep the records from a date, a time or an age such as 24h on',
      field: 'query.since',
      value: once(nonEmptyText),
      identity: 'query',
      property: 'since',
    }),
    option({
      flag: 'until',
      knownAs: ['before', 'end'],
      argument: 'TIME',
      help: 'keep the records before a date, a time or an age',
      field: 'query.until',
      value: once(nonEmptyText),
      identity: 'query',
      property: 'until',
    }),
    option({
      flag: 'time',
      argument: 'COL',
      help: "the column for --since and --until (default: the one bucketed by time, or a log's own)",
      completes: 'column',
      field: 'query.time',
      value: once(nonEmptyText),
      identity: 'query',
      property: 'time',
    }),
    option({
      flag: 'let',
      knownAs: ['put', 'mutate', 'compute', 'eval', 'expr'],
      argument: 'NAME=EXPR',
      help: "define a column, as in 'revenue=price * qty'",
      field: 'query.lets',
      value: definitions,
      identity: 'query',
      property: 'let',
      doc: 'Expressions, by the names of the columns that they define.',
    }),
    option({
      flag: 'join',
      knownAs: ['lookup', 'vlookup', 'left-join'],
      argument: 'FILE',
      help: 'look each record up in a table, whose columns it then has, also as STEM.name',
      completes: 'file',
      value: repeated((file): Join[] => [{ file, stem: stemOf(file), on: [] }], joinsRule),
      ...JOINS,
    }),
    option({
      flag: 'on',
      knownAs: ['using'],
      argument: 'KEYS',
      help: "the columns of that join: id, or customer=id for the record's and the table's",
      completes: 'column',
      value: changingLastJoin((text, { on }) => ({ on: [...on, ...keyPairsIn(itemsOf(text, 'on'))] })),
      ...JOINS,
    }),
    option({
      flag: 'optional',
      argument: 'COLS',
      help: 'read these columns as null if all the input lacks them',
      completes: 'column',
      field: 'query.optional',
      value: repeated(columnsOf, rules.listOf(rules.name)),
      identity: 'reading',
      property: 'optional',
    }),
    option({
      flag: 'value',
      knownAs: ['field', 'print'],
      argument: 'COL|EXPR',
      help: 'define the column value; with no key or aggregator, print it for each record',
      completes: 'column',
      field: 'query.value',
      value: once(nonEmptyText),
      identity: 'query',
      property: 'value',
    }),
    option({
      flag: 'map',
      argument: 'FN|FILE',
      help: 'map each raw line to [key, value], a row, a value or null, by an inline function or a .js, .mjs or .ts module',
      completes: 'file',
      field: 'query.map',
      value: once(nonEmptyText),
      identity: 'query',
      property: 'map',
      doc: 'The source text of a function, or the path of a module.',
    }),
    option({
      flag: 'explode',
      knownAs: ['unnest', 'flatten'],
      argument: 'COL',
      help: 'make a record of each element of a JSON list',
      completes: 'column',
      field: 'query.explode',
      value: once(nonEmptyText),
      identity: 'query',
      property: 'explode',
    }),
    option({
      flag: 'split',
      knownAs: ['tokenize', 'words'],
      argument: 'SEP',
      help: "make --explode cut a text at SEP, where ' ' is any run of blanks",
      field: 'query.split',
      value: once(splitting),
      modifiers: {
        as: {
          parse: (text, flag, split, settings) =>
            split && { ...split, name: nonEmptyText.parse(text, flag, undefined, settings) },
        },
      },
      identity: 'query',
      property: 'split',
      doc: "Makes `explode` cut a text at a separator, where `' '` is any run of blanks. `as` names the pieces.",
    }),
  ],
};
