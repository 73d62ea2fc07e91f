import { usageError } from '../../common/errors';
import { matchName } from '../../common/names';
import { RECORD_COLUMNS } from '../../common/record-columns';
import { quoted } from '../../common/text';
import type { Field } from '../../kernel/batch';
import { Batch } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import type { Column } from '../../kernel/column';
import { FIXED, HELD } from '../../kernel/layout';
import type { ColumnRef } from '../expression/tree';
import { Normalised } from '../values/normalise';
import { Numbers } from '../values/numbers/numbers';
import { Ordered } from '../values/ordered';
import type { CellRules } from '../values/rules';
import type { Step } from './steps';

/** A last look at the rows that no filter has dropped. */
export interface Check {
  /** Rejects the rows that an aggregate cannot take. */
  require(batch: Batch): void;
  /** Runs once those rows are gone. */
  afterDrops?(batch: Batch): void;
}

export interface Lookup {
  /** Passes over `--let`, to the `input`'s column; or over `--null` too, to the `row` as it is written. */
  source?: ColumnRef['source'];
  /** An optional field whose presence makes the column unnecessary. */
  unless?: Field;
}

/** A step that puts other records in the place of the input's, and fills their fields. */
export interface FieldSource {
  fields: Field[];
  /** The path to this column in its records, if they have it. */
  pathTo(name: string): string | undefined;
}

/** A table of `--join`. */
export interface TableSource {
  readonly stem: string;
  /** What the table calls a column, if the name means one of its. */
  nameIn(name: string): string | undefined;
  column(name: string): Column;
}

/** Finds a job's columns by name. Whatever makes a column is planned once, behind the steps that it needs. */
export class Columns {
  readonly batch = new Batch();
  /** What the records must supply: those of the input, or those that the mapper makes. */
  readonly fields: Field[] = [];
  /** The fields in which `--null` applies. */
  readonly nullable = new Set<Field>();
  /** The columns that are computed in doubles. */
  readonly inexact = new Set<Column>();
  /** The elements that `--explode` makes, once it is planned. */
  elements: (FieldSource & { name: string }) | undefined;

  tables: readonly TableSource[] = [];

  private readonly steps: Step[] = [];
  private readonly checks: Check[] = [];
  private readonly normalKeys: Normalised[] = [];
  private readonly planned = new Map<string, unknown>();
  private readonly definitions = new Map<string, () => Column>();
  /** For each view, the name of the column that it shows. */
  private readonly viewed = new Map<string, string>();
  private readonly numberVectors = new Map<Column, Numbers>();

  constructor(
    readonly rules: CellRules,
    readonly seed: number,
    private readonly mayBeMissing: readonly string[] = [],
  ) {}

  /** Gives what `create` gave the first time that this key was asked for. */
  once<T>(key: unknown[], create: () => T): T {
    const text = JSON.stringify(key);
    if (!this.planned.has(text)) this.planned.set(text, create());
    return this.planned.get(text) as T;
  }

  addStep(step: Step): void {
    this.steps.push(step);
  }

  addCheck(check: Check): void {
    this.checks.push(check);
  }

  /** All that is to be done to a batch, in order. It leaves only rows that every aggregate can take. */
  allSteps(): Step[] {
    const { checks, normalKeys } = this;
    return [
      ...this.steps,
      (batch) => {
        for (const check of checks) check.require(batch);
        batch.compact();
        for (const check of checks) check.afterDrops?.(batch);
        for (const column of normalKeys) column.run(batch);
      },
    ];
  }

  /** Gives a name to the column that `plan` makes when it is first asked for. A view goes by another's name in errors. */
  define(name: string, plan: () => Column, viewed?: string): void {
    let column: Column | undefined;
    const define = (): Column => {
      // While it is being defined, the name means the input's column: `--let price=price*2`.
      this.definitions.delete(name);
      column ??= plan();
      this.definitions.set(name, define);
      return column;
    };
    this.definitions.set(name, define);
    if (viewed !== undefined) this.viewed.set(name, viewed);
  }

  isDefined(name: string): boolean {
    return this.definitions.has(name);
  }

