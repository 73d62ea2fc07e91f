import type { Notify } from '../../common/notes';
import { badRowsIn, type Report } from '../../common/report';
import { noteOnPercentiles } from '../../ops/aggregators/ranks';
import type { RejectsFile } from '../output/rejects';
import type { Run } from '../run';
import { maxBadError } from '../scan/bad-rows';
import { checkReport, checkReportSoFar, describeUnknownField, unknownFields } from '../scan/faults';
import { giveNotes } from '../scan/notes';
import type { Scan } from '../scan/scan';
import { emptyScanResult } from '../scan/scan-result';
import type { ReusableStore } from './reusable-store';

const MAX_REMEMBERED_NOTES = 1000;

/** Lets a note through once, however its figures and the values that it quotes change from result to result. */
export function onceEach(note: Notify): Notify {
  const given = new Set<string>();
  return (message, kind) => {
    const gist = message.replace(/\d+|"(?:[^"\\]|\\.)*"/g, '');
    if (given.has(gist) || given.size === MAX_REMEMBERED_NOTES) return;
    given.add(gist);
    note(message, kind);
  };
}

/** What reading has found besides the groups. It passes on notes and rejects as they arise. */
export class Journal {
  readonly whole = emptyScanResult();
  readonly openScans = new Set<Scan>();
  files = 0;
  private readonly toldTopics = new Set<string>();
  private readonly toldFields = new Set<string>();
  private toldBadRows = 0;
  private hasPublished = false;

  /** `scratch` is the thread's spill store, in which rejects wait. */
  constructor(
    private readonly run: Run,
    private readonly scratch: ReusableStore,
    private readonly rejects: RejectsFile | undefined,
    readonly note: Notify,
  ) {}

  get report(): Report {
    return this.whole.report;
  }

  /** Throws the faults so far, or else tells what is new. It frees whatever the last result took. */
  async catchUp(): Promise<void> {
    const { report, run } = this;
    checkReportSoFar(report);
    for (const scan of this.openScans) scan.badRows.flush();
    await this.rejects?.add(run, this.whole.rejects.splice(0));
    this.scratch.clear();
    run.thread.lists.stored.clear();
    this.tell(this.toldBadRows === 0);
    for (const [name, missed] of unknownFields(report)) {
      if (!this.toldFields.has(name))
        this.note(`${describeUnknownField(name, missed)}; it is null until a record has it`);
      this.toldFields.add(name);
    }
  }

  /** Throws if there are more bad rows than allowed, which is the one failure that publishes the rejects. */
  async checkBadRows(isComplete: boolean): Promise<void> {
    const tooMany = maxBadError(this.report, this.run.job, isComplete);
    if (!tooMany) return;
    await this.publishRejects();
    throw tooMany;
  }

  /** Judges an input that has ended, as a plain run would. */
  async checkWhole(): Promise<void> {
    await this.checkBadRows(true);
    checkReport(this.report, this.run.job);
    this.tell(true);
  }

  /** Gives the final count of bad rows, and the run's figures. */
  async close(): Promise<void> {
    const { report, run, files } = this;
    this.tell(true);
    const onPercentiles = noteOnPercentiles(run.job.query.aggregates);
    if (onPercentiles) this.note(onPercentiles);
    await this.publishRejects();
    const { bytes, rows, formats = [] } = report;
    Object.assign(run.stats, { files, bytes, rows, badRows: badRowsIn(report), formats });
  }

  private async publishRejects(): Promise<void> {
    if (this.hasPublished) return;
    this.hasPublished = true;
    for (const scan of this.openScans) scan.badRows.flush();
    await this.rejects?.write(this.run, this.whole.rejects.splice(0));
    this.rejects?.publish();
  }

  private tell(countsBadRows: boolean): void {
    const { report, toldTopics } = this;
    const notes = Object.fromEntries(Object.entries(report.notes).filter(([topic]) => !toldTopics.has(topic)));
    for (const topic of Object.keys(notes)) toldTopics.add(topic);
    const badRows = countsBadRows && badRowsIn(report) > this.toldBadRows ? report.badRows : undefined;
    if (badRows) this.toldBadRows = badRows.count;
    giveNotes({ ...report, notes, badRows }, this.files, this.note);
  }
}
