// What is done to result rows after any pivot, in order.

import { isAmong } from '../../common/names';
import type { RecordBatch } from '../../common/records';
import type { ResultColumn, ResultTable } from '../../common/table';
import type { AdditionPlan } from './additions';
import { planAdditions } from './additions';
import { assertRows } from './assertions';
import { batchLists } from './cut-lists';
import { distinctRows } from './distinct';
import { countKeys, findColumn } from './find-column';
import { rowsHaving } from './having';
import { asJoined, joinLists } from './join-lists';
import { findSetColumns, limitAmongSubtotals, limitRows, limitRowsPer } from './limit';
import { nestRows } from './nest';
import { roundNumbers } from './precision';
import { pickColumns } from './reorder';
import { ResultExpression } from './result-expression';
import type { SetKey } from './row-sets';
import { gatherSets, ORDINAL_COLUMN, scatterSets } from './row-sets';
import { findSelected, selectedColumns } from './select';
import type { Shaping, ShapingTools } from './shaping';
import type { SortOrder } from './sort/sort-rows';
import { planSort, sortRows } from './sort/sort-rows';
import { Totals } from './totals';

export interface Stage {
  /** The columns that it gives. */
  columns: ResultColumn[];
  run(table: ResultTable, tools: ShapingTools): AsyncIterable<RecordBatch>;
}

class Stages {
  readonly list: Stage[] = [];

  constructor(
    public columns: ResultColumn[],
    readonly shaping: Shaping,
    readonly tools?: ShapingTools,
  ) {}

  add(run: Stage['run'], columns = this.columns): void {
    this.list.push({ run, columns });
    this.columns = columns;
  }

  setKeyOf(columns: number[]): SetKey {
    return { columns, normalises: this.shaping.areRecords && !this.tools?.valueFormat.verbatim };
  }

  setKeyNamed(names: string[] = [], flag: string): SetKey {
    return this.setKeyOf(findSetColumns(this.columns, names, flag, !!this.shaping.areRecords));
  }

  addDistinct(columns: number[]): void {
    const setKey = this.setKeyOf(columns);
    this.add((table, { spillStore }) => distinctRows(table, setKey, spillStore));
  }

  /** Rows of subtotals sort among their like, and take their own rows with them. */
  addSort(order: SortOrder, wanted?: number): void {
    const { subtotals } = this.shaping;
    if (order.length > 0 || subtotals) this.add((table, tools) => sortRows(table, order, wanted, tools));
    if (subtotals) this.add((table, { spillStore }) => nestRows(table, spillStore));
  }

  /** From the first that goes by `--within` on, the rows are gathered in its sets. */
  addColumns(plans: readonly AdditionPlan[], order: SortOrder): void {
    let within: SetKey = { columns: [] };
    for (const plan of plans) {
      if (plan.isBySet && this.shaping.within && within.columns.length === 0) {
        const setKey = this.setKeyNamed(this.shaping.within, '--within');
        this.add((table, { spillStore }) => gatherSets(table, setKey, spillStore), [...this.columns, ORDINAL_COLUMN]);
        within = setKey;
      }
      const addition = plan.create(this.columns, within, order, this.tools);
      this.add((table, tools) => addition.addTo(table, tools), addition.columns);
    }
    if (within.columns.length > 0) this.add((table, { spillStore }) => scatterSets(table, spillStore));
  }
}

const visibleIn = (columns: ResultColumn[]): number[] => [...columns.keys()].filter((i) => !columns[i].isHidden);

/** Adds the computed columns, and says whether the rows are left in the order of `--sort`. */
function planComputed(stages: Stages, plans: readonly AdditionPlan[]): boolean {
  const { sort } = stages.shaping;
  const sequenced = plans.filter(({ followsOrder }) => followsOrder);
  stages.addColumns(
    plans.filter((plan) => !sequenced.includes(plan)),
    [],
  );
  if (sequenced.length === 0) return false;
  const names = stages.columns.map(({ name }) => name);
  const later = sequenced.flatMap((plan) => plan.names);
  const followsSort = sort.length > 0 && !sort.some(({ column }) => !names.includes(column) && isAmong(column, later));
  const byKeys = Array.from({ length: countKeys(stages.columns) }, (_, index) => ({ index, descending: false }));
  const order = followsSort ? planSort(stages.columns, sort) : byKeys;
  stages.addSort(order);
  stages.addColumns(sequenced, order);
  return followsSort || sort.length === 0;
}

