import { NUMBER } from '../../common/cell-kinds';
import { formatQuotient } from '../../common/decimal';
import { Sum } from '../states/sum';
import { productsOf, weightsOf } from '../values/numbers/products';
import type { Aggregator, BuildContext } from './aggregator';

function sumOf({ columns, records, state }: BuildContext, name: string): Sum {
  const numbers = columns.numbers(name, 'exact');
  return state(['sum', name], () => new Sum(records, () => numbers));
}

export const sum: Aggregator = {
  flag: 'sum',
  knownAs: ['total'],
  takes: 'each',
  help: 'exact decimal sum',
  memory: 'constant',
  numeric: true,
  type: 'decimal',
  rounds: true,
  build(context, [name]) {
    const sums = sumOf(context, name);
    return (groups, out) => sums.writeSums(groups, out);
  },
};

export const mean: Aggregator = {
  flag: 'mean',
  knownAs: ['average'],
  alias: 'avg',
  takes: 'each',
  help: 'the exact sum over the count',
  memory: 'constant',
  numeric: true,
  type: 'double',
  rounds: true,
  build(context, [name]) {
    const sums = sumOf(context, name);
    return (groups, out) => sums.writeMeans(groups, out);
  },
};

export const weightedMean: Aggregator = {
  flag: 'weighted-mean',
  knownAs: ['wmean', 'weighted-avg'],
  takes: ['COL', 'WEIGHT'],
  help: 'mean of COL, weighted by WEIGHT',
  memory: 'constant',
  numeric: true,
  type: 'double',
  rounds: true,
  name: ([column]) => `weighted_mean_${column}`,
  build({ columns, records, state }, [value, weight]) {
    const [values, factors] = [value, weight].map((name) => columns.numbers(name, 'exact'));
    const products = state(['products', value, weight], () => new Sum(records, productsOf(values, factors)));
    const weights = state(['weights', value, weight], () => new Sum(records, weightsOf(values, factors)));
    return (groups, out) => {
      for (const [i, group] of groups.entries()) {
        const total = weights.total(group);
        if (total.units === 0n) out.setNull(i);
        else out.setText(i, NUMBER, formatQuotient(products.total(group), total));
      }
    };
  },
};
