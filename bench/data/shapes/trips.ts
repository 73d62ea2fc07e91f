import { dayOf, type RowWriter, type Shape } from '../text-file';
import { capitalised, latinWord, pool } from '../words';

const HEADER =
  'vendor,pickup_time,dropoff_time,passengers,distance,rate_code,forwarded,pickup_zone,dropoff_zone,payment_type,' +
  'fare,extra,tax,tip,tolls,surcharge,total\n';
const FIRST_DAY = dayOf('2024-01-01');
const SPAN_SECONDS = 31 * 86_400;
const ZONES = 265;
const EXTRAS = [0, 100, 250, 350, 500];

/** Without the zeros that end a fraction, so that the number of places varies. */
function writeMoney(out: RowWriter, cents: number): void {
  out.text(',');
  if (cents % 10 === 0) out.decimal(cents / 10, 1);
  else out.decimal(cents, 2);
}

/** A month of taxi trips, roughly in order of time. Some lack their details, and a few are refunds. */
export const trips: Shape = (random, rows) => {
  const zone = () => 1 + ((random.skewed(ZONES) * 97 + 131) % ZONES);
  return {
    header: HEADER,
    writeRow(out, row) {
      const start = Math.floor((row / rows) * SPAN_SECONDS) + random.integer(0, 3599);
      const distance = random.integer(20, 150) + random.skewed(2500);
      const hasDetails = random.chance(0.96);
      out.integer(random.chance(0.75) ? 2 : 1).text(',');
      out.time(FIRST_DAY, start, ' ').text(',');
      out.time(FIRST_DAY, start + distance * 2 + random.integer(60, 600), ' ').text(',');
      if (hasDetails) out.integer(1 + random.skewed(1 + random.skewed(6)));
      out.text(',').decimal(distance, 2).text(',');
      if (hasDetails) out.integer(random.chance(0.94) ? 1 : random.integer(2, 5));
      out.text(hasDetails ? (random.chance(0.005) ? ',Y,' : ',N,') : ',,');
      out.integer(zone()).text(',').integer(zone()).text(',');
      out.integer(hasDetails ? 1 + random.skewed(4) : 0);

      const sign = random.chance(0.01) ? -1 : 1;
      const fare = 300 + 70 * Math.floor(distance / 20);
      const tip = random.chance(0.7) ? Math.floor((fare * random.integer(10, 30)) / 100) : 0;
      let total = 0;
      for (const cents of [fare, random.pickSkewed(EXTRAS), 50, tip, random.chance(0.07) ? 694 : 0, 100]) {
        writeMoney(out, sign * cents);
        total += cents;
      }
      writeMoney(out, sign * total);
      out.text('\n');
    },
  };
};

export const zones: Shape = (random) => {
  const boroughs = pool(7, () => capitalised(latinWord(random, 3)));
  return {
    header: 'zone,borough,name\n',
    writeRow: (out, row) =>
      out
        .integer(row + 1)
        .text(',')
        .bytes(random.pickSkewed(boroughs))
        .text(`,${latinWord(random, 4)}\n`),
  };
};
