import { usageError } from '../common/errors';
import { matchName } from '../common/names';
import type { RecordBatch } from '../common/records';
import type { ResultColumn } from '../common/table';
import { quoted } from '../common/text';
import type { Batch } from '../kernel/batch';
import type { Cells } from '../kernel/cells';
import { KeyRecords } from '../kernel/key-records';
import type { BuildContext, Finisher } from './aggregators/aggregator';
import { aggregatorOf, outputNameOf } from './aggregators/registry';
import { buildCollect } from './aggregators/values';
import { isBinSpec } from './buckets';
import { bucketColumn } from './columns/bucket-column';
import { Columns } from './columns/columns';
import { Subset } from './columns/subset';
import {
  hasImpliedKey,
  mayStream,
  outputNameOfKey,
  PER_ELEMENT,
  type Query,
  type ValueFormat,
  wholeNameOf,
} from './query';
import { encodeCells } from './states/cell-log';
import type { State } from './states/state';

/** The columns that are taken only as numbers. */
const numericColumns = ({ aggregates, keys }: Query): string[] => [
  ...aggregates.flatMap((call) => (aggregatorOf(call).numeric ? call.columns : [])),
  ...keys.flatMap(({ column, bucket }) => (bucket !== undefined && isBinSpec(bucket) ? column : [])),
];

/** A query turned into the columns to read, the keys to group by and the states to keep. Each thread has its own. */
export class Plan {
  readonly columns: Columns;
  readonly keys: Cells[] = [];
  readonly records = new KeyRecords();
  readonly states: State[] = [];
  readonly finishers: Finisher[] = [];
  readonly resultColumns: ResultColumn[] = [];
  /** What GroupByKey collects, and what is streamed out where there is no key. */
  private readonly values: Cells | undefined;
  /** Whether the last key is the value of `--count-per-element`, which pairs with the keys before it. */
  readonly hasElementKey: boolean;
  /** Whether some result depends on the order of the rows. */
  readonly followsOrder: boolean;

  constructor(
    readonly query: Query,
    valueFormat: ValueFormat,
    readonly seed: number,
  ) {
    const columns = new Columns(query, valueFormat, seed, numericColumns(query));
    this.columns = columns;
    const hasValue = query.value !== undefined || columns.isDefined('value');
    const value = (): Cells =>
      hasValue ? columns.named('value') : columns.mapper || !query.pairs ? columns.whole('row') : columns.line();

    if (hasImpliedKey(query)) this.addKey('key', columns.impliedKey());
    for (const key of query.keys) {
      const { column, bucket } = key;
      const cells = bucket === undefined ? columns.named(column) : bucketColumn(columns, column, bucket);
      this.addKey(outputNameOfKey(key, query.keys), cells);
    }
    const perElement = query.aggregates.some(({ flag }) => flag === PER_ELEMENT);
    this.hasElementKey = perElement && (hasValue || columns.mapper !== undefined);
    if (this.hasElementKey) this.addKey('value', value());
    else if (perElement && this.keys.length === 0) this.addKey('line', columns.line());

    const state: BuildContext['state'] = (key, create) =>
      columns.once(['state', ...key], () => {
        const created = create();
        this.states.push(created);
        return created;
      });
    const context = { columns, records: this.records, seed, state };
    for (const call of query.aggregates) {
      const { build, rounds } = aggregatorOf(call);
      const { condition } = call;
      const subset =
        condition === undefined ? undefined : columns.once(['subset', condition], () => new Subset(columns, condition));
      const names = call.columns.map((name) => subset?.narrow(name) ?? name);
      this.addResult(outputNameOf(call), rounds, build({ ...context, subset }, names, call.parameter ?? ''));
    }
    if (query.aggregates.length === 0) {
      this.values = value();
      if (!mayStream(query) || columns.mapper)
        this.addResult('values', false, buildCollect(context, ['values'], this.values, true));
    }
    this.followsOrder =
      query.aggregates.length === 0 || query.aggregates.some((call) => aggregatorOf(call).followsOrder);
  }

  /** The values of a prepared batch, as result rows. */
  valuesOf({ rows }: Batch): RecordBatch {
    return { bytes: encodeCells(this.values as Cells, rows), rows };
  }

  /** Which key a `--pivot` names, or -1 where there is none. */
  keyNamed(name: string | undefined): number {
    if (name === undefined) return -1;
    const names = this.resultColumns.filter(({ role }) => role === 'key').map((column) => column.name);
    const written = this.query.keys.findIndex((key) => key.bucket !== undefined && wholeNameOf(key) === name);
    const [index] = written < 0 ? matchName(name, names) : [written + Number(hasImpliedKey(this.query))];
    if (index === undefined)
      throw usageError(
        `--pivot ${quoted(name)} is not among the keys of the saved state: ${names.map(quoted).join(', ')}`,
      );
    return index;
  }

  private addKey(name: string, cells: Cells): void {
    this.keys.push(this.columns.asKey(cells));
    this.resultColumns.push({ name: this.unique(name, 'key'), role: 'key', rounds: false });
  }

  private addResult(name: string, rounds: boolean, finisher: Finisher): void {
    this.finishers.push(finisher);
    this.resultColumns.push({ name: this.unique(name, 'aggregate'), role: 'aggregate', rounds });
  }

  /** The two sides of a pair may share a name, as in `--key count --count`. */
  private unique(name: string, role: ResultColumn['role']): string {
    if (!this.resultColumns.some((column) => column.name === name && (column.role === role || !this.query.pairs)))
      return name;
    throw usageError(
      `two output columns are named ${quoted(name)}; ${role === 'key' ? 'name one with --let' : 'rename one with --as'}`,
    );
  }
}
