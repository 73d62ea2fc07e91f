import { usageError } from '../../../common/errors';
import { isBucketSpec } from '../../../ops/buckets';
import type { KeyColumn } from '../../../ops/query';
import { keysOf } from '../column-lists';
import { type OptionGroup, option, type ValueType } from '../option';
import * as rules from '../rules';
import { uncheckedText } from '../values';

const bucketedKey = rules.shaped<KeyColumn>({
  column: rules.name,
  bucket: rules.textThat('a bucket', isBucketSpec),
});

/** A text is one name, commas and all, and may end in a bucket. */
export const keyRule = rules.either(
  rules.converted(rules.text, (text): KeyColumn => {
    const [key] = text.includes(':') ? keysOf(text.replaceAll(',', '\\,'), 'by') : [];
    return key?.bucket === undefined ? { column: text } : key;
  }),
  bucketedKey,
);

const keys: ValueType<KeyColumn[], KeyColumn[]> = {
  completes: 'column',
  parse(text, flag, earlier, { query }) {
    if (earlier.length > 0 && query.pairs !== (flag === 'key'))
      throw usageError('--key makes pairs and --by makes a table; use one of them, with a comma list');
    return [...earlier, ...keysOf(text, flag)];
  },
  rule: rules.listOf(keyRule),
};

export const group: OptionGroup = {
  title: 'Group',
  note: "Any list of columns takes sets: 'q*', col4..col9, first..last, and -k for all but k.",
  options: [
    option({
      flag: 'by',
      knownAs: ['g', 'group', 'group-by', 'groups', 'grouping', 'bucket', 'bin'],
      short: 'b',
      argument: 'COLS',
      help: 'group into a table; ts:day buckets times (year, quarter, month, week, day, hour, 15m, weekday, %H), ts:gap=30m makes sessions, and cost:10 bins numbers (1/10/60, log2, log10)',
      field: 'query.keys',
      value: keys,
      identity: 'query',
      property: 'by',
      doc: 'The columns to group by. A bucket is what follows the colon in `--by`, such as `day`, `%H`, `10` or `log2`.',
    }),
    option({
      flag: 'key',
      short: 'k',
      argument: 'COLS',
      help: 'group into KV{key, value} pairs; without an aggregator, collect the values',
      field: 'query.keys',
      turnsOn: 'query.pairs',
      value: keys,
      identity: 'query',
      commandOnly: 'the library gives rows, not pairs',
    }),
    option({
      flag: 'tz',
      knownAs: ['timezone', 'zone'],
      argument: 'ZONE',
      help: 'time zone of buckets and of times without one, such as Asia/Tokyo or local (default: UTC)',
      field: 'query.timeZone',
      value: uncheckedText,
      identity: 'query',
      property: 'tz',
    }),
    option({
      flag: 'date-format',
      knownAs: ['time-format', 'strptime'],
      argument: 'FORMAT',
      help: 'how times are spelt, such as %d/%m/%Y',
      field: 'valueFormat.dateFormat',
      value: uncheckedText,
      identity: 'reading',
      property: 'dateFormat',
    }),
  ],
};