/** The columns to print, and their names. Computed ones stand in the order given, unless `--select` places them. */
function planPrinted(columns: ResultColumn[], givenWidth: number, plans: readonly AdditionPlan[], shaping: Shaping) {
  const { select, areRecords } = shaping;
  const indexOf = (name: string): number => columns.findLastIndex((column) => column.name === name);
  const inOrder = [...visibleIn(columns.slice(0, givenWidth)), ...plans.flatMap(({ names }) => names).map(indexOf)];
  const all = inOrder.map((index) => ({ index, name: columns[index].name }));
  if (!select) return all;
  if (!areRecords) {
    const selected = findSelected(
      inOrder.map((index) => columns[index]),
      select,
    );
    return selected.map(({ index, name }) => ({ index: inOrder[index], name }));
  }
  const named = select.map(({ column, name }) => {
    const index =
      column === '' ? columns.findIndex(({ spreadsAllBut }) => spreadsAllBut) : findColumn(columns, column, '--select');
    return { index, name: name ?? columns[index].name };
  });
  return [...named, ...all.filter(({ index }) => index >= givenWidth && named.every((each) => each.index !== index))];
}

/** Without tools it only checks the names. */
export function planStages(given: ResultColumn[], shaping: Shaping, tools?: ShapingTools): Stage[] {
  const { distinct, areRecords, subtotals, having, sort, limit, per, batch, precision, listSeparator } = shaping;
  const stages = new Stages(given, shaping, tools);
  const plans = planAdditions(shaping);
  if (distinct && areRecords) stages.addDistinct(visibleIn(given));
  const isSorted = planComputed(stages, plans);
  const { columns } = stages;
  const printed = planPrinted(columns, given.length, plans, shaping);

  const assertions = shaping.assertions?.map(
    (source) => new ResultExpression('--assert', source, 'condition', columns, tools),
  );
  if (assertions) stages.add((table, { spillStore }) => assertRows(table, assertions, spillStore));
  const totals = shaping.totals && new Totals((message) => tools?.note(message));
  if (totals) stages.add((table) => totals.takeFrom(table));
  const condition = having !== undefined && new ResultExpression('--having', having, 'condition', columns, tools);
  if (condition) stages.add((table) => rowsHaving(table, condition));
  const dropsRepeats = distinct && !areRecords;
  if (!isSorted) stages.addSort(planSort(columns, sort), per || subtotals || dropsRepeats ? undefined : limit);
  if (dropsRepeats) stages.addDistinct(printed.map(({ index }) => index));
  const perKeys = stages.setKeyNamed(per, '--per');
  if (limit !== undefined && per)
    stages.add((table, { spillStore }) => limitRowsPer(table, limit, perKeys, spillStore));
  else if (limit !== undefined && subtotals) stages.add((table) => limitAmongSubtotals(table, limit));
  else if (limit !== undefined) stages.add((table) => limitRows(table, limit, () => !totals || totals.isFound));
  if (batch !== undefined) stages.add((table, all) => batchLists(table, given.length - 1, batch, all));
  if (totals) stages.add((table) => totals.appendTo(table, !!subtotals));
  const order = printed.map(({ index }) => index);
  stages.add((table) => pickColumns(table, order).batches, selectedColumns(columns, printed));
  if (precision !== undefined) stages.add((table, all) => roundNumbers(table, precision, all));
  if (listSeparator !== undefined)
    stages.add((table, all) => joinLists(table, listSeparator, all), stages.columns.map(asJoined));
  return stages.list;
}
