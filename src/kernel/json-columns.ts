import { isUtf8 } from 'node:buffer';
import { JSON_TEXT, NULL } from '../common/cell-kinds';
import { quoteNonFinite } from '../common/json-text';
import { foldName, pathsIn } from '../common/names';
import { quoted } from '../common/text';
import type { Batch, Field } from './batch';
import type { Cells } from './cells';
import { kernel } from './instance';
import { JsonExtractor } from './json-extractor';
import { NameVariants } from './json-name-variants';
import { ABSENT, AMBIGUOUS, MAX_JSON_DEPTH } from './layout';

export const TOO_DEEP = `the JSON is nested more than ${MAX_JSON_DEPTH} deep, which is the limit`;

/** How many records are looked through for names to suggest. */
const NAMED_RECORDS = 20;
/** `NaN,` becomes `"NaN",`, and nothing grows more. */
const MAX_GROWTH = 1.5;

/** Turns a record into the shape that expressions expect of `row` or `cells`: nothing but text. */
function asTexts(record: string, role: Field['role']): string {
  // Quoting the numbers first keeps their digits.
  const parsed = JSON.parse(
    record.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) => (token[0] === '"' ? token : `"${token}"`)),
  );
  const original = JSON.parse(record);
  const entries = Object.entries(parsed as object).map(([key, value]) => [
    key,
    typeof value === 'string' ? value : value === null ? '' : JSON.stringify(original[key]),
  ]);
  return JSON.stringify(role === 'cells' ? entries.map(([, text]) => text) : Object.fromEntries(entries));
}

/** The fields of a job, as the kernel's JSON scan fills them. */
export class JsonColumns {
  root = 0;
  private readonly named: Field[];
  private readonly extractor: JsonExtractor;
  /** Whether each named field has been found in the present file. */
  private found: boolean[] = [];
  private hasListedNames = false;
  private isLoose: boolean[] = [];
  /** For each named field, unless the job names another spelling of it too. */
  private readonly nameVariants: (NameVariants | undefined)[];

  constructor(private readonly fields: readonly Field[]) {
    this.named = fields.filter((field) => field.role === 'column');
    this.extractor = new JsonExtractor(this.named.map(({ name, path, cells }) => ({ path: path ?? name, cells })));
    const spellings = new Map<string, Set<string>>();
    for (const { name } of this.named)
      spellings.set(foldName(name), (spellings.get(foldName(name)) ?? new Set<string>()).add(name));
    const isNamedOnce = ({ name }: Field): boolean => spellings.get(foldName(name))?.size === 1;
    this.nameVariants = this.named.map((field) =>
      !field.optional && isNamedOnce(field) ? new NameVariants(field) : undefined,
    );
  }

  /** Starts a file. A name that `readSample` finds as it is spelt is matched only so; the others may match loosely. */
  open(readSample: () => void): void {
    this.root = this.extractor.root(this.named.map(() => false));
    this.found = [];
    this.hasListedNames = true;
    readSample();
    this.isLoose = this.named.map((field, i) => (!field.optional || !!field.isSupplied) && !this.found[i]);
    this.root = this.extractor.root(this.isLoose);
    this.found = [];
    // Whether a field is supplied depends on whether the sample has it in any spelling.
    if (this.named.some((field) => field.isSupplied)) readSample();
    this.found = [];
    this.hasListedNames = false;
  }

  activate(): void {
    this.extractor.activate();
  }

  /** Rejects a row that was not scanned. */
  refuse(batch: Batch, row: number, reason: string): void {
    for (const { cells } of this.named) cells.set(row, ABSENT, 0, 0);
    batch.reject(row, reason);
  }

  /** Finishes the columns after a scan of `length` bytes. `records` holds each row's JSON, or NULL where it has none. */
  finish(batch: Batch, records: Cells, length: number): void {
    const { rows } = batch;
    const finishColumn = (cells: Cells, absentKind: number): void => {
      batch.arena.lend(Math.ceil(length * MAX_GROWTH), (buffer) =>
        kernel.finishJsonColumn(cells.address, rows, absentKind, buffer),
      );
      if (kernel.unescapedCells.value > 0) batch.ascii = false;
    };
    for (const [i, { name, cells, optional }] of this.named.entries()) {
      if (this.extractor.nearMisses.has(i) && !this.isLoose[i]) this.nameVariants[i]?.note(batch, records);
      finishColumn(cells, optional ? ABSENT : NULL);
      if (!this.found[i] && kernel.presentCells.value > 0) {
        this.found[i] = true;
        batch.foundFields.add(name);
      }
      for (let row = 0; kernel.faultyCells.value > 0 && row < rows; row++) {
        if (!isUtf8(cells.bytes(row)))
          batch.reject(row, `${quoted(name)} holds half of a surrogate pair, which is no text`);
        if (cells.kind(row) === AMBIGUOUS)
          batch.reject(row, `several fields fit ${quoted(name)}; spell it as the input does`);
      }
    }
    for (const { role, cells } of this.fields) {
      if (role === 'column') continue;
      for (let row = 0; row < rows; row++) {
        if (records.kind(row) === NULL) cells.setNull(row);
        else if (role === 'row') cells.set(row, JSON_TEXT, records.start(row), records.end(row));
        else cells.setText(row, JSON_TEXT, asTexts(quoteNonFinite(records.text(row)), role));
      }
      if (role === 'row') finishColumn(cells, NULL);
    }
    if (!this.hasListedNames) this.noteMisses(batch, records);
  }

  private noteMisses(batch: Batch, records: Cells): void {
    const rows: number[] = [];
    for (let row = 0; row < batch.rows && rows.length < NAMED_RECORDS; row++)
      if (records.kind(row) !== NULL) rows.push(row);
    this.hasListedNames = rows.length > 0;
    const missed = this.named.filter((field, i) => !field.optional && !this.found[i]);
    if (missed.length === 0 || rows.length === 0) return;
    const names = pathsIn(rows.map((row) => JSON.parse(quoteNonFinite(records.text(row)))));
    for (const { name } of missed) batch.missedFields.set(name, names);
  }
}