  isInexact(name: string): boolean {
    return this.isDefined(name) && this.inexact.has(this.resolve(name));
  }

  /** A column whose cells may lack the numbers that its source has, so that only `numbersOf` can read it. */
  resolve(name: string, { source = 'variable', unless }: Lookup = {}): Column {
    const define = source === 'variable' ? this.definitions.get(name) : undefined;
    if (define) return define();
    const joined = this.elements?.pathTo(name) === undefined ? this.fromTable(name) : undefined;
    if (joined) return joined;
    const isNullable = source !== 'row' && this.rules.nulls.length > 0;
    const isOwn = source === 'row' && RECORD_COLUMNS.includes(name);
    return this.once(['field', name, isNullable, isOwn, unless?.name], () => {
      const path = this.elements?.pathTo(name);
      return path === undefined
        ? this.addField(
            { name, unless, isOwn, mayBeMissing: matchName(name, this.mayBeMissing).length > 0 },
            isNullable,
          )
        : this.addField({ name, path }, isNullable, this.elements?.fields);
    }).cells;
  }

  private fromTable(name: string): Column | undefined {
    const owners = this.tables.filter((table) => table.nameIn(name) !== undefined);
    if (owners.length > 1)
      throw usageError(
        `${quoted(name)} is in several tables; write ${owners.map(({ stem }) => quoted(`${stem}.${name}`)).join(' or ')}`,
      );
    return owners[0]?.column(owners[0].nameIn(name) as string);
  }

  /** A column with the text of all its values. */
  named(name: string, lookup?: Lookup): Column {
    return withText(this.resolve(name, lookup));
  }

  optional(name: string, isLogTime = false): Field {
    const field = this.once(['optional', name, isLogTime], () =>
      this.addField({ name, optional: true, isLogTime }, true),
    );
    withText(field.cells);
    return field;
  }

  /** The whole record, in one of its forms. */
  whole(role: Exclude<Field['role'], 'column'>): Column {
    return withText(this.once(['whole', role], () => this.addField({ name: role, role }, false)).cells);
  }

  addField(parts: Partial<Field> & { name: string }, isNullable: boolean, fields = this.fields): Field {
    const field: Field = { role: 'column', optional: false, cells: this.batch.addColumn(), ...parts };
    fields.push(field);
    this.addStep((batch) => batch.rejectSpoilt(field.cells));
    if (isNullable && this.rules.nulls.length > 0) this.nullable.add(field);
    // Both `--null` and `--explode` work on cells.
    if (this.nullable.has(field) || this.elements) withText(field.cells);
    return field;
  }

  /** The column as keys compare: in Unicode NFC, unless `--verbatim`. */
  asKey(source: Cells): Cells {
    if (this.rules.verbatim) return source;
    const key = this.normalised(source);
    this.normalKeys.push(key);
    return key.cells;
  }

  normalised(source: Cells): Normalised {
    return new Normalised(source, this.seed);
  }

  /** A column read as numbers, once for all its users. It may hold other text too. */
  numbersOf(name: string, column = this.resolve(name)): Numbers {
    const numbers = this.numberVectors.get(column) ?? new Numbers(this.viewed.get(name) ?? name, column, this.rules);
    this.numberVectors.set(column, numbers);
    column.numbers ??= { loadDoubles: (values) => numbers.load(this.batch, values) };
    return numbers;
  }

  /** A column in which anything but a number or a null is a bad row. */
  numbers(name: string, form: 'exact' | 'double'): Numbers {
    const numbers = this.numbersOf(name);
    this.once(['numbers', name], () => this.addCheck(numbers));
    numbers.wanted |= form === 'exact' ? FIXED : HELD;
    return numbers;
  }

  /** A column whose values are compared with one another. */
  ordered(name: string): Ordered {
    return this.once(['ordered', name], () => {
      const ordered = new Ordered(name, this.named(name), this.numbersOf(name), this.rules);
      this.addCheck(ordered);
      return ordered;
    });
  }

  get allOrdered(): Ordered[] {
    return this.checks.filter((check) => check instanceof Ordered);
  }
}

export function withText(column: Column): Column {
  column.needsText = true;
  return column;
}
