import { TEXT } from '../../common/cell-kinds';
import { KvaggError, messageOf, usageError } from '../../common/errors';
import { expectToFit } from '../../common/memory-account';
import { matchName, pathsIn, positionOf } from '../../common/names';
import { originMark } from '../../common/record-columns';
import { printable, quoted } from '../../common/text';
import type { Batch, Field, SuppliedColumn } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import { keyEnds, pathAfter } from '../../kernel/json-extractor';
import { ABSENT } from '../../kernel/layout';
import { evaluateSource } from '../expression/evaluate';
import { describeThrow, setValue } from './js-values';
import { type PartLimits, type Parts, partBytesOf, ROW_BYTES, ROW_COPIES } from './parts';

export type MapFunction = (line: string) => unknown;

const MISSING = Symbol('missing');
/** Measuring the part after every line would slow a simple mapper. */
const LINES_BETWEEN_CHECKS = 16;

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
export class Mapper {
  map: MapFunction = () => null;
  /** The column of the implied key, which is null for a result that is no pair. */
  pairKeys: Cells | undefined;
  private readonly lines = new Cells();
  private rows = 0;
  private capacity = 0;
  private sawPair = false;
  private isShifted = false;
  /** The usual job reads nothing but the two sides of pairs, and needs no name looked up for each. */
  private takesOnlyPairs = false;
  private pairValues: Cells | undefined;
  private firstResult: unknown;
  private found: boolean[] = [];
  private supplied: (SuppliedColumn | undefined)[] = [];
  /** The next line to map, and the rest of its results if a part ended among them. */
  private line = 0;
  private pending: Iterator<unknown> | undefined;

  constructor(private readonly fields: readonly Field[]) {}

  /** For input without a single result: whether the function has a list literal where it returns. */
  get seemsToReturnPairs(): boolean {
    return /(?:=>|\breturn|\byield|[?:])\s*\(?\s*\[/.test(String(this.map));
  }

  *run(batch: Batch, limits: PartLimits): Parts {
    const count = batch.rows;
    this.lines.copyFrom(batch.lines, count);
    this.line = 0;
    this.pending = undefined;
    this.isShifted = false;
    this.supplied = this.fields.map((field) => batch.suppliedColumnFor(field));
    this.pairValues = this.fields.find(
      ({ role, name }) => role === 'row' || (role === 'column' && name === 'value'),
    )?.cells;
    this.takesOnlyPairs = this.fields.every(({ cells }) => cells === this.pairKeys || cells === this.pairValues);
    for (;;) {
      this.capacity = count;
      this.rows = 0;
      this.sawPair = false;
      this.found = this.fields.map(() => false);
      this.mapLines(batch, count, limits);
      batch.rows = this.rows;
      if (this.rows > 0) this.report(batch);
      if (this.line === count) return yield Infinity;
      yield this.lines.start(this.line);
      batch.renew([batch.lines]);
      this.isShifted = true;
    }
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
        const reason = `${describeThrow('--map', error)}, on ${quoted(lines.text(line))}`;
        batch.badRows.push({ at: lines.start(line), start: lines.start(line), end: lines.end(line), reason });
      }
      this.pending = undefined;
    }
  }

  /** Adds a generator's results. Gives false if the part is full before they end. */
  private drain(batch: Batch, results: Iterator<unknown>, limits: PartLimits): boolean {
    const partBytes = partBytesOf(limits);
    for (let step = results.next(); !step.done; step = results.next()) {
      if (step.value !== null && step.value !== undefined) this.add(batch, step.value, this.line);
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
    if (row === this.capacity) {
      this.capacity *= 2;
      batch.reserve(this.capacity, row);
    }
    const paired = isPair(result);
    if (paired && this.takesOnlyPairs) {
      if (this.pairKeys) setValue(batch, this.pairKeys, row, result[0]);
      if (this.pairValues) setValue(batch, this.pairValues, row, result[1]);
    } else this.fillFields(batch, result, row);
    // Until a line gives no record or several, each row still has its own line.
    if (row !== line || this.isShifted) {
      this.isShifted = true;
      batch.lines.set(row, TEXT, this.lines.start(line), this.lines.end(line));
    }
    if (paired) this.sawPair = true;
    if (row === 0) this.firstResult = result;
    this.rows++;
  }

  private fillFields(batch: Batch, result: unknown, row: number): void {
    const { fields } = this;
    const paired = isPair(result);
    for (let i = 0; i < fields.length; i++) {
      const { role, name, cells, optional } = fields[i];
      let value: unknown;
      if (role !== 'column')
        value = role === 'row' ? (paired ? result[1] : result) : role === 'cells' ? result : asRecord(result);
      else if (cells === this.pairKeys) value = paired ? result[0] : null;
      else if (paired && (name === 'key' || name === 'value')) value = result[name === 'key' ? 0 : 1];
      else if (Array.isArray(result) && positionOf(name) >= 0) value = result[positionOf(name)];
      else value = lookUp(asRecord(result), name, !optional);
      const supplied = value === MISSING && this.supplied[i];
      if (this.supplied[i]?.isBuiltIn) batch.foundFields.add(originMark(name, supplied ? 'built-in' : 'own'));
      if (supplied) value = supplied.textAt(this.lines, this.line);
      if (value !== MISSING) this.found[i] = true;
      if (value === MISSING && optional) cells.set(row, ABSENT, 0, 0);
      else setValue(batch, cells, row, value === MISSING ? null : value);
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
