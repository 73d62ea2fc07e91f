// The columns that `--derive`, `--share` and the sequences add, and the order in which they are computed.

import { isAmong } from '../../common/names';
import type { RecordBatch } from '../../common/records';
import type { ResultColumn, ResultTable } from '../../common/table';
import { DerivedColumn, namesReadBy } from './derive';
import type { SetKey } from './row-sets';
import { SequenceColumn, sequenceNameOf } from './sequences';
import type { ShapingFlags, ShapingTools } from './shaping';
import { Shares, shareNameOf } from './share';
import type { SortOrder } from './sort/sort-rows';

/** Adds columns to a table. */
export interface Addition {
  /** The table's columns, and then the new ones. */
  readonly columns: ResultColumn[];
  addTo(table: ResultTable, tools: ShapingTools): AsyncIterable<RecordBatch>;
}

export interface AdditionPlan {
  names: string[];
  reads: string[];
  /** Whether it is a sequence, or needs one. */
  followsOrder: boolean;
  /** Whether it goes by `--within`. */
  isBySet: boolean;
  /** `within` are the columns by which the rows are in sets, and `order` how they are sorted within those. */
  create(columns: ResultColumn[], within: SetKey, order: SortOrder, tools?: ShapingTools): Addition;
}

const needs = ({ reads }: AdditionPlan, other: AdditionPlan): boolean =>
  reads.some((name) => isAmong(name, other.names));

/** In the order of their columns: as they were given, but that the shares come as late as they can. */
export function planAdditions({ derive = [], sequences = [], share }: ShapingFlags): AdditionPlan[] {
  const derived = derive.map(
    (derivation): AdditionPlan => ({
      names: [derivation.name],
      reads: namesReadBy(derivation),
      followsOrder: false,
      isBySet: false,
      create: (columns, _within, _order, tools) => new DerivedColumn(columns, derivation, tools),
    }),
  );
  const plans = [...derived];
  const afterShares = new Set<AdditionPlan>();
  for (const sequence of sequences) {
    const plan: AdditionPlan = {
      names: [sequenceNameOf(sequence)],
      reads: [sequence.of],
      followsOrder: true,
      isBySet: true,
      create: (columns, within, order) => new SequenceColumn(columns, sequence, within, order),
    };
    const next = derived[sequence.afterDerivations ?? derived.findIndex((each) => needs(each, plan))];
    plans.splice(next ? plans.indexOf(next) : plans.length, 0, plan);
    if (sequence.isAfterShares) afterShares.add(plan);
  }
  if (share.length > 0) {
    const shares: AdditionPlan = {
      names: share.map(shareNameOf),
      reads: share,
      followsOrder: false,
      isBySet: true,
      create: (columns, within) => new Shares(columns, share, within),
    };
    const earliest = plans.findLastIndex((plan) => needs(shares, plan)) + 1;
    const next = plans.findIndex((plan, i) => needs(plan, shares) || (i >= earliest && afterShares.has(plan)));
    plans.splice(next < 0 ? plans.length : next, 0, shares);
  }
  for (const [i, plan] of plans.entries())
    plan.followsOrder ||= plans.slice(0, i).some((earlier) => earlier.followsOrder && needs(plan, earlier));
  return plans;
}
