import { MINUS, SLASH } from '../../common/ascii';
import { NULL, STRING } from '../../common/cell-kinds';
import { classifyNumber } from '../../common/decimal';
import { quoted } from '../../common/text';
import type { Batch } from '../../kernel/batch';
import type { Cells } from '../../kernel/cells';
import { heap } from '../../kernel/instance';
import { HELD } from '../../kernel/layout';
import { SHAPE, TIME_FIELDS } from '../../kernel/time-layout';
import { describeNonNumber, flagsThatRead } from './numbers/number-text';
import { ANY_NUMBER, type Numbers } from './numbers/numbers';
import { looksMisordered, SORT, sortsOf } from './order/sorts';
import { needsUnits } from './order/units-note';
import type { CellRules } from './rules';
import type { Refusal } from './times/moment';
import { isAmbiguousDate, TimeDetector } from './times/read-time';
import { Times } from './times/times';

/** A column whose values are compared: as instants if all are times, or else as exact numbers or as text. */
export class Ordered {
  readonly detector: TimeDetector;
  /** Valid for a batch that `hasTimes`. */
  readonly times: Times;
  hasTimes = false;
  /** Whether the batch holds nothing but times in their usual forms, so that `numbers` has not been read. */
  hasOnlyTimes = false;
  /** Whether all the input held no value but times. It is set before groups are finished. */
  ordersByTime = false;
  /** The least of the results that were ordered as text, and would be numbers under `--units`. */
  winnerWithUnit: string | undefined;
  private readonly firstRows = new Map<string, number>();
  private rowsRead = 0;

  constructor(
    readonly name: string,
    readonly source: Cells,
    readonly numbers: Numbers,
    private readonly rules: CellRules,
  ) {
    this.detector = new TimeDetector(rules);
    this.times = new Times(source, this.detector);
    numbers.wanted |= HELD;
  }

  /** Reads the batch, and rejects the rows that would be misplaced among text. */
  require(batch: Batch): void {
    const { numbers, times } = this;
    this.firstRows.clear();
    this.rowsRead = batch.rows;
    const unusual = this.startsWithDate(batch.rows) ? times.parseUsual(batch.rows) : undefined;
    this.hasTimes = this.hasOnlyTimes = unusual?.length === 0;
    if (!this.hasOnlyTimes) {
      numbers.parse(batch);
      if (numbers.textRows.length > 0 || this.detector.readsNumbers)
        for (const row of unusual ?? times.parseUsual(batch.rows)) this.readUnusual(batch, row);
      else return;
    }
    this.findSortsOfTimes(batch);
  }

  /** Notes which sorts of value the rows that are left hold. */
  afterDrops(batch: Batch): void {
    if (batch.rows !== this.rowsRead) this.require(batch);
    let number = this.hasOnlyTimes ? batch.rows : 0;
    while (number < batch.rows && !this.isNumber(number)) number++;
    if (number < batch.rows) this.firstRows.set(SORT.number, number);
    for (const [sort, row] of this.firstRows) {
      const text = this.source.text(row).slice(0, 100);
      batch.orderedSamples.push({ column: this.name, sort, text, record: batch.recordOf(row) });
    }
  }

  /** Looks at a value that is among the results. */
  noteWinner(cells: Cells, row: number): void {
    if (this.ordersByTime || cells.kind(row) !== STRING) return;
    const text = cells.text(row);
    if ((this.winnerWithUnit === undefined || text < this.winnerWithUnit) && needsUnits(text))
      this.winnerWithUnit = text;
  }

  private isNumber(row: number): boolean {
    return !this.hasOnlyTimes && (this.numbers.statuses.items[row] & ANY_NUMBER) !== 0;
  }

  /** A guess at which reader to try first. */
  private startsWithDate(rows: number): boolean {
    const { source } = this;
    let row = 0;
    while (row < rows && source.kind(row) === NULL) row++;
    if (row === rows || source.length(row) < 5) return false;
    const separator = heap[source.start(row) + 4];
    return separator === MINUS || separator === SLASH;
  }

  private readUnusual(batch: Batch, row: number): void {
    const isNumber = this.isNumber(row);
    if (isNumber && !this.detector.readsNumbers) return;
    const text = batch.text(this.source, row);
    const refusal = this.times.parseUnusual(row, text);
    if (!refusal) return;
    const fault = isNumber ? undefined : this.faultOf(text, refusal);
    if (fault) this.numbers.refuse(batch, row, fault);
    else this.addSorts([SORT.notTime, ...(isNumber ? [] : sortsOf(text, false))], row);
  }

  private findSortsOfTimes(batch: Batch): void {
    const { times } = this;
    const fields = times.fields.items;
    const shapes = new Set<number>();
    let last = 0;
    // One time that does not sort as text says all that the others could.
    for (let row = 0, isSettled = false; row < batch.rows && !isSettled; row++) {
      const shape = fields[row * TIME_FIELDS + SHAPE];
      if ((shape !== 0 && (shape === last || shapes.has(shape))) || !times.has(row)) continue;
      last = shape;
      shapes.add(shape);
      this.hasTimes = true;
      if (!this.isNumber(row)) this.addSorts(sortsOf(batch.text(this.source, row), true), row);
      isSettled = this.firstRows.has(SORT.misordered);
    }
  }

  private addSorts(sorts: string[], row: number): void {
    for (const sort of sorts) if (row < (this.firstRows.get(sort) ?? Infinity)) this.firstRows.set(sort, row);
  }

  private faultOf(text: string, { reason }: Refusal): string | undefined {
    if (!/\d/.test(text)) return undefined;
    if (looksMisordered(text)) {
      if (isAmbiguousDate(text) || /\d{4}/.test(text)) return `${quoted(text)}: ${reason}`;
      const advice = needsUnits(text) ? '--units reads it as a duration' : 'convert it with --let';
      return `${quoted(text)} is a date or time that does not sort as text; ${advice}`;
    }
    const isMalformed = classifyNumber(text) !== 'text' || flagsThatRead(text).some((flag) => flag !== '--units');
    return isMalformed ? describeNonNumber(text, this.rules) : undefined;
  }
}
