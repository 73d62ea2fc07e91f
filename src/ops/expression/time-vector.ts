import { NULL } from '../../common/cell-kinds';
import { Cells } from '../../kernel/cells';
import { heap, kernel } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import { NANOSECONDS, SECONDS, TIME_FIELDS } from '../../kernel/time-layout';
import type { CellRules } from '../values/rules';
import { isRefusal } from '../values/times/moment';
import { TimeReader } from '../values/times/read-time';
import { Times } from '../values/times/times';
import { ISO_DATE, meansOwnClock, timeToolsOf } from './times';

/** A column's times for the kernel's loops. A cell that is no time in a usual form is left undecided. */
export class TimeVector {
  private readonly view = new Cells();
  private readonly times: Times;

  constructor(
    private readonly cells: () => Cells,
    private readonly rules: CellRules,
  ) {
    this.times = new Times(this.view, timeToolsOf(rules).detector);
  }

  /** A guess, from the first value, at whether the batch holds times. Either loop is right, but the wrong one is slow. */
  isLikely(rows: number): boolean {
    const cells = this.cells();
    let row = 0;
    while (row < rows && cells.kind(row) === NULL) row++;
    return row < rows && /^[^-+].*[-/: ]/.test(cells.text(row)) && !isRefusal(this.times.reader.read(cells.text(row)));
  }

  /** Gives the address of the times. With `isOwnClock`, each is as its cell shows it, and its zone is ignored. */
  run(rows: number, undecided: number, isOwnClock = false): number {
    const { view, times } = this;
    view.borrow(this.cells());
    for (const row of times.parseUsual(rows)) heap[undecided + row] = 1;
    if (isOwnClock) kernel.toOwnClocks(view.address, times.fields.address, rows);
    return times.fields.address;
  }

  /** Puts a literal in kernel memory, if it is a time that the loops can go by. */
  boundOf(time: string): { address: number; isOwnClock: boolean } | undefined {
    const reader = ISO_DATE.test(time) ? new TimeReader({ timeZone: this.rules.timeZone }) : this.times.reader;
    const moment = reader.read(time);
    if (isRefusal(moment)) return undefined;
    const fields = new Region().doubles(TIME_FIELDS);
    fields[SECONDS] = reader.secondsOf(moment);
    fields[NANOSECONDS] = moment.nanoseconds;
    return { address: fields.byteOffset, isOwnClock: meansOwnClock(time, this.rules) };
  }
}
