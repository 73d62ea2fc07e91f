import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../fuzz/check';
import { csvOf, jsonLines, runHere } from '../../support/in-process';

const ZONES = ['UTC', 'Asia/Tokyo', 'America/New_York', 'Asia/Kathmandu', 'Australia/Adelaide'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const HOUR = 3_600_000;
// Four days round a New Year, in which none of the zones changes its clocks.
const START = Date.UTC(2023, 11, 30);

function clockOf(ms, timeZone) {
  const [date, time] = new Date(ms).toLocaleString('sv', { timeZone }).split(' ');
  const [year, month, day] = date.split('-');
  return { date, time, year, month, day, name: MONTHS[month - 1] };
}

/** The last needs `--date-format`, which leaves only ISO times readable beside it. */
const SPELLINGS = {
  utc: (ms) => new Date(ms).toISOString(),
  offset: (ms) => `${new Date(ms + 2 * HOUR).toISOString().slice(0, 19)}+02:00`,
  local: (ms, zone) => `${clockOf(ms, zone).date} ${clockOf(ms, zone).time}`,
  mail: (ms) => new Date(ms).toUTCString(),
  web: (ms) => ((c) => `${c.day}/${c.name}/${c.year}:${c.time} +0900`)(clockOf(ms, 'Asia/Tokyo')),
  named: (ms, zone) => ((c) => `${c.day} ${c.name} ${c.year} ${c.time}`)(clockOf(ms, zone)),
  dayFirst: (ms, zone) => ((c) => `${c.day}/${c.month}/${c.year} ${c.time}`)(clockOf(ms, zone)),
};
const ISO = ['utc', 'offset', 'local'];

const cases = fc.boolean().chain((hasFormat) => {
  const spelling = fc.constantFrom(...(hasFormat ? [...ISO, 'dayFirst'] : [...ISO, 'mail', 'web', 'named']));
  const instant = fc.integer({ min: 0, max: 96 * 4 }).map((quarters) => START + (quarters * HOUR) / 4);
  return fc.record({
    flags: fc.constant(hasFormat ? ['--date-format', '%d/%m/%Y %H:%M:%S'] : []),
    zone: fc.constantFrom(...ZONES),
    cells: fc.array(fc.tuple(instant, spelling), { minLength: 1, maxLength: 25 }),
    pick: fc.nat(),
    spelling,
  });
});

test('a literal, --since and a bucket agree on what a time is', () =>
  check(
    'time literals',
    120,
    fc.asyncProperty(cases, async ({ flags, zone, cells, pick, spelling }) => {
      const input = csvOf(
        't,n',
        cells.map(([ms, each]) => [`"${SPELLINGS[each](ms, zone)}"`, 1]),
      );
      const run = async (...words) => (await runHere([...words, '--count', '--tz', zone, ...flags], { input })).text;
      const countOf = (isKept) => `${cells.filter(([ms]) => isKept(ms)).length}\n`;

      const [limit] = cells[pick % cells.length];
      const literal = SPELLINGS[spelling](limit, zone);
      expect(await run('--where', `t >= "${literal}"`)).toBe(countOf((ms) => ms >= limit));
      expect(await run('--where', `"${literal}" < t`)).toBe(countOf((ms) => ms > limit));
      expect(await run('--where', `t <= new Date(${limit})`)).toBe(countOf((ms) => ms <= limit));
      expect(await run('--time', 't', '--since', literal)).toBe(countOf((ms) => ms >= limit));

      const { date } = clockOf(limit, zone);
      const fromThatDay = countOf((ms) => clockOf(ms, zone).date >= date);
      expect(await run('--where', `t >= "${date}"`)).toBe(fromThatDay);
      expect(await run('--time', 't', '--since', date)).toBe(fromThatDay);
      const days = jsonLines(await run('--by', 't:day', '-f', 'jsonl')).filter(({ t }) => t >= date);
      expect(`${days.reduce((sum, { count }) => sum + count, 0)}\n`).toBe(fromThatDay);
    }),
  ));
