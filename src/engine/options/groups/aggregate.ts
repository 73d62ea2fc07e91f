import { usageError } from '../../../common/errors';
import { AGGREGATORS, type Aggregator, argumentOf } from '../../../ops/aggregators/registry';
import type { AggregateCall } from '../../../ops/query';
import { columnsOf, itemsOf, splitSuffix, unescaped } from '../column-lists';
import { type Flag, type Option, type OptionGroup, option, type ValueType } from '../option';
import * as rules from '../rules';
import { nonEmptyText } from '../values';

/** An option that changes the aggregate before it. In the library, it is a property of that aggregate. */
type Modifier = {
  [Member in keyof AggregateCall]-?: Flag & {
    member: Member;
    value: ValueType<AggregateCall[Member]>;
    /** An aggregate is part of the query with all its members. */
    identity: 'query';
    property: string;
    doc: string;
    /** The error where it follows no aggregator, or follows one twice. */
    misplaced: string;
    /** Set where it changes all the aggregates of the flag before it, and not only the last. */
    coversList?: boolean;
  };
}['name' | 'condition'];

const MODIFIERS: Modifier[] = [
  {
    flag: 'as',
    knownAs: ['alias', 'rename', 'name'],
    argument: 'NAME',
    help: 'name the aggregate before it, the pieces of --split or the table of --join',
    member: 'name',
    value: nonEmptyText,
    identity: 'query',
    property: 'as',
    doc: 'The output name, in the place of one such as `sum_cost`.',
    misplaced: '--as must follow the aggregator that it renames, as in --sum cost --as total',
  },
  {
    flag: 'if',
    knownAs: ['count-if', 'sum-if', 'when'],
    argument: 'EXPR',
    help: 'give the aggregate before it only the records for which EXPR holds',
    member: 'condition',
    value: nonEmptyText,
    identity: 'query',
    property: 'if',
    doc: 'An expression. The aggregate takes only the records for which it holds.',
    misplaced:
      "--if must follow an aggregator, once, as in --count --if 'status >= 500'; --where filters for all of them",
    coversList: true,
  },
];

/** For each list of aggregates that parsing has given, where those of the latest flag begin. */
const latestFlagStart = new WeakMap<AggregateCall[], number>();

function withLatest(earlier: AggregateCall[], latest: AggregateCall[]): AggregateCall[] {
  const calls = [...earlier, ...latest];
  latestFlagStart.set(calls, earlier.length);
  return calls;
}

const OP_NAMES = AGGREGATORS.flatMap(({ flag, alias }) => (alias ? [flag, alias] : flag));

/** The properties of the library's `Aggregate`. */
export const AGGREGATE_PROPERTIES: {
  property: string;
  member: keyof AggregateCall;
  rule: rules.Rule<unknown>;
  doc: string;
}[] = [
  {
    property: 'op',
    member: 'flag',
    rule: rules.converted(
      { ...rules.name, type: OP_NAMES.map((op) => `'${op}'`).join(' | ') },
      (op) => AGGREGATORS.find(({ alias }) => alias === op)?.flag ?? op,
    ),
    doc: "An aggregator's flag without its dashes, such as `sum` or `count-distinct`.",
  },
  {
    property: 'of',
    member: 'columns',
    rule: rules.converted(rules.optional(rules.either(rules.name, rules.listOf(rules.name))), (of = []) => [of].flat()),
    doc: 'The column, or the columns of a tuple or a pair.',
  },
  {
    property: 'parameter',
    member: 'parameter',
    rule: rules.optional(rules.converted(rules.number, String)),
    doc: 'The P of `percentile`, the Q of `quantiles`, or the N of `top` and `bottom`.',
  },
  ...MODIFIERS.map(({ property, member, value, doc }) => ({
    property,
    member,
    rule: rules.optional<unknown>(value.rule),
    doc,
  })),
];

const callRule = rules.converted(
  rules.shaped(Object.fromEntries(AGGREGATE_PROPERTIES.map(({ property, rule }) => [property, rule]))),
  (given) =>
    Object.fromEntries(
      AGGREGATE_PROPERTIES.map(({ property, member }) => [member, given[property]]),
    ) as unknown as AggregateCall,
);
const callsRule = rules.listOf({ ...callRule, type: 'Aggregate' });

const IN_THE_QUERY = {
  field: 'query.aggregates',
  property: 'aggregates',
  doc: 'The results to compute for each group.',
} as const;

function callsOf({ flag, takes, parameter, picksRecord }: Aggregator, text: string): AggregateCall[] {
  if (takes === 'nothing') return [{ flag, columns: [] }];
  if (takes === 'tuple') return [{ flag, columns: columnsOf(text, flag) }];
  let previous: string | undefined;
  const items = itemsOf(text, flag);
  const together = picksRecord && items.length > 1 && { takesNulls: true };
  return items.map((item) => {
    const [column, suffix] = splitSuffix(item);
    if (flag === 'percentile' && previous !== undefined && suffix === undefined && /^[\d.]+$/.test(column))
      return { flag, columns: [previous], parameter: column };
    previous = column;
    if (takes !== 'each') return { flag, columns: suffix === undefined ? [column] : [column, suffix], ...together };
    return parameter ? { flag, columns: [column], parameter: suffix } : { flag, columns: [unescaped(item)] };
  });
}

function aggregatorOption(aggregator: Aggregator): Option {
  const { flag, short, alias, knownAs, help, memory } = aggregator;
  return option({
    flag,
    short,
    alias,
    knownAs,
    argument: argumentOf(aggregator),
    help: memory === 'constant' || memory === 'bounded' ? help : `${help} (holds ${memory})`,
    completes: 'column',
    value: { rule: callsRule, parse: (text, _flag, calls) => withLatest(calls, callsOf(aggregator, text)) },
    identity: 'query',
    ...IN_THE_QUERY,
  });
}

function modifierOption({ member, value, misplaced, coversList, ...entry }: Modifier): Option {
  return option({
    completes: value.completes,
    ...entry,
    ...IN_THE_QUERY,
    value: {
      rule: callsRule,
      parse(text, flag, calls, settings) {
        const call = calls.at(-1);
        if (!call || call[member] !== undefined) throw usageError(misplaced);
        const change = { [member]: value.parse(text, flag, undefined, settings) };
        const start = latestFlagStart.get(calls) ?? calls.length - 1;
        const latest = calls.slice(start).map((each) => (coversList || each === call ? { ...each, ...change } : each));
        return withLatest(calls.slice(0, start), latest);
      },
    },
  });
}

export const aggregate: OptionGroup = {
  title: 'Aggregate',
  note: 'Give any number. --sum x is named sum_x, and --sum x,y gives two results. Nulls are skipped.',
  options: [...AGGREGATORS.map(aggregatorOption), ...MODIFIERS.map(modifierOption)],
};
