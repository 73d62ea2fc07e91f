import { expectToFit } from '../../common/memory-account';
import { RECORD_COLUMNS } from '../../common/record-columns';
import { printable } from '../../common/text';
import { type BadRow, Batch, type Field } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { kernel } from '../../kernel/instance';
import { pathAfter } from '../../kernel/json-extractor';
import { FIXED, HELD } from '../../kernel/layout';
import { Region } from '../../kernel/region';
import { conditionsOf, type Query, type ValueFormat } from '../query';
import { Normalised } from '../values/normalise';
import { Numbers } from '../values/numbers/numbers';
import type { Ordered } from '../values/ordered';
import type { CellRules } from '../values/rules';
import { ComputedColumn, type Definition, numericNamesOf, valueExpression } from './computed';
import { filterRows } from './condition';
import { Explode } from './explode';
import { chooseByPresence, explodesDefinition } from './explode-source';
import { Mapper } from './mapper';
import { orderedColumn } from './ordered-column';
import { ONE_PART, type PartLimits } from './parts';
import { Split } from './split';
import { filterByTime } from './time-range';

/** Only a record longer than any ordinary block makes one this long. */
const LONG_BLOCK_BYTES = 1 << 22;
/** A value is read, encoded, kept, saved, merged, sorted and printed, each in a buffer of its own, often beside another. */
const VALUE_COPIES = 24;

/** A last look at the rows that no filter has dropped. */
export interface Check {
  /** Rejects the rows that an aggregate cannot take. */
  require(batch: Batch): void;
  /** Runs once those rows are gone. */
  afterDrops?(batch: Batch): void;
}

/**
 * The columns of a job. Asking for one plans whatever makes it, once; `prepare` then carries the plan out on each batch,
 * and leaves only rows that every aggregate can take.
 */
export class Columns {
  readonly batch = new Batch();
  /** What the records must supply: those of the input, or those that the mapper makes. */
  readonly fields: Field[] = [];
  readonly mapper: Mapper | undefined;
  /** Each derives a column or drops rows, in the order planned. */
  readonly steps: ((batch: Batch) => void)[] = [];
  readonly rules: CellRules;
  usesLines: boolean;

  private readonly planned = new Map<string, unknown>();
  private readonly definitions = new Map<string, () => Cells>();
  private readonly computed = new Map<Cells, ComputedColumn>();
  /** For each view, the name of the column that it shows. */
  private readonly viewed = new Map<string, string>();
  private explode: Explode | Split | undefined;
  /** The steps that make what is exploded, and the columns that they fill. */
  private readonly beforeExplode: { steps: Columns['steps']; columns: Cells[] } = { steps: [], columns: [] };
  private readonly nullable = new Set<Cells>();
  private readonly nullTokens: { address: number; length: number }[];
  private readonly checks: Check[] = [];
  private readonly numberVectors = new Map<Cells, Numbers>();
  private readonly normalKeys: Normalised[] = [];

  /** `numericNames` are the columns that aggregators and bins take only as numbers. */
  constructor(
    private readonly query: Query,
    private readonly valueFormat: ValueFormat,
    private readonly seed: number,
    numericNames: readonly string[],
  ) {
    this.rules = { ...valueFormat, timeZone: query.timeZone };
    this.mapper = query.map === undefined ? undefined : new Mapper(this.fields);
    this.usesLines = this.mapper !== undefined;
    this.nullTokens = valueFormat.nulls.map((token) => ({
      address: new Region().copy(Buffer.from(token)),
      length: Buffer.byteLength(token),
    }));
    this.addDefinitions(numericNames);
    if (query.explode !== undefined) this.planExplode(query.explode);
    // Filters come first, so that nothing is computed for, or held against, a row that they drop.
    for (const condition of query.where) filterRows(this, condition);
    filterByTime(this, query);
    for (const name of [...this.definitions.keys()]) this.unprinted(name);
  }

  /** Gives what `create` gave the first time that this key was asked for. */
  once<T>(key: unknown[], create: () => T): T {
    const text = JSON.stringify(key);
    if (!this.planned.has(text)) this.planned.set(text, create());
    return this.planned.get(text) as T;
  }

  isDefined(name: string): boolean {
    return this.definitions.has(name);
  }

