import { PER_ELEMENT } from '../query';
import { ApproxDistinct } from '../states/approx-distinct';
import { Count } from '../states/count';
import { Distinct } from '../states/distinct';
import { type Aggregator, type BuildContext, eachNumber, type Finisher } from './aggregator';

function buildCount({ columns, records, state, subset }: BuildContext, names: string[]): Finisher {
  const counts = state(
    ['count', names, subset?.source],
    () =>
      new Count(
        records,
        names.map((name) => columns.named(name)),
        subset?.truths,
      ),
  );
  return (groups, out) => counts.write(groups, out);
}

const asKeys = ({ columns }: BuildContext, names: string[]) => names.map((name) => columns.asKey(columns.named(name)));

export const distinctOf = (context: BuildContext, names: string[]): Distinct =>
  context.state(['distinct', names], () => new Distinct(asKeys(context, names), context.seed));

const counting = { memory: 'constant', type: 'integer', rounds: false } as const;

export const count: Aggregator = {
  ...counting,
  flag: 'count',
  knownAs: ['size', 'tally', 'freq', 'frequency', 'value-counts', 'uniq'],
  short: 'c',
  takes: 'nothing',
  help: 'rows',
  build: buildCount,
};

export const countOf: Aggregator = {
  ...counting,
  flag: 'count-of',
  takes: 'tuple',
  help: 'rows where none of the columns is null',
  name: (columns) => ['count', ...columns].join('_'),
  build: buildCount,
};

export const countPerElement: Aggregator = {
  ...counting,
  flag: PER_ELEMENT,
  takes: 'nothing',
  help: 'how often each key and value, or else each line, occurs',
  name: () => 'count',
  build: buildCount,
};

export const countDistinct: Aggregator = {
  flag: 'count-distinct',
  knownAs: ['count-unique', 'nunique', 'n-distinct', 'distinct-count', 'cardinality', 'uniq', 'unique'],
  takes: 'tuple',
  help: 'distinct tuples with no null part',
  memory: 'distinct values',
  type: 'integer',
  rounds: false,
  build(context, names) {
    const distinct = distinctOf(context, names);
    return eachNumber((group) => {
      if (!distinct.isEvicted) return distinct.sets.sizes.items[group];
      let total = 0;
      for (const items of distinct.shares(group)) total += items.length;
      return total;
    });
  },
};

export const approxDistinct: Aggregator = {
  flag: 'approx-distinct',
  knownAs: ['approx-count-distinct', 'hll'],
  takes: 'tuple',
  help: 'distinct tuples by HyperLogLog, with a standard error of 0.8%',
  memory: 'bounded',
  type: 'integer',
  rounds: false,
  build(context, names) {
    const sketches = context.state(['approx', names], () => new ApproxDistinct(asKeys(context, names), context.seed));
    return eachNumber((group) => sketches.estimate(group));
  },
};
