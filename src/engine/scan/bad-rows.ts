import { isUtf8 } from 'node:buffer';
import { dataError } from '../../common/errors';
import { describePlace, PlacedError } from '../../common/notes';
import { ByteBuilder } from '../../common/records';
import { addBadRows, badRowsIn, type Report } from '../../common/report';
import type { SpillStore } from '../../common/spill-store';
import { counted, quoted } from '../../common/text';
import type { RecordReader } from '../../io/read/record-reader';
import type { Batch } from '../../kernel/batch';
import type { Job } from '../job';
import { adviseOnBadRow } from './advice';
import type { ScanContext } from './context';
import type { Rejects, ScanResult } from './scan-result';

const PIECE_BYTES = 1 << 16;

export const isPastMaxBad = (report: Report, { badRows }: Job): boolean =>
  badRowsIn(report) > (badRows.maxRows ?? Infinity);

/** Stops at a bad row, or counts it and keeps it for `--rejects`. */
export class BadRowLog {
  /** The record of the batch that stopped the run. */
  stoppedAt: number | undefined;
  private readonly lines = new ByteBuilder();
  private relative = false;

  constructor(
    private readonly thread: ScanContext,
    private readonly result: ScanResult,
  ) {}

  take({ badRows }: Batch, reader: RecordReader): void {
    const { job } = this.thread;
    const { report } = this.result;
    // Then only the first bad row's reason is ever read.
    const isOnlyCounted = job.badRows.rejects === undefined && job.badRows.maxRows === undefined;
    let last = -1;
    for (const { record, reason: words, quotesRecord } of badRows.sort((a, b) => a.record - b.record)) {
      if (record === last) continue;
      last = record;
      if (report.badRows && isOnlyCounted) {
        report.badRows.count++;
        continue;
      }
      const cause = typeof words === 'string' ? words : words();
      const place = reader.placeOf(record);
      const bytes = reader.textOf(record);
      const reason = quotesRecord ? `${cause}, on ${quoted(bytes.toString())}` : cause;
      if (!job.badRows.skip) this.stop(record, new PlacedError(place, adviseOnBadRow(reason, bytes)));
      addBadRows(report, { ...place, text: reason, count: 1 });
      if (job.badRows.rejects !== undefined) {
        if (this.relative !== !!place.relative || this.lines.length > PIECE_BYTES) this.flush();
        this.relative = !!place.relative;
        const base64 = isUtf8(bytes) ? undefined : bytes.toString('base64');
        this.lines.text(
          `${JSON.stringify({ file: place.file, line: place.line, reason, text: bytes.toString(), base64 })}\n`,
        );
      }
      if (isPastMaxBad(report, job)) this.stop(record, dataError('too many bad rows'));
    }
  }

  private stop(record: number, error: Error): never {
    this.stoppedAt = record;
    throw error;
  }

  flush(): void {
    if (this.lines.length > 0)
      this.result.rejects.push({
        stored: this.thread.spillStore.put(this.lines.take()),
        lines: 0,
        relative: this.relative,
      });
  }
}

/** The JSON lines of a piece of rejects, with their line numbers as far along as is known. */
export function rejectLines({ stored, lines }: Rejects, spillStore: SpillStore): string[] {
  const records = spillStore.fetch(stored).toString().split('\n').slice(0, -1);
  return records.map(
    (record) =>
      `${lines === 0 ? record : record.replace(/(?<=","line":)\d+/, (line) => String(Number(line) + lines))}\n`,
  );
}

/** The error for more bad rows than `--max-bad` allows, if there are. A share is known only once all is read. */
export function maxBadError(report: Report, job: Job, isComplete: boolean): Error | undefined {
  const { maxRows, maxPercent } = job.badRows;
  const count = badRowsIn(report);
  const first = report.badRows;
  const example = first && `the first is at ${describePlace(first)}: ${first.text}`;
  if (isPastMaxBad(report, job)) return dataError(`more bad rows than --max-bad ${maxRows} allows; ${example}`);
  if (!isComplete || maxPercent === undefined || count * 100 <= maxPercent * report.rows) return undefined;
  return dataError(
    `${counted(count, 'bad row')} in ${report.rows} is more than --max-bad ${maxPercent}% allows; ${example}`,
  );
}