  /** Whether a name stands for the elements that `--explode` makes. */
  isExploded(name: string): boolean {
    return this.explode !== undefined && name === (this.query.split?.name ?? this.query.explode);
  }

  /** Defines a column that shows some cells of another, whose name it goes by in the reasons for bad rows. */
  defineView(name: string, viewed: string, define: () => Cells): void {
    this.viewed.set(name, viewed);
    this.definitions.set(name, define);
  }

  /** Whether a column is computed in doubles. */
  isInexact(name: string): boolean {
    return this.isDefined(name) && (this.computed.get(this.unprinted(name))?.isInexact ?? false);
  }

  named(name: string, unless?: Field): Cells {
    const cells = this.unprinted(name, unless);
    const computed = this.computed.get(cells);
    if (computed) computed.isPrinted = true;
    return cells;
  }

  /** A column that is to be read only through `numbersOf`. If it is computed, its cells may lack the numbers. */
  unprinted(name: string, unless?: Field): Cells {
    const define = this.definitions.get(name);
    if (!define) return this.input(name, unless);
    return this.once(['defined', name], () => {
      // While it is being defined, the name means the input's column: `--let price=price*2`.
      this.definitions.delete(name);
      const cells = define();
      this.definitions.set(name, define);
      return cells;
    });
  }

  /** A column of the input, untouched by `--let`. */
  input(name: string, unless?: Field): Cells {
    return this.sourceField(name, true, unless).cells;
  }

  /** A column of the input, untouched by `--null` and `--let`. */
  raw(name: string, unless?: Field): Cells {
    return this.sourceField(name, false, unless).cells;
  }

  optional(name: string, isLogTime = false): Field {
    return this.once(['optional', name, isLogTime], () => this.addField({ name, optional: true, isLogTime }, true));
  }

  impliedKey(): Cells {
    const { cells } = this.addField({ name: 'key', optional: true }, true);
    (this.mapper as Mapper).pairKeys = cells;
    return cells;
  }

  whole(role: Field['role']): Cells {
    return this.once(['whole', role], () => this.addField({ name: role, role }, false).cells);
  }

  line(): Cells {
    this.usesLines = true;
    return this.batch.lines;
  }

  /** The column as keys compare: in Unicode NFC, unless `--verbatim`. */
  asKey(source: Cells): Cells {
    if (this.valueFormat.verbatim) return source;
    const key = this.normalised(source);
    this.normalKeys.push(key);
    return key.cells;
  }

  normalised(source: Cells): Normalised {
    return new Normalised(source, this.seed);
  }

  /** A column read as numbers, once for all its users. It may hold other text too. */
  numbersOf(name: string, cells = this.unprinted(name)): Numbers {
    const numbers =
      this.numberVectors.get(cells) ?? new Numbers(this.viewed.get(name) ?? name, cells, this.valueFormat);
    this.numberVectors.set(cells, numbers);
    return numbers;
  }

  plannedNumbers(cells: Cells): Numbers | undefined {
    return this.numberVectors.get(cells);
  }

  /** A column in which anything but a number or a null is a bad row. */
  numbers(name: string, form: 'exact' | 'double', cells?: Cells): Numbers {
    const numbers = this.numbersOf(name, cells);
    this.once(['numbers', name], () => this.addCheck(numbers));
    numbers.wanted |= form === 'exact' ? FIXED : HELD;
    return numbers;
  }

  ordered(name: string): Ordered {
    return orderedColumn(this, name);
  }

  addCheck(check: Check): void {
    this.checks.push(check);
  }

  /** Gives the batch once for each part of its rows. Bad rows wait for their part, so that they stay in order. */
  *prepare(batch: Batch, limits: PartLimits): Generator<Batch, undefined> {
    const { mapper, explode } = this;
    const sources = this.fields.map(({ cells }) => cells);
    const used = this.usesLines && !mapper ? [...sources, batch.lines] : sources;
    if (batch.blockBytes > LONG_BLOCK_BYTES && !mapper) {
      const values = used.filter((cells) => cells !== explode?.source);
      const bytes = values.reduce((total, cells) => total + cells.totalLength(batch.rows), 0);
      expectToFit(limits.account, bytes * VALUE_COPIES, `a long record of ${printable(batch.file)}`);
    }
    const repeated = [...sources, ...this.beforeExplode.columns];
    let waiting: BadRow[] = [];
    for (const unmapped of mapper?.run(batch, limits) ?? ONE_PART) {
      if (batch.rows > 0) {
        this.markNulls(batch, this.fields);
        for (const step of this.beforeExplode.steps) step(batch);
      }
      const hasRows = batch.rows > 0;
      for (const unexploded of explode && hasRows ? explode.run(batch, repeated, used, limits) : ONE_PART) {
        if (hasRows) this.derive(batch);
        const reached = Math.min(unmapped, unexploded);
        const badRows = waiting.concat(batch.badRows);
        batch.badRows = badRows.filter(({ start }) => start <= reached);
        waiting = badRows.filter(({ start }) => start > reached);
        yield batch;
      }
    }
  }

