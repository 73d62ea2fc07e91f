import type { Shape } from '../text-file';
import { dayOf, type RowWriter } from '../text-file';
import { latinWord, phrase, pool, vocabulary } from '../words';

// Values as banks and services write them.

const FIRST_DAY = dayOf('2024-01-01');
const LEVELS = ['info', 'info', 'info', 'debug', 'warn', 'error'];

function writeDayFirst(out: RowWriter, day: number): RowWriter {
  const date = new Date(Date.UTC(2024, 0, 1 + day));
  return out
    .integer(date.getUTCDate(), 2)
    .text('.')
    .integer(date.getUTCMonth() + 1, 2)
    .text('.2024');
}

function writeGrouped(out: RowWriter, cents: number, group: string, point: string): RowWriter {
  const whole = Math.floor(Math.abs(cents) / 100);
  if (cents < 0) out.text('-');
  if (whole >= 1000) out.integer(Math.floor(whole / 1000)).text(group);
  return out
    .integer(whole % 1000, whole >= 1000 ? 3 : 1)
    .text(point)
    .integer(Math.abs(cents) % 100, 2);
}

export const bank: Shape = (random, rows) => {
  const words = vocabulary(random, 5000, { accents: 0.05 });
  const payees = pool(20_000, () => phrase(random, words, random.integer(1, 4)));
  return {
    header: 'date;account;payee;amount\n',
    writeRow(out, row) {
      writeDayFirst(out, Math.floor((row / rows) * 366))
        .text(';A')
        .integer(random.skewed(500), 8)
        .text(';');
      out.bytes(random.pickSkewed(payees)).text(';');
      writeGrouped(out, random.skewed(5_000_000) * (random.chance(0.7) ? -1 : 1), '.', ',').text('\n');
    },
  };
};

export const logfmt: Shape = (random) => {
  const words = vocabulary(random, 5000);
  const services = pool(20, () => latinWord(random, 3));
  const messages = pool(5000, () => phrase(random, words, random.integer(2, 8)));
  return {
    writeRow(out, row) {
      out
        .text('time=')
        .time(FIRST_DAY, row >> 3, 'T')
        .text('Z level=')
        .text(random.pickSkewed(LEVELS));
      out.text(' service=').bytes(random.pickSkewed(services)).text(' msg="').bytes(random.pickSkewed(messages));
      out
        .text('" bytes=')
        .integer(random.skewed(2_000_000))
        .text(' took=')
        .decimal(random.skewed(90_000), 2)
        .text('ms\n');
    },
  };
};

/** A column for each way of writing a value. */
export const everyKind: Shape = (random) => {
  const words = vocabulary(random, 5000);
  const names = pool(5000, () => phrase(random, words, random.integer(1, 3)));
  return {
    header: 'key,n,price,ratio,start,end,name,day,grouped,european,took,flag\n',
    writeRow(out, row) {
      const cents = random.skewed(900_000);
      out.text('k').integer(random.skewed(100)).text(',').integer(random.integer(1, 9999)).text(',');
      out.decimal(cents + 1, 2).text(`,${random.fraction() / 3},`);
      out
        .time(FIRST_DAY, row, 'T')
        .text('Z,')
        .time(FIRST_DAY, row + random.integer(0, 4000), 'T')
        .text('Z,');
      out.bytes(random.pickSkewed(names)).text(',');
      writeDayFirst(out, random.integer(0, 365))
        .text(' ')
        .integer(random.integer(0, 23), 2)
        .text(':')
        .integer(row % 60, 2);
      writeGrouped(out.text(',"'), cents, ',', '.');
      writeGrouped(out.text('","'), cents, '.', ',');
      out
        .text('",')
        .decimal(cents, 1)
        .text(random.chance(0.8) ? 'ms,' : 's,')
        .text(random.chance(0.5) ? 'true\n' : 'false\n');
    },
  };
};
