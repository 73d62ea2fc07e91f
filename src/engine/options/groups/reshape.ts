import type { Selected } from '../../../ops/column-sets';
import type { KeyColumn } from '../../../ops/query';
import type { Sequence } from '../../../ops/shape/shaping';
import { SEQUENCES } from '../../../ops/shape/shaping';
import { columnsOf, itemsOf, keysOf, splitAtEquals, splitSuffix, unescaped } from '../column-lists';
import type { Option } from '../option';
import { type OptionGroup, option, type ValueType } from '../option';
import * as rules from '../rules';
import { invalid, nonEmptyText, on, once, repeated, texts, wholeNumber } from '../values';
import { definitions } from './compute';
import { keyRule } from './group';

function sortKeyOf(item: string): { column: string; descending: boolean } {
  const [column, direction = ''] = splitSuffix(item);
  return /^(asc|desc)$/i.test(direction)
    ? { column, descending: /^d/i.test(direction) }
    : { column: unescaped(item), descending: false };
}

const sortKeys = repeated(
  (text, flag) => itemsOf(text, flag).map(sortKeyOf),
  rules.listOf(
    rules.shaped({ column: rules.name, descending: rules.converted(rules.optional(rules.boolean), Boolean) }),
  ),
);

/** All of them must hold. The line breaks end any comment. */
const conditions: ValueType<string, string | undefined> = {
  rule: rules.name,
  parse: (text, _flag, earlier) => (earlier === undefined ? text : `(${earlier}\n) && (${text}\n)`),
};

const oneKey: ValueType<KeyColumn> = {
  rule: keyRule,
  parse(text, flag, ...rest) {
    const keys = keysOf(nonEmptyText.parse(text, flag, ...rest), flag);
    if (keys.length > 1) throw invalid(flag, 'one column', text);
    return keys[0];
  },
};

/** Reads `NEW=OLD`, in which a backslash makes the sign part of a name. */
function selectedIn(item: string): Selected {
  const [name, column] = splitAtEquals(item);
  return column === undefined ? { column: name } : { column, name };
}

const selection = repeated(
  (text, flag) => itemsOf(text, flag).map(selectedIn),
  rules.listOf(
    rules.either(
      rules.converted(rules.name, (column): Selected => ({ column })),
      rules.converted(rules.shaped({ column: rules.name, as: rules.name }), ({ column, as }) => ({ column, name: as })),
    ),
  ),
);

const sequencesRule = rules.listOf(
  rules.shaped<Pick<Sequence, 'op' | 'of' | 'rows'>>({
    op: rules.oneOf(SEQUENCES),
    of: rules.name,
    rows: rules.optional(rules.whole(1)),
  }),
);

function sequenceOption(op: Sequence['op'], help: string, knownAs: string[]): Option {
  function sequenceIn(item: string): Pick<Sequence, 'of' | 'rows'> {
    if (op !== 'moving') return { of: unescaped(item) };
    const [of, rows = ''] = splitSuffix(item);
    if (!/^[1-9]\d{0,6}$/.test(rows)) throw invalid(op, 'COL:N, where N is a number of rows such as 7', item);
    return { of, rows: Number(rows) };
  }
  return option({
    flag: op,
    knownAs,
    argument: op === 'moving' ? 'COL:N' : 'COL',
    help,
    completes: 'aggregate',
    field: 'shaping.sequences',
    value: {
      rule: sequencesRule,
      parse(text, flag, earlier = [], { shaping }) {
        const place = { afterDerivations: shaping.derive?.length ?? 0, isAfterShares: shaping.share.length > 0 };
        return [...earlier, ...itemsOf(text, flag).map((item) => ({ op, ...sequenceIn(item), ...place }))];
      },
    },
    identity: 'none',
    property: 'sequences',
    doc: 'Columns that are computed down the rows, as `--running`, `--change`, `--growth` and `--moving` add them. `rows` is the N of `moving`.',
  });
}

