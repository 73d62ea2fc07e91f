import { NUMBER } from '../../common/cell-kinds';
import { add, type Decimal, formatDecimal, multiply, parseDecimal, powerOfTen, subtract } from '../../common/decimal';
import { ByteBuilder } from '../../common/records';
import type { AggregateCall } from '../query';
import { Extreme } from '../states/extreme';
import { EXACT_QUANTILES, Quantiles } from '../states/quantiles';
import { type Ranking, ValueLog } from '../states/value-log';
import { type Aggregator, type BuildContext, type Finisher, wholeNumber } from './aggregator';

/** R's type 7, in exact decimals. */
function interpolate(ranking: Ranking, percent: Decimal): Decimal {
  const scale = percent.scale + 2;
  const position = BigInt(ranking.count - 1) * percent.units;
  const rank = Number(position / powerOfTen(scale));
  const rest = { units: position % powerOfTen(scale), scale };
  const below = ranking.at(rank);
  return rest.units === 0n ? below : add(below, multiply(subtract(ranking.at(rank + 1), below), rest));
}

function buildPercentile({ columns, state }: BuildContext, [name]: string[], parameter: string): Finisher {
  const values = state(['values', name], () => new ValueLog(columns.numbers(name, 'double')));
  const percent = parseDecimal(parameter);
  return (groups, out) => {
    for (const [i, group] of groups.entries()) {
      const ranking = values.rankingOf(group);
      if (ranking.count === 0) out.setNull(i);
      else out.setText(i, NUMBER, formatDecimal(interpolate(ranking, percent)));
    }
  };
}

export const median: Aggregator = {
  flag: 'median',
  knownAs: ['p50'],
  takes: 'each',
  help: 'exact median',
  memory: 'all values',
  type: 'decimal',
  numeric: true,
  rounds: true,
  build: (context, names) => buildPercentile(context, names, '50'),
};

export const percentile: Aggregator = {
  flag: 'percentile',
  knownAs: ['perc', 'quantile', 'p90', 'p95', 'p99'],
  takes: 'each',
  parameter: {
    name: 'P',
    needs: 'a number from 0 to 100',
    accepts: (text) => /^\d{1,3}(\.\d{1,20})?$/.test(text) && Number(text) <= 100,
  },
  help: 'exact percentile, interpolated linearly',
  memory: 'all values',
  type: 'decimal',
  numeric: true,
  rounds: true,
  name: ([column], percent) => `p${percent}_${column}`,
  build: buildPercentile,
};

/** Other tools give a percentile as a fraction. */
export function noteOnPercentiles(calls: readonly AggregateCall[]): string | undefined {
  const fraction = calls.find(
    ({ flag, parameter }) => flag === percentile.flag && /^0+\.\d*[1-9]/.test(parameter ?? ''),
  )?.parameter;
  if (fraction === undefined) return undefined;
  const percent = formatDecimal(multiply(parseDecimal(fraction), parseDecimal('100')));
  return `--percentile runs from 0 to 100, so ${fraction} is near the minimum; for ${percent}%, write ${percent}`;
}

export const quantiles: Aggregator = {
  flag: 'quantiles',
  takes: 'each',
  parameter: wholeNumber('Q', 2),
  help: `Q evenly spaced values from min to max, exact up to ${EXACT_QUANTILES} values`,
  memory: 'bounded',
  type: 'list',
  numeric: true,
  rounds: true,
  build({ columns, state }, [name], parameter) {
    const numbers = columns.numbers(name, 'double');
    numbers.largest = Number.MAX_VALUE;
    const values = state(['quantiles', name], () => new Quantiles(numbers));
    const [least, most] = ([-1, 1] as const).map((direction) =>
      state(['bound', name, direction], () => new Extreme(numbers, direction)),
    );
    const steps = Number(parameter) - 1;
    const list = new ByteBuilder();
    return (groups, out, lists) => {
      for (const [i, group] of groups.entries()) {
        const { count, at } = values.rankingOf(group);
        if (count > 0) {
          list.textCell(NUMBER, least.format(group));
          // Beam's own arithmetic, in doubles, so that the same ranks are picked.
          for (let j = 0; j < steps - 1; j++)
            list.textCell(NUMBER, formatDecimal(at(Math.floor(j * (count / steps) + (count - 1) / steps))));
          list.textCell(NUMBER, most.format(group));
        }
        lists.setList(out, i, [list.take()]);
      }
    };
  },
};
