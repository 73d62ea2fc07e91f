import { ColumnExtreme } from '../states/column-extreme';
import type { Direction } from '../states/extreme';
import { Top } from '../states/top';
import { type Aggregator, wholeNumber } from './aggregator';

function extreme(flag: string, help: string, direction: Direction): Aggregator {
  return {
    flag,
    help,
    takes: 'each',
    memory: 'constant',
    rounds: true,
    build({ columns, state }, [name]) {
      const extremes = state([flag, name], () => new ColumnExtreme(columns.ordered(name), direction));
      return (groups, out) => extremes.write(groups, out);
    },
  };
}

function atExtreme(flag: string, help: string, direction: Direction): Aggregator {
  return {
    flag,
    help,
    takes: ['COL', 'BY'],
    memory: 'constant',
    rounds: false,
    followsOrder: true,
    picksRecord: true,
    name: ([column]) => `${flag}_${column}`,
    build({ columns, state, takesNulls }, [name, by]) {
      const extremes = state(
        [flag, name, by, ...(takesNulls ? [true] : [])],
        () => new ColumnExtreme(columns.ordered(by), direction, columns.named(name), takesNulls),
      );
      return (groups, out) => extremes.writeCompanions(groups, out);
    },
  };
}

function several(flag: string, help: string, direction: Direction): Aggregator {
  return {
    flag,
    help,
    takes: 'each',
    parameter: wholeNumber('N', 1),
    memory: 'bounded',
    type: 'list',
    rounds: true,
    build({ columns, state }, [name], size) {
      const tops = state([flag, name, size], () => new Top(columns.ordered(name), direction, Number(size)));
      return (groups, out, lists) => {
        for (const [i, group] of groups.entries()) lists.setList(out, i, tops.listOf(group));
      };
    },
  };
}

export const min = extreme('min', 'smallest number, earliest time or first text', -1);
export const max = extreme('max', 'largest number, latest time or last text', 1);
export const argmin = atExtreme('argmin', 'COL from the first row with the smallest BY', -1);
export const argmax = atExtreme('argmax', 'COL from the first row with the largest BY', 1);
export const top = several('top', 'the N largest values, descending', 1);
export const bottom = several('bottom', 'the N smallest values, ascending', -1);
