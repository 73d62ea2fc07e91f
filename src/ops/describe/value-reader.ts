import { add, multiply } from '../../common/decimal';
import { Batch } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import { heap, heapView } from '../../kernel/instance';
import { FIXED, FIXED_BYTES, HELD } from '../../kernel/layout';
import { NANOSECONDS, SECONDS, TIME_FIELDS } from '../../kernel/time-layout';
import { asBoolean } from '../expression/readings';
import { Normalised } from '../values/normalise';
import { ANY_NUMBER, Numbers } from '../values/numbers/numbers';
import type { CellRules } from '../values/rules';
import { TimeDetector } from '../values/times/read-time';
import { Times } from '../values/times/times';
import type { Profile } from './profile';

/** Reads distinct values as numbers, times, booleans and text, and adds each to a profile as often as it came. */
export class ValueReader {
  /** The caller fills these, and then calls `read`. */
  readonly values = new Cells();
  private readonly batch = new Batch();
  private readonly normalised: Normalised;
  private readonly numbers: Numbers;
  private readonly times: Times;

  constructor(
    private readonly rules: CellRules,
    seed: number,
  ) {
    this.normalised = new Normalised(this.values, seed);
    this.numbers = new Numbers('', this.values, rules);
    this.numbers.wanted = FIXED | HELD;
    this.times = new Times(this.values, new TimeDetector(rules));
  }

  read(rows: number): void {
    const { batch } = this;
    batch.renew([]);
    batch.rows = rows;
    batch.ascii = this.rules.verbatim;
    this.normalised.run(batch);
    this.numbers.parse(batch);
    this.times.parseUsual(rows);
  }

  addTo(profile: Profile, row: number, weight: number, isRare: boolean): void {
    const { cells } = this.normalised;
    const start = cells.start(row);
    const end = cells.end(row);
    profile.count += weight;
    profile.frequencies.add(heap, start, end, weight, isRare);
    profile.offerText(start, end);
    this.addNumber(profile, row, weight);
    if (profile.ranges.time) this.addTime(profile, row, weight);
    if (profile.ranges.boolean) this.addBoolean(profile, row, weight);
  }

  private addNumber(profile: Profile, row: number, weight: number): void {
    const { numbers } = this;
    const status = numbers.statuses.items[row];
    if (!(status & ANY_NUMBER)) {
      if (profile.nonNumber === undefined) profile.refuseNumber(this.values.text(row));
      return;
    }
    profile.numbers += weight;
    const range = profile.ranges.number;
    if (!range) return;
    const place = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, numbers.doubles.items[row]));
    if (range.count(place, weight)) range.offer([place, 0, numbers.plain.text(row)]);
    if (status & FIXED) {
      const address = numbers.fixed.address + row * FIXED_BYTES;
      const [whole, fraction] = [heapView.getBigInt64(address, true), heapView.getBigInt64(address + 8, true)];
      profile.wholes += weight === 1 ? whole : whole * BigInt(weight);
      profile.fractions += weight === 1 ? fraction : fraction * BigInt(weight);
    } else profile.rest = add(profile.rest, multiply(numbers.decimalAt(row), { units: BigInt(weight), scale: 0 }));
  }

  private addTime({ ranges }: Profile, row: number, weight: number): void {
    const { times, values } = this;
    if (!times.has(row) && times.parseUnusual(row, values.text(row))) {
      ranges.time = undefined;
      return;
    }
    const fields = times.fields.items;
    const seconds = fields[row * TIME_FIELDS + SECONDS];
    if (ranges.time?.count(seconds, weight))
      ranges.time.offer([seconds, fields[row * TIME_FIELDS + NANOSECONDS], values.text(row)]);
  }

  private addBoolean({ ranges }: Profile, row: number, weight: number): void {
    const text = this.values.text(row);
    const value = asBoolean(text);
    if (typeof value !== 'boolean') ranges.boolean = undefined;
    else if (ranges.boolean?.count(Number(value), weight)) ranges.boolean.offer([Number(value), 0, text]);
  }
}
