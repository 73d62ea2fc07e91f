import { KvaggError, messageOf, usageError } from '../../common/errors';
import { expectToFit } from '../../common/memory-account';
import { matchName, pathsIn, positionOf } from '../../common/names';
import { addOrigin } from '../../common/record-columns';
import { printable, quoted } from '../../common/text';
import type { Batch, Field, SuppliedColumn } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import type { Column } from '../../kernel/column';
import { keyEnds, pathAfter } from '../../kernel/json-extractor';
import { ABSENT } from '../../kernel/layout';
import { Vector } from '../../kernel/region';
import { evaluateSource } from '../expression/evaluate';
import { ColumnWriter, describeThrow } from './js-values';
import type { Expansion, PartLimits, Parts } from './steps';
import { partBytesOf, ROW_BYTES, ROW_COPIES } from './steps';

export type MapFunction = (line: string) => unknown;

const MISSING = Symbol('missing');
/** Measuring the part after every line would slow a simple mapper. */
const LINES_BETWEEN_CHECKS = 16;
const ROWS_BETWEEN_CHECKS = 8;

/** Takes a function, or an object or class with `apply(line)`, as Beam's SimpleFunction has. */
export function asMapFunction(mapper: unknown): MapFunction {
  const isClass = typeof mapper === 'function' && typeof mapper.prototype?.apply === 'function';
  if (typeof mapper === 'function' && !isClass && !Object.hasOwn(mapper, 'apply')) return mapper as MapFunction;
  const target = (isClass ? new (mapper as new () => unknown)() : mapper) as { apply?: MapFunction } | undefined;
  if (typeof target?.apply === 'function') {
    const { apply } = target;
    return Object.assign(apply.bind(target), { toString: () => String(apply) });
  }
  throw usageError(
    "--map needs a function such as 'line => [line[0], 1]', or a module whose default export is one or has apply(line)",
  );
}

export function compileMapper(source: string): MapFunction {
  try {
    return asMapFunction(evaluateSource(source));
  } catch (error) {
    if (error instanceof KvaggError) throw error;
    throw usageError(`--map ${quoted(source)} is not a function: ${printable(messageOf(error))}`);
  }
}

function lookUp(value: unknown, path: string, mayBeLoose: boolean): unknown {
  if (typeof value !== 'object' || value === null) return MISSING;
  const record = value as Record<string, unknown>;
  if (Object.hasOwn(record, path)) return record[path];
  const index = /^\[(\d+)\]/.exec(path);
  const steps: [key: string | undefined, end: number][] = index
    ? [[index[1], index[0].length]]
    : keyEnds(path).map((end) => {
        const keys = Object.keys(record);
        const matches = matchName(path.slice(0, end), keys);
        return [matches.length === 1 && mayBeLoose ? keys[matches[0]] : path.slice(0, end), end];
      });
  for (const [key, end] of steps.reverse()) {
    if (key === undefined || !Object.hasOwn(record, key)) continue;
    const found = end === path.length ? record[key] : lookUp(record[key], pathAfter(path, end), mayBeLoose);
    if (found !== MISSING) return found;
  }
  return MISSING;
}

const isPair = (result: unknown): result is [unknown, unknown] => Array.isArray(result) && result.length === 2;
const isRow = (result: unknown): boolean =>
  typeof result === 'object' &&
  !Array.isArray(result) &&
  !(result instanceof Date || result instanceof Set || result instanceof Promise);
const asRecord = (result: unknown): unknown =>
  isPair(result) ? { key: result[0], value: result[1] } : isRow(result) ? result : { value: result };
const isGenerator = (result: unknown): result is IterableIterator<unknown> =>
  typeof result === 'object' &&
  typeof (result as Iterator<unknown>).next === 'function' &&
  Symbol.iterator in (result as object);

/** Replaces a batch of lines with the records that the user's function makes of them. */
export class Mapper implements Expansion {
  map: MapFunction = () => null;
  /** The column of the implied key, which is null for a result that is no pair. */
  pairKeys: Cells | undefined;
  /** What the reader is to fill. */
  readonly input: Field;
  private readonly lines = new Cells();
  /** The record of each line, and of each row made so far. */
  private records = new Int32Array(0);
  private readonly rowRecords = new Vector(Int32Array);
  private writers: ColumnWriter[] = [];
  private keyWriter: ColumnWriter | undefined;
  private rows = 0;
  private capacity = 0;
  private sawPair = false;
  /** The usual job reads nothing but the two sides of pairs, and needs no name looked up for each. */
  private takesOnlyPairs = false;
  private valueWriter: ColumnWriter | undefined;
  private firstResult: unknown;
  private found: boolean[] = [];
  private supplied: (SuppliedColumn | undefined)[] = [];
  /** The next line to map, and the rest of its results if a part ended among them. */
  private line = 0;
  private pending: Iterator<unknown> | undefined;

  constructor(
    private readonly fields: readonly Field[],
    lines: Column,
  ) {
    this.input = { role: 'line', name: 'line', optional: false, cells: lines };
  }

