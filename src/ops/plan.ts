import { usageError } from '../common/errors';
import { expectToFit } from '../common/memory-account';
import { matchName } from '../common/names';
import type { RecordBatch } from '../common/records';
import type { ResultColumn } from '../common/table';
import { printable, quoted } from '../common/text';
import type { Batch } from '../kernel/batch';
import type { Cells } from '../kernel/cells';
import { RowEncoder } from '../kernel/cells';
import { heap } from '../kernel/instance';
import { KeyRecords } from '../kernel/key-records';
import type { BuildContext, Finisher } from './aggregators/aggregator';
import { aggregatorOf, outputNameOf } from './aggregators/registry';
import { buildCollect } from './aggregators/values';
import { isBinSpec, isGapSpec } from './buckets';
import { keyColumn } from './columns/bucket-column';
import { Columns, withText } from './columns/columns';
import type { Mapper } from './columns/mapper';
import { recordColumn } from './columns/record-column';
import type { PartLimits } from './columns/steps';
import { runSteps } from './columns/steps';
import { Subset } from './columns/subset';
import type { JoinedTable } from './join/joined-table';
import { planSteps } from './plan-steps';
import {
  hasImpliedKey,
  outputNameOfKey,
  PER_ELEMENT,
  type Query,
  streams,
  type ValueFormat,
  wholeNameOf,
} from './query';
import { Sessions } from './sessions';
import type { State } from './states/state';

/** Only a record longer than any ordinary block makes one this long. */
const LONG_BLOCK_BYTES = 1 << 22;
/** A value is read, encoded, kept, saved, merged, sorted and printed, each in a buffer of its own, often beside another. */
const VALUE_COPIES = 24;

/** The columns that are taken only as numbers. */
const numericColumns = ({ aggregates, keys }: Query): string[] => [
  ...aggregates.flatMap((call) => (aggregatorOf(call).numeric ? call.columns : [])),
  ...keys.flatMap(({ column, bucket }) => (bucket !== undefined && isBinSpec(bucket) ? column : [])),
];

/** A query turned into the columns to read, the keys to group by and the states to keep. Each thread has its own. */
export class Plan {
  readonly columns: Columns;
  readonly mapper: Mapper | undefined;
  readonly keys: Cells[] = [];
  readonly records = new KeyRecords();
  readonly states: State[] = [];
  readonly finishers: Finisher[] = [];
  readonly resultColumns: ResultColumn[] = [];
  /** What GroupByKey collects, and what is streamed out where there is no key. */
  private readonly values: Cells[] = [];
  private readonly takenNames = new Set<string>();
  private readonly encoder = new RowEncoder();
  readonly joins: JoinedTable[];
  /** Set where one key is a session's. */
  readonly sessions: Sessions | undefined;
  /** Whether the last key is the value of `--count-per-element`, which pairs with the keys before it. */
  readonly hasElementKey: boolean;
  /** Whether some result depends on the order of the rows. */
  readonly followsOrder: boolean;

  constructor(
    readonly query: Query,
    valueFormat: ValueFormat,
    readonly seed: number,
  ) {
    const columns = new Columns({ ...valueFormat, timeZone: query.timeZone }, seed, query.optional);
    this.columns = columns;
    const { mapper, joins } = planSteps(columns, query, numericColumns(query));
    this.joins = joins;
    this.mapper = mapper;
    const hasValue = query.value !== undefined || columns.isDefined('value');
    const value = (): Cells =>
      hasValue ? columns.named('value') : mapper || !query.pairs ? columns.whole('row') : columns.whole('line');

    if (mapper && hasImpliedKey(query)) {
      mapper.pairKeys = withText(columns.addField({ name: 'key', optional: true }, true).cells);
      this.addKey('key', mapper.pairKeys);
    }
    for (const key of query.keys) {
      const { bucket } = key;
      if (bucket !== undefined && isGapSpec(bucket))
        this.sessions = new Sessions(columns, query, key, this.keys.length);
      const cells = this.sessions?.index === this.keys.length ? this.sessions.buckets : keyColumn(columns, key);
      this.addKey(outputNameOfKey(key, query.keys), cells);
    }
    const perElement = query.aggregates.some(({ flag }) => flag === PER_ELEMENT);
    this.hasElementKey = perElement && (hasValue || mapper !== undefined);
    if (this.hasElementKey) this.addKey('value', value());
    else if (perElement && this.keys.length === 0) this.addKey('line', columns.whole('line'));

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
      this.addResult(
        outputNameOf(call),
        rounds,
        build({ ...context, subset, takesNulls: call.takesNulls }, names, call.parameter ?? ''),
      );
    }
    if (query.recordColumns) this.values = query.recordColumns.map((each) => recordColumn(columns, each));
    else if (query.aggregates.length === 0) {
      this.values = [value()];
      if (!streams(query)) this.addResult('values', false, buildCollect(context, ['values'], this.values[0], true));
    }
    if (this.sessions) this.states.push(this.sessions.spans);
    for (const join of joins) join.planLookUp();
    this.followsOrder =
      query.aggregates.length === 0 || query.aggregates.some((call) => aggregatorOf(call).followsOrder);
  }

  /** Runs the steps on a batch that was just read, and gives it once for each part of its rows. */
  prepare(batch: Batch, limits: PartLimits): Generator<Batch, undefined> {
    const { columns, query } = this;
    if (batch.blockBytes > LONG_BLOCK_BYTES && !this.mapper) {
      const values = columns.fields.filter(({ name }) => name !== query.explode);
      const bytes = values.reduce((total, { cells }) => total + cells.totalLength(batch.rows), 0);
      expectToFit(limits.account, bytes * VALUE_COPIES, `a long record of ${printable(batch.file)}`);
    }
    return runSteps(columns.allSteps(), batch, limits);
  }

  /** The values of a prepared batch, as result rows. */
  valuesOf({ rows }: Batch): RecordBatch {
    const spans = this.encoder.encode(this.values, rows, false);
    return { bytes: heap.subarray(spans.start(0), spans.end(rows - 1)), rows };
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
    const key = this.query.pairs ? `${role} ${name}` : name;
    if (!this.takenNames.has(key) && this.takenNames.add(key)) return name;
    throw usageError(
      `two output columns are named ${quoted(name)}; ${role === 'key' ? 'name one with --let' : 'rename one with --as'}`,
    );
  }
}
