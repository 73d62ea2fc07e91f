// `--running`, `--change`, `--growth` and `--moving`: one pass over rows that are in order.

import { LIST, NULL, NUMBER } from '../../common/cell-kinds';
import type { Decimal } from '../../common/decimal';
import { formatDouble, formatQuotient, multiply, subtract } from '../../common/decimal';
import { usageError } from '../../common/errors';
import type { CellCursor, RecordBatch } from '../../common/records';
import type { ResultColumn, ResultTable } from '../../common/table';
import type { Exact } from '../expression/exact';
import { decimalOf, exactOf, minus, plus } from '../expression/exact';
import { timeToolsOf } from '../expression/times';
import { numberOfCell } from '../expression/variables';
import { isRefusal } from '../values/times/moment';
import type { Addition } from './additions';
import { checkNewName, findColumn, rolledUpKeysOf } from './find-column';
import { gapWatcher } from './gaps';
import type { SetKey } from './row-sets';
import { setStartsOf } from './row-sets';
import { rewriteRows } from './rows';
import type { Sequence, ShapingTools } from './shaping';
import { notANumber } from './share';
import type { SortOrder } from './sort/sort-rows';

export const sequenceNameOf = ({ op, of }: Sequence): string => `${op}_${of}`;

const HUNDRED: Decimal = { units: 100n, scale: 0 };

/** Takes the values of one set in turn, with nothing for a null, and gives each one's result. */
type Follower = (value: Exact | undefined) => string | undefined;

const textOf = (number: Exact): string => (typeof number === 'number' ? formatDouble(number) : String(number));

function withPrevious(compute: (value: Exact, previous: Exact) => string | undefined): Follower {
  let last: Exact | undefined;
  return (value) => {
    const previous = last;
    last = value;
    return value === undefined || previous === undefined ? undefined : compute(value, previous);
  };
}

const FOLLOWERS: Record<Sequence['op'], (rows: number) => Follower> = {
  running() {
    let sum: Exact = 0;
    return (value) => {
      sum = plus(sum, value ?? 0) as Exact;
      return textOf(sum);
    };
  },
  change: () => withPrevious((value, previous) => textOf(minus(value, previous) as Exact)),
  growth: () =>
    withPrevious((value, previous) => {
      const { units, scale } = decimalOf(previous);
      const change = multiply(subtract(decimalOf(value), { units, scale }), HUNDRED);
      return units === 0n ? undefined : formatQuotient(change, { units: units < 0n ? -units : units, scale });
    }),
  moving(rows) {
    const window: (Exact | undefined)[] = [];
    let [sum, count, next] = [0 as Exact, 0, 0];
    return (value) => {
      const leaving = window[next];
      window[next] = value;
      next = (next + 1) % rows;
      sum = plus(minus(sum, leaving ?? 0), value ?? 0) as Exact;
      count += Number(value !== undefined) - Number(leaving !== undefined);
      if (count === 0) return undefined;
      return Number.isSafeInteger(sum)
        ? formatDouble(Number(sum) / count)
        : formatQuotient(decimalOf(sum), { units: BigInt(count), scale: 0 });
    };
  },
};

/** The column that one sequence adds to a table. */
export class SequenceColumn implements Addition {
  readonly columns: ResultColumn[];
  private readonly index: number;

  constructor(
    columns: ResultColumn[],
    private readonly sequence: Sequence,
    private readonly within: SetKey,
    private readonly order: SortOrder,
  ) {
    const { op, of, rows } = sequence;
    if ((op === 'moving') !== (rows !== undefined))
      throw usageError('a moving mean, and no other sequence, needs a number of rows');
    this.index = findColumn(columns, of, `--${op}`);
    const name = sequenceNameOf(sequence);
    checkNewName(columns, name, `--${op}`, '; copy its column with --derive first');
    const isWhole = columns[this.index].type === 'integer';
    const type = op === 'growth' || op === 'moving' ? 'double' : isWhole ? 'integer' : 'decimal';
    this.columns = [...columns, { name, role: 'aggregate', rounds: type !== 'integer', type }];
  }

  addTo(table: ResultTable, tools: ShapingTools): AsyncIterable<RecordBatch> {
    const { op, rows = 0 } = this.sequence;
    const rolledUp = rolledUpKeysOf(table.columns);
    const startsSet = setStartsOf(this.within);
    const watchGaps = gapWatcher(table.columns, this.order, this.within, tools);
    const read = this.readerOf(tools);
    let follow = FOLLOWERS[op](rows);
    return rewriteRows(table, (row, output) => {
      row.copyTo(output);
      let result: string | undefined;
      if (rolledUp(row) === 0) {
        if (startsSet(row)) follow = FOLLOWERS[op](rows);
        watchGaps?.(row);
        result = follow(read(row.cell(this.index)));
      }
      if (result === undefined) output.cellHead(NULL, 0);
      else output.textCell(NUMBER, result);
      return true;
    });
  }

  /** For `--change`, a time is its seconds. A column holds one or the other. */
  private readerOf({ valueFormat, timeZone }: ShapingTools): (cell: CellCursor) => Exact | undefined {
    const rules = { ...valueFormat, timeZone };
    const { op } = this.sequence;
    const { detector, instantOf } = timeToolsOf(rules);
    let holdsTimes: boolean | undefined;
    return (cell) => {
      if (cell.kind === NULL) return undefined;
      const text = cell.kind < LIST ? cell.text() : '';
      const mayBeTime = op === 'change' && (cell.kind !== NUMBER || detector.readsNumbers);
      const isTime = mayBeTime && !isRefusal(detector.read(text));
      holdsTimes ??= isTime;
      const value = isTime
        ? exactOf({ units: instantOf(text) as bigint, scale: 9 })
        : numberOfCell(cell.kind, text, rules);
      if (value !== undefined && isTime === holdsTimes) return value;
      throw notANumber(
        `--${op}`,
        this.columns[this.index],
        cell,
        op === 'change' ? 'only numbers or only times' : 'numbers',
      );
    };
  }
}