  private derive(batch: Batch): void {
    const { checks } = this;
    if (this.explode) {
      this.markNulls(batch, this.explode.fields);
      batch.compact();
    }
    for (const step of this.steps) step(batch);
    for (const check of checks) check.require(batch);
    batch.compact();
    for (const check of checks) check.afterDrops?.(batch);
    for (const column of this.normalKeys) column.run(batch);
  }

  private planExplode(name: string): void {
    const { query, beforeExplode } = this;
    const defined = explodesDefinition(query) ? this.named(name) : undefined;
    // A column of the input by that name is exploded in the place of the definition.
    const own = defined && this.optional(name).cells;
    const source = own ? chooseByPresence(this, own, own, defined) : this.addField({ name }, true).cells;
    beforeExplode.steps = this.steps.splice(0);
    beforeExplode.columns = [...this.computed.keys()];
    for (const column of this.computed.values()) column.isPrinted = true;
    this.explode = query.split ? new Split(name, source, query.split.separator) : new Explode(name, source);
    if (!own || !this.isExploded(name)) return;
    const elements = this.addField({ name, path: '' }, true, this.explode.fields).cells;
    this.planned.set(JSON.stringify(['defined', name]), chooseByPresence(this, own, defined, elements));
  }

  private addDefinitions(numericNames: readonly string[]): void {
    const { value, lets } = this.query;
    const expression = value === undefined ? undefined : valueExpression(value);
    const definitions: Definition[] = [
      ...(expression === undefined ? [] : [{ name: 'value', flag: '--value', expression }]),
      ...lets.map((each) => ({ ...each, flag: `--let ${each.name}` })),
    ];
    const isAlias = value !== undefined && expression === undefined;
    if (isAlias) this.definitions.set('value', () => this.unprinted(value));
    const aliased = isAlias && numericNames.includes('value') ? [value] : [];
    const numeric = numericNamesOf([...numericNames, ...aliased], definitions, conditionsOf(this.query));
    for (const definition of definitions) {
      this.definitions.set(definition.name, () => {
        // Text such as `unit-price` can be a column's name as well as an expression. Then the column wins.
        const literal = definition.flag === '--value' ? this.optional(value as string) : undefined;
        const column = new ComputedColumn(this, definition, numeric.has(definition.name) ? 'addend' : 'value', literal);
        this.computed.set(column.cells, column);
        return column.cells;
      });
    }
  }

  private markNulls({ rows }: Batch, fields: readonly Field[]): void {
    for (const { address, length } of this.nullTokens) {
      for (const { cells } of fields)
        if (this.nullable.has(cells)) kernel.nullify(cells.address, rows, address, length);
    }
  }

  private sourceField(name: string, nullable: boolean, unless: Field | undefined): Field {
    const isOwn = !nullable && RECORD_COLUMNS.includes(name);
    return this.once(['field', name, nullable && this.nullTokens.length > 0, isOwn, unless?.name], () => {
      const { explode: list = '', split } = this.query;
      const isInElement = !split && name.startsWith(list) && /^$|^[.[]/.test(name.slice(list.length));
      return this.explode && (isInElement || this.isExploded(name))
        ? this.addField({ name, path: pathAfter(name, list.length) }, nullable, this.explode.fields)
        : this.addField({ name, unless, isOwn }, nullable);
    });
  }

  private addField(parts: Partial<Field> & { name: string }, nullable: boolean, fields = this.fields): Field {
    const field: Field = { role: 'column', optional: false, cells: this.batch.addColumn(), ...parts };
    fields.push(field);
    if (nullable) this.nullable.add(field.cells);
    return field;
  }
}