export const reshape: OptionGroup = {
  title: 'Rank and reshape',
  note: 'These work on the result, so they take output names such as count or sum_x.',
  options: [
    option({
      flag: 'select',
      knownAs: ['cut', 'fields', 'only', 'keep', 'project', 'reorder'],
      argument: 'COLS',
      help: "print these columns of each record, or '*' for all; with groups, pick the result's columns; NEW=OLD renames",
      completes: 'column',
      field: 'shaping.select',
      value: selection,
      identity: 'none',
      property: 'select',
      doc: "The columns of each record, or `'*'` for all. With groups, the result's columns to keep.",
    }),
    option({
      flag: 'distinct',
      knownAs: ['dedup', 'dedupe', 'drop-duplicates', 'uniq', 'unique'],
      help: 'drop each row that repeats an earlier one',
      field: 'shaping.distinct',
      value: on,
      identity: 'none',
      property: 'distinct',
    }),
    option({
      flag: 'sort',
      knownAs: ['s', 'r', 'order', 'order-by', 'sort-by', 'desc', 'descending', 'reverse'],
      argument: 'COL[:desc],...',
      help: 'sort the rows, descending by -COL too; with --limit, the top or bottom few',
      completes: 'sort-key',
      field: 'shaping.sort',
      value: sortKeys,
      identity: 'none',
      property: 'sort',
    }),
    option({
      flag: 'limit',
      knownAs: ['n', 'head', 'take', 'first-n', 'top-n'],
      argument: 'N',
      help: 'print only the first N rows',
      field: 'shaping.limit',
      value: wholeNumber(0),
      identity: 'none',
      property: 'limit',
    }),
    option({
      flag: 'per',
      argument: 'COLS',
      help: 'with --limit, the first N rows for each value of these keys',
      completes: 'column',
      field: 'shaping.per',
      value: repeated(columnsOf, rules.listOf(rules.name)),
      identity: 'none',
      property: 'per',
    }),
    option({
      flag: 'derive',
      knownAs: ['ratio', 'calc'],
      argument: 'NAME=EXPR',
      help: "add a column computed from the others, as in 'rate=errors / count'",
      doc: 'Expressions over the results, by the names of the columns that they add.',
      field: 'shaping.derive',
      value: definitions,
      identity: 'none',
      property: 'derive',
    }),
    option({
      flag: 'having',
      argument: 'EXPR',
      help: "keep the rows for which EXPR holds, as in 'count > 1'",
      field: 'shaping.having',
      value: conditions,
      identity: 'none',
      property: 'having',
    }),
    option({
      flag: 'share',
      knownAs: ['percent', 'percentage', 'pct', 'fraction'],
      argument: 'COL',
      help: 'add share_COL, its percentage of the total over all groups, printed or not',
      completes: 'aggregate',
      field: 'shaping.share',
      value: repeated(columnsOf, rules.listOf(rules.name)),
      identity: 'none',
      property: 'share',
    }),
    sequenceOption('running', 'add running_COL, the sum so far', [
      'cumsum',
      'cumulative',
      'rsum',
      'running-sum',
      'running-total',
    ]),
    sequenceOption('change', 'add change_COL, the difference from the row before', ['diff', 'delta']),
    sequenceOption('growth', 'add growth_COL, that difference as a percentage', ['pct-change']),
    sequenceOption('moving', 'add moving_COL, the mean of the last N rows', ['rolling', 'moving-average', 'sma']),
    option({
      flag: 'within',
      knownAs: ['over'],
      argument: 'COLS',
      help: 'start those four afresh, and take --share, for each value of these columns',
      completes: 'column',
      field: 'shaping.within',
      value: repeated(columnsOf, rules.listOf(rules.name)),
      identity: 'none',
      property: 'within',
    }),
    option({
      flag: 'assert',
      knownAs: ['check', 'expect', 'require', 'validate'],
      argument: 'EXPR',
      help: 'publish nothing, and exit with 3, unless EXPR holds for every row and the input has a record',
      field: 'shaping.assertions',
      value: texts,
      identity: 'none',
      property: 'assert',
      doc: 'Expressions that must hold for every row. Otherwise, or if the input has no record, the job fails with the kind `assertion`.',
    }),
    option({
      flag: 'pivot',
      knownAs: ['crosstab', 'reshape', 'spread'],
      argument: 'COL',
      help: "turn an input column's values into columns",
      completes: 'column',
      field: 'pending.pivotKey',
      value: once(oneKey),
      // Its column becomes a key, unless it is one already.
      identity: 'query',
      property: 'pivot',
    }),
    option({
      flag: 'fill',
      knownAs: ['fill-gaps', 'gapfill', 'resample'],
      help: 'put buckets in order, and add the empty ones in between',
      field: 'shaping.fill',
      value: on,
      identity: 'none',
      property: 'fill',
    }),
    option({
      flag: 'totals',
      knownAs: ['total', 'grand-total'],
      help: 'add a last row, aggregated over all records',
      field: 'query.totals',
      value: on,
      // A merge can make totals of states that have none.
      identity: 'reading',
      property: 'totals',
    }),
    option({
      flag: 'subtotals',
      knownAs: ['rollup'],
      help: 'add a row of totals after each value of each leading key, and that of --totals',
      field: 'query.subtotals',
      value: on,
      identity: 'reading',
      property: 'subtotals',
    }),
    option({
      flag: 'batch',
      argument: 'N',
      help: 'cut each list into lists of at most N',
      field: 'shaping.batch',
      value: wholeNumber(1),
      identity: 'none',
      property: 'batch',
    }),
    option({
      flag: 'list-sep',
      knownAs: ['collapse-delimiter'],
      argument: 'SEP',
      help: 'join each list into one text, with SEP between its values',
      field: 'shaping.listSeparator',
      value: { parse: (text) => text, rule: rules.text },
      identity: 'none',
      property: 'listSep',
    }),
    option({
      flag: 'precision',
      knownAs: ['round', 'decimals', 'digits', 'ofmt'],
      argument: 'N',
      help: 'round results to exactly N decimal places',
      field: 'shaping.precision',
      value: wholeNumber(0, 1000),
      identity: 'none',
      property: 'precision',
    }),
  ],
};
