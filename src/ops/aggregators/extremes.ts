import { NULL, NUMBER } from '../../common/cell-kinds';
import { formatDecimal, parseDecimal, subtract } from '../../common/decimal';
import { dataError } from '../../common/errors';
import { quoted } from '../../common/text';
import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import { requireNumbersOrTimes } from '../columns/record-column';
import { decimalOf } from '../expression/exact';
import { TimeVector } from '../expression/time-vector';
import { timeSubtracter } from '../expression/times';
import { ColumnExtreme } from '../states/column-extreme';
import type { Direction } from '../states/extreme';
import { Top } from '../states/top';
import type { CellRules } from '../values/rules';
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

export const range: Aggregator = {
  flag: 'range',
  knownAs: ['duration', 'ptp'],
  help: 'largest less smallest; seconds, for times',
  takes: 'each',
  memory: 'constant',
  type: 'decimal',
  rounds: true,
  build(context, [name], parameter) {
    const { columns } = context;
    requireNumbersOrTimes(columns, name, '--range');
    const ends = [max, min].map((end) => ({ finish: end.build(context, [name], parameter), cells: new Cells() }));
    const write = differenceWriter(name, ends[0].cells, ends[1].cells, columns.rules);
    return (groups, out, lists) => {
      for (const { finish, cells } of ends) finish(groups, cells.reset(groups.length), lists);
      write(groups.length, out);
    };
  },
};

/** Makes what writes the differences of two columns of numbers or times. The kernel takes the usual times. */
function differenceWriter(name: string, later: Cells, earlier: Cells, rules: CellRules) {
  const [to, from] = [later, earlier].map((cells) => new TimeVector(() => cells, rules));
  const subtractTimes = timeSubtracter([name, name], rules);
  const [seconds, undecided] = [new Region(), new Region()];
  return (rows: number, out: Cells): void => {
    const differences = seconds.doubles(rows);
    const odd = undecided.reserve(rows);
    heap.fill(0, odd, odd + rows);
    kernel.subtractTimes(to.run(rows, odd), from.run(rows, odd), rows, differences.byteOffset, odd);
    out.fill(rows, NULL);
    out.printDoubles(differences);
    for (let row = 0; row < rows; row++) {
      if (!heap[odd + row]) continue;
      const [a, b] = [later.text(row), earlier.text(row)];
      const inSeconds = later.kind(row) === NUMBER ? undefined : subtractTimes(a, b);
      if (inSeconds !== undefined) out.setText(row, NUMBER, formatDecimal(decimalOf(inSeconds)));
      else if (later.kind(row) !== NUMBER || earlier.kind(row) !== NUMBER)
        throw dataError(`--range: the column ${quoted(name)} holds both numbers and times`);
      else out.setText(row, NUMBER, formatDecimal(subtract(parseDecimal(a), parseDecimal(b))));
    }
  };
}
