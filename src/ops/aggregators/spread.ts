import { LARGEST_MOMENT_INPUT, Moments } from '../states/moments';
import { type Aggregator, type BuildContext, eachNumber } from './aggregator';

/** The moments of `x` with `y`, over the rows that have both columns of `pair`. */
function momentsOf({ columns, records, state }: BuildContext, x: string, y: string, pair = [x, y]): Moments {
  const [xs, ys, first, second] = [x, y, ...pair].map((name) => columns.numbers(name, 'double'));
  xs.largest = ys.largest = LARGEST_MOMENT_INPUT;
  return state(['moments', x, y, pair], () => new Moments(records, xs, ys, [first, second]));
}

function covarianceOf(moments: Moments, group: number, lostDegrees: number): number {
  const degrees = moments.count(group) - lostDegrees;
  return degrees > 0 ? moments.products(group) / degrees : Number.NaN;
}

const spreading = { memory: 'constant', numeric: true, type: 'double', rounds: true } as const;

function spread(flag: string, help: string, lostDegrees: number, finish: (variance: number) => number): Aggregator {
  return {
    ...spreading,
    flag,
    help,
    takes: 'each',
    build(context, [name]) {
      const moments = momentsOf(context, name, name);
      return eachNumber((group) => finish(covarianceOf(moments, group, lostDegrees)));
    },
  };
}

export const variance = { ...spread('var', 'sample variance', 1, Number), knownAs: ['variance', 'svar', 'var-samp'] };
export const deviation = {
  ...spread('stddev', 'sample standard deviation', 1, Math.sqrt),
  knownAs: ['std', 'sd', 'stdev', 'sstdev', 'stddev-samp'],
};
export const populationVariance = { ...spread('var-pop', 'population variance', 0, Number), knownAs: ['pvar'] };
export const populationDeviation = {
  ...spread('stddev-pop', 'population standard deviation', 0, Math.sqrt),
  knownAs: ['pstdev'],
};

export const covariance: Aggregator = {
  ...spreading,
  flag: 'cov',
  takes: ['A', 'B'],
  help: 'sample covariance',
  build(context, [a, b]) {
    const moments = momentsOf(context, a, b);
    return eachNumber((group) => covarianceOf(moments, group, 1));
  },
};

export const correlation: Aggregator = {
  ...spreading,
  flag: 'corr',
  takes: ['A', 'B'],
  help: "Pearson's correlation",
  build(context, [a, b]) {
    const [ab, aa, bb] = [momentsOf(context, a, b), momentsOf(context, a, a, [a, b]), momentsOf(context, b, b, [a, b])];
    return eachNumber((group) => {
      const squares = aa.products(group) * bb.products(group);
      const scale =
        squares > 0 && squares < Infinity
          ? Math.sqrt(squares)
          : Math.sqrt(aa.products(group)) * Math.sqrt(bb.products(group));
      return scale > 0 ? Math.max(-1, Math.min(1, ab.products(group) / scale)) : Number.NaN;
    });
  },
};
