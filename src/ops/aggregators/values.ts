import type { Cells } from '../../kernel/cells';
import { chunksOf, mergeIntoRecords, storeRun } from '../ranked-runs';
import { CellLog, encodeList } from '../states/cell-log';
import { Pick } from '../states/pick';
import type { Aggregator, BuildContext, Finisher } from './aggregator';
import { distinctOf } from './counts';

const keepsText = { takes: 'each', rounds: false, followsOrder: true } as const;

function pick(flag: 'first' | 'last'): Aggregator {
  return {
    ...keepsText,
    flag,
    help: `the ${flag} value in input order`,
    memory: 'constant',
    build({ columns, state }, [name]) {
      const picks = state([flag, name], () => new Pick(columns.named(name), flag));
      return (groups, out) => out.gatherFrom(picks.cells, groups);
    },
  };
}

export const first = pick('first');
export const last = pick('last');

export const mode: Aggregator = {
  ...keepsText,
  flag: 'mode',
  help: 'the commonest value; of several, the first seen',
  memory: 'distinct values',
  build(context, names) {
    const distinct = distinctOf(context, names);
    return (groups, out) => {
      for (const [i, group] of groups.entries()) {
        let [most, earliest] = [0, 0];
        out.setNull(i);
        for (const items of distinct.shares(group)) {
          const [counts, ranks] = [distinct.counts.items, distinct.ranks.items];
          let best = -1;
          for (let at = 0; at < items.length; at++) {
            const item = items[at];
            if (counts[item] > most || (counts[item] === most && ranks[item] < earliest))
              [best, most, earliest] = [at, counts[item], ranks[item]];
          }
          if (best < 0) continue;
          const value = distinct.cellsOf(items.subarray(best, best + 1));
          out.setCopy(i, value.kind(0), value.start(0), value.end(0));
        }
      }
    };
  },
};

/** GroupByKey keeps nulls, since it stands for the rows; `--collect` skips them, as every aggregator does. */
export function buildCollect({ state }: BuildContext, key: unknown[], column: Cells, keepsNulls: boolean): Finisher {
  const log = state(key, () => new CellLog(column, keepsNulls));
  return (groups, out, lists) => {
    for (const [i, group] of groups.entries()) lists.setList(out, i, log.pieces(group), log.evicted);
  };
}

export const collect: Aggregator = {
  ...keepsText,
  flag: 'collect',
  knownAs: ['collapse', 'list', 'array-agg', 'group-concat', 'string-agg'],
  help: 'a list of the values, in input order',
  memory: 'all values',
  type: 'list',
  build: (context, [name]) => buildCollect(context, ['collect', name], context.columns.named(name), false),
};

export const collectSet: Aggregator = {
  ...keepsText,
  flag: 'collect-set',
  knownAs: ['unique'],
  help: 'a list of the distinct values, in the order first seen',
  memory: 'distinct values',
  type: 'list',
  build(context, names) {
    const distinct = distinctOf(context, names);
    return (groups, out, lists) => {
      const { spillStore } = lists;
      function* inOrder(group: number): Iterable<Buffer> {
        const runs = Array.from(distinct.shares(group), (items) =>
          storeRun(chunksOf([distinct.cellsOf(items)], items, distinct.ranks.address), spillStore),
        );
        for (const { bytes } of mergeIntoRecords(runs, spillStore)) yield bytes;
      }
      for (const [i, group] of groups.entries()) {
        const items = distinct.sets.owners.of(group);
        lists.setList(
          out,
          i,
          distinct.isEvicted ? inOrder(group) : encodeList(items, (some) => distinct.cellsOf(some)),
        );
      }
    };
  },
};
