import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import type { AggregateCall } from '../query';
import type { Aggregator } from './aggregator';
import { approxDistinct, count, countDistinct, countOf, countPerElement } from './counts';
import { describe } from './describe';
import { argmax, argmin, bottom, max, min, range, top } from './extremes';
import { median, percentile, quantiles } from './ranks';
import { correlation, covariance, deviation, populationDeviation, populationVariance, variance } from './spread';
import { mean, sum, weightedMean } from './sums';
import { collect, collectSet, first, last, mode } from './values';

export type { Aggregator };

/** Every aggregator, in the order that help lists them. */
export const AGGREGATORS: readonly Aggregator[] = [
  count,
  countOf,
  countDistinct,
  approxDistinct,
  countPerElement,
  sum,
  mean,
  weightedMean,
  min,
  max,
  range,
  argmin,
  argmax,
  top,
  bottom,
  variance,
  deviation,
  populationVariance,
  populationDeviation,
  correlation,
  covariance,
  median,
  percentile,
  quantiles,
  first,
  last,
  mode,
  collect,
  collectSet,
  describe,
];

/** What follows the flag, as help shows it. */
export function argumentOf({ takes, parameter }: Aggregator): string | undefined {
  if (takes === 'nothing') return undefined;
  if (Array.isArray(takes)) return takes.join(':');
  return parameter ? `COL:${parameter.name}` : 'COLS';
}

/** The aggregator of a call, once the call is known to fit it. */
export function aggregatorOf({ flag, columns, parameter }: AggregateCall): Aggregator {
  const aggregator = AGGREGATORS.find((entry) => entry.flag === flag);
  if (!aggregator) throw usageError(`unknown aggregator ${quoted(String(flag))}`);
  // Its columns are those of the input, filled in by the engine.
  if (aggregator === describe) return aggregator;
  const { takes } = aggregator;
  const fits =
    takes === 'tuple' ? columns.length > 0 : columns.length === (takes === 'nothing' ? 0 : takes === 'each' ? 1 : 2);
  if (!fits || columns.includes(''))
    throw usageError(`--${flag} needs ${argumentOf(aggregator) ?? 'no column'}, not ${quoted(columns.join(':'))}`);
  if (aggregator.parameter && !aggregator.parameter.accepts(parameter ?? '')) {
    const { name, needs } = aggregator.parameter;
    throw usageError(
      `--${flag} needs ${argumentOf(aggregator)}, where ${name} is ${needs}, not ${quoted([...columns, parameter ?? []].flat().join(':'))}`,
    );
  }
  return aggregator;
}

export function outputNameOf(call: AggregateCall): string {
  const usual = aggregatorOf(call).name?.(call.columns, call.parameter ?? '');
  return call.name ?? usual ?? [call.flag.replaceAll('-', '_'), ...call.columns].join('_');
}
