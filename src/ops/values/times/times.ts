import type { Batch, RowValues } from '../../../kernel/batch';
import type { Cells } from '../../../kernel/cells';
import { kernel } from '../../../kernel/instance';
import { Region, Vector } from '../../../kernel/region';
import { ASSUMED_OFFSET, NANOSECONDS, NO_OFFSET, SECONDS, SHAPE, TIME_FIELDS } from '../../../kernel/time-layout';
import { isRefusal, type Refusal } from './moment';
import type { TimeReader } from './read-time';
import { offsetOfWallTime } from './zone';

const TIME_BYTES = TIME_FIELDS * 8;
/** Above every shape that the kernel gives. */
const SHAPE_LIMIT = 2 ** 31;

/** A column read as times. */
export class Times implements RowValues {
  /** TIME_FIELDS doubles for each row. A null, like any other cell that is no time, has NaN seconds. */
  readonly fields = new Vector(Float64Array);
  private readonly undecided = new Region();

  constructor(
    readonly source: Cells,
    readonly reader: TimeReader,
  ) {}

  has(row: number): boolean {
    return !Number.isNaN(this.fields.items[row * TIME_FIELDS + SECONDS]);
  }

  /** Reads the batch's rows, unless it has done so. Each that is neither null nor a time goes to `refuse`. */
  parse(batch: Batch, refuse: (row: number, refusal: Refusal) => void): void {
    if (!batch.carry(this)) return;
    for (const row of this.parseUsual(batch.rows)) {
      const refusal = this.parseUnusual(row, batch.text(this.source, row));
      if (refusal) refuse(row, refusal);
    }
  }

  /** Reads what the kernel can, and gives the other rows that are not null. */
  parseUsual(rows: number): Int32Array {
    const { source, reader } = this;
    const { readsIso, readsEpochs, formatSteps } = reader;
    this.fields.reserve(rows * TIME_FIELDS);
    const undecided = this.undecided.words(rows);
    const count = kernel.parseTimes(
      source.address,
      rows,
      readsIso,
      readsEpochs,
      formatSteps,
      this.fields.address,
      undecided.byteOffset,
    );
    if (!reader.zone.isUtc) this.placeInZone(rows);
    return undecided.subarray(0, count);
  }

  /** Reads one of the rows that `parseUsual` left, or says why it cannot. */
  parseUnusual(row: number, text: string): Refusal | undefined {
    const moment = this.reader.readUnusual(text);
    if (isRefusal(moment)) return moment;
    const fields = this.fields.items;
    const at = row * TIME_FIELDS;
    fields[at + SECONDS] = this.reader.secondsOf(moment);
    fields[at + NANOSECONDS] = moment.nanoseconds;
    fields[at + SHAPE] = 0;
    fields[at + ASSUMED_OFFSET] = moment.offset === NO_OFFSET ? moment.clock - fields[at + SECONDS] : NO_OFFSET;
    return undefined;
  }

  keep(rows: Int32Array): void {
    const { address } = this.fields;
    kernel.gatherItems(address, TIME_BYTES, TIME_BYTES, rows.byteOffset, rows.length, address);
  }

  /** The kernel takes wall time for UTC. */
  private placeInZone(rows: number): void {
    const fields = this.fields.items;
    for (let at = 0; at < rows * TIME_FIELDS; at += TIME_FIELDS) {
      if (fields[at + ASSUMED_OFFSET] === NO_OFFSET) continue;
      const offset = offsetOfWallTime(this.reader.zone, fields[at + SECONDS]);
      fields[at + SECONDS] -= offset;
      fields[at + ASSUMED_OFFSET] = offset;
      if (fields[at + SHAPE] !== 0) fields[at + SHAPE] += offset * SHAPE_LIMIT;
    }
  }
}