  /** For input without a single result: whether the function has a list literal where it returns. */
  get seemsToReturnPairs(): boolean {
    return /(?:=>|\breturn|\byield|[?:])\s*\(?\s*\[/.test(String(this.map));
  }

  *parts(batch: Batch, limits: PartLimits): Parts {
    const { fields } = this;
    const count = batch.rows;
    this.lines.copyFrom(this.input.cells, count);
    this.records = batch.records().slice();
    this.line = 0;
    this.pending = undefined;
    this.supplied = fields.map((field) => batch.suppliedColumnFor(field));
    this.writers = fields.map(({ cells }, i) => this.writers[i] ?? new ColumnWriter(batch, cells));
    this.keyWriter = this.writers.find(({ column }) => column === this.pairKeys);
    this.valueWriter =
      this.writers[fields.findIndex(({ role, name }) => role === 'row' || (role === 'column' && name === 'value'))];
    this.takesOnlyPairs = this.writers.every((writer) => writer === this.keyWriter || writer === this.valueWriter);
    for (;;) {
      this.rows = 0;
      this.reserve(batch, count);
      this.sawPair = false;
      this.found = fields.map(() => false);
      this.mapLines(batch, count, limits);
      batch.rows = this.rows;
      batch.records().set(this.rowRecords.items.subarray(0, this.rows));
      for (const writer of this.writers) writer.finish();
      if (this.rows > 0) this.report(batch);
      if (this.line === count) return yield Infinity;
      yield this.records[this.line];
      batch.renew([this.input.cells]);
    }
  }

  private reserve(batch: Batch, rows: number): void {
    this.capacity = rows;
    batch.grow(rows, this.rows);
    this.rowRecords.length = this.rows;
    this.rowRecords.reserve(rows);
    for (const writer of this.writers) writer.reserve(rows, this.rows);
  }

  /** The size of the part so far. */
  private get bytes(): number {
    let bytes = this.rows * ROW_BYTES;
    for (let i = 0; i < this.fields.length; i++) bytes += this.fields[i].cells.arena.bytes;
    return bytes;
  }

  private mapLines(batch: Batch, count: number, limits: PartLimits): void {
    const { lines, map } = this;
    const partBytes = partBytesOf(limits);
    for (; this.line < count; this.line++) {
      const { line, rows: before } = this;
      if (line % LINES_BETWEEN_CHECKS === 0 && this.bytes >= partBytes) return;
      try {
        if (!this.pending) {
          const result = map(batch.text(lines, line));
          if (result === null || result === undefined) continue;
          if (Array.isArray(result) || !isGenerator(result)) this.add(batch, result, line);
          else this.pending = result;
        }
        if (this.pending && !this.drain(batch, this.pending, limits)) return;
      } catch (error) {
        if (error instanceof KvaggError) throw error;
        this.rows = before;
        batch.badRows.push({ record: this.records[line], reason: describeThrow('--map', error), quotesRecord: true });
      }
      this.pending = undefined;
    }
  }

  /** Adds a generator's results. Gives false if the part is full before they end. */
  private drain(batch: Batch, results: Iterator<unknown>, limits: PartLimits): boolean {
    const partBytes = partBytesOf(limits);
    for (let step = results.next(); !step.done; step = results.next()) {
      if (step.value !== null && step.value !== undefined) this.add(batch, step.value, this.line);
      if (this.rows % ROWS_BETWEEN_CHECKS !== 0) continue;
      const { bytes } = this;
      if (bytes < partBytes) continue;
      if (!limits.keepsRecordsWhole) return false;
      const what = `with --skip-bad, what --map makes of one line of ${printable(batch.file)}`;
      expectToFit(limits.account, bytes * ROW_COPIES, what);
    }
    return true;
  }

  private add(batch: Batch, result: unknown, line: number): void {
    const row = this.rows;
    if (row === this.capacity) this.reserve(batch, row * 2);
    const paired = isPair(result);
    if (paired && this.takesOnlyPairs) {
      this.keyWriter?.set(row, result[0]);
      this.valueWriter?.set(row, result[1]);
    } else this.fillFields(batch, result, row);
    this.rowRecords.items[row] = this.records[line];
    if (paired) this.sawPair = true;
    if (row === 0) this.firstResult = result;
    this.rows++;
  }

  private fillFields(batch: Batch, result: unknown, row: number): void {
    const { fields } = this;
    const paired = isPair(result);
    for (let i = 0; i < fields.length; i++) {
      const { role, name, cells, optional } = fields[i];
      const writer = this.writers[i];
      let value: unknown;
      if (role === 'line') {
        writer.cellAt(row).setFrom(row, this.lines, this.line);
        continue;
      }
      if (role !== 'column')
        value = role === 'row' ? (paired ? result[1] : result) : role === 'cells' ? result : asRecord(result);
      else if (cells === this.pairKeys) value = paired ? result[0] : null;
      else if (paired && (name === 'key' || name === 'value')) value = result[name === 'key' ? 0 : 1];
      else if (Array.isArray(result) && positionOf(name) >= 0) value = result[positionOf(name)];
      else value = lookUp(asRecord(result), name, !optional);
      const supplied = value === MISSING && this.supplied[i];
      if (this.supplied[i]?.isBuiltIn) addOrigin(batch.origins, name, supplied ? 'built-in' : 'own');
      if (supplied) value = supplied.textAt(this.line, this.records[this.line]);
      if (value !== MISSING) this.found[i] = true;
      if (value === MISSING && optional) writer.cellAt(row).set(row, ABSENT, 0, 0);
      else writer.set(row, value === MISSING ? null : value);
    }
  }

  private report(batch: Batch): void {
    batch.mapperResults = { startsWithPair: isPair(this.firstResult), hasPairs: this.sawPair };
    for (const [i, { role, name, optional }] of this.fields.entries()) {
      if (role !== 'column' || optional) continue;
      if (this.found[i] || (this.sawPair && this.takesOnlyPairs)) batch.foundFields.add(name);
      else batch.missedFields.set(name, pathsIn([asRecord(this.firstResult)]));
    }
  }
}
