import { usageError } from '../../common/errors';
import { AGGREGATORS, type Aggregator, argumentOf } from '../../engine/job';
import { type Flag, type FlagGroup, sets } from '../flag';
import { callsOf, columnsOf, integerOf, invalid, keysOf, nonEmpty, sortKeysOf } from '../values';

const query = sets(({ job }) => job.query);
const shaping = sets(({ job }) => job.shaping);
const spelling = sets(({ job }) => job.spelling);

/** A second use would silently undo the first. */
function once(flag: string, earlier: unknown, text: string): string {
  if (earlier !== undefined) throw usageError(`--${flag} can be given only once`);
  return nonEmpty(flag, text);
}

function keyFlag(name: string, short: string, help: string): Flag {
  return {
    name,
    short,
    help,
    argument: 'COLS',
    completes: 'column',
    apply(invocation, text) {
      if ((invocation.keyFlag ?? name) !== name)
        throw usageError('--key makes pairs and --by makes a table; use one of them, with a comma list');
      invocation.keyFlag = name;
      invocation.job.query.pairs = name === 'key';
      invocation.job.query.keys.push(...keysOf(name, text));
    },
  };
}

function aggregatorFlag(aggregator: Aggregator): Flag {
  const { flag: name, short, alias, help, memory } = aggregator;
  return {
    name,
    short,
    alias,
    argument: argumentOf(aggregator),
    help: memory === 'constant' || memory === 'bounded' ? help : `${help} (holds ${memory})`,
    completes: 'column',
    apply: ({ job }, text) => job.query.aggregates.push(...callsOf(aggregator, text)),
  };
}

export const grouping: FlagGroup = {
  title: 'Group',
  flags: [
    keyFlag(
      'by',
      'b',
      'group into a table; ts:day buckets times (year, quarter, month, week, day, hour, 15m), and cost:10 bins numbers',
    ),
    keyFlag('key', 'k', 'group into KV{key, value} pairs; without an aggregator, collect the values'),
    {
      name: 'tz',
      argument: 'ZONE',
      help: 'time zone of buckets, such as Asia/Tokyo (default: UTC)',
      apply: query((text) => ({ timeZone: text })),
    },
    {
      name: 'date-format',
      argument: 'FORMAT',
      help: 'how times are spelt, such as %d/%m/%Y',
      apply: spelling((text) => ({ dateFormat: text })),
    },
  ],
};

export const aggregating: FlagGroup = {
  title: 'Aggregate',
  note: 'Give any number. --sum x is named sum_x, and --sum x,y gives two results. Nulls are skipped.',
  flags: [
    ...AGGREGATORS.map(aggregatorFlag),
    {
      name: 'as',
      argument: 'NAME',
      help: 'rename the aggregate before it',
      apply({ job }, text) {
        const call = job.query.aggregates.at(-1);
        if (!call || call.name !== undefined)
          throw usageError('--as must follow the aggregator that it renames, as in --sum cost --as total');
        call.name = nonEmpty('as', text);
      },
    },
  ],
};

export const mapping: FlagGroup = {
  title: 'Filter and compute',
  note: 'EXPR is JavaScript. Columns are variables, as are line, cells, file and row["Unit price"].',
  flags: [
    {
      name: 'where',
      argument: 'EXPR',
      help: `keep the records for which EXPR holds, as in 'cost > 5 && country == "JP"'`,
      apply: ({ job }, text) => job.query.where.push(text),
    },
    {
      name: 'let',
      argument: 'NAME=EXPR',
      help: "define a column, as in 'revenue=price * qty'",
      apply({ job }, text) {
        const parts = /^\s*([^=]*[^=\s!<>])\s*=(?![=>])(.*)$/s.exec(text);
        if (!parts) throw invalid('let', "NAME=EXPR, such as 'total=price * qty'", text);
        job.query.lets.push({ name: parts[1], expression: parts[2] });
      },
    },
    {
      name: 'value',
      argument: 'COL|EXPR',
      help: 'define the column value; with no key or aggregator, print it for each record',
      completes: 'column',
      apply: ({ job }, text) => Object.assign(job.query, { value: once('value', job.query.value, text) }),
    },
    {
      name: 'map',
      argument: 'FN|FILE',
      help: 'map each raw line to [key, value], a row, a value or null, by an inline function or a .js, .mjs or .ts module',
      completes: 'file',
      apply: ({ job }, text) => Object.assign(job.query, { map: once('map', job.query.map, text) }),
    },
    {
      name: 'explode',
      argument: 'COL',
      help: 'make a record of each element of a JSON list',
      completes: 'column',
      apply: ({ job }, text) => Object.assign(job.query, { explode: once('explode', job.query.explode, text) }),
    },
  ],
};

export const ranking: FlagGroup = {
  title: 'Rank and reshape',
  note: 'These work on the result, so they take output names such as count or sum_x.',
  flags: [
    {
      name: 'sort',
      argument: 'COL[:desc],...',
      help: 'sort the groups; with --limit, the top or bottom few',
      completes: 'result',
      apply: ({ job }, text) => job.shaping.sort.push(...sortKeysOf(text)),
    },
    {
      name: 'limit',
      argument: 'N',
      help: 'print only the first N groups',
      apply: shaping((text) => ({ limit: integerOf('limit', text, 0) })),
    },
    {
      name: 'having',
      argument: 'EXPR',
      help: "keep the groups for which EXPR holds, as in 'count > 1'",
      apply({ job: { shaping } }, text) {
        shaping.having = shaping.having === undefined ? text : `(${shaping.having}\n) && (${text}\n)`;
      },
    },
    {
      name: 'share',
      argument: 'COL',
      help: 'add share_COL, its percentage of the total over all groups, printed or not',
      completes: 'result',
      apply: ({ job }, text) => job.shaping.share.push(...columnsOf('share', text)),
    },
    {
      name: 'pivot',
      argument: 'COL',
      help: "turn an input column's values into columns",
      completes: 'column',
      apply(invocation, text) {
        const keys = keysOf('pivot', once('pivot', invocation.pivotKey, text));
        if (keys.length > 1) throw invalid('pivot', 'one column', text);
        invocation.pivotKey = keys[0];
      },
    },
    { name: 'totals', help: 'add a last row, aggregated over all records', apply: query({ totals: true }) },
    {
      name: 'batch',
      argument: 'N',
      help: 'cut each list into lists of at most N',
      apply: shaping((text) => ({ batch: integerOf('batch', text, 1) })),
    },
    {
      name: 'precision',
      argument: 'N',
      help: 'round results to exactly N decimal places',
      apply: shaping((text) => ({ precision: integerOf('precision', text, 0, 1000) })),
    },
  ],
};
