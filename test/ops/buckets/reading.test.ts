import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NO_OFFSET } from '../../../src/kernel/time-layout';
import { readKnownForm } from '../../../src/ops/values/times/known-forms';
import type { Moment } from '../../../src/ops/values/times/moment';
import { readUsualForm } from '../../../src/ops/values/times/usual-forms';
import { findZone } from '../../../src/ops/values/times/zone';
import { labeller } from './label';

const read = labeller('1s');

describe('without a format', () => {
  it.each([
    '2024-03-04T22:15:00Z',
    '2024-03-04 22:15',
    '2024/03/04 22:15:00,999',
    '2024-03-04t22:15:00z',
    '2024-03-05T03:45:00.123456789+05:30',
    '2024-03-04 14:15:00-08',
    '2024-03-04 23:15:00 +0100',
    '2024-03-04 22:15:00 UTC',
    ' 2024.3.4 10:15 pm ',
    '2024-Mar-04 22:15',
    '20240304T231500+0100',
    '2024-W10-1T22:15',
    '2024-064T22:15Z',
    'Mon, 04 Mar 2024 22:15:00 GMT',
    '4 Mar 2024 17:15 EST',
    'Mon, 4 Mar 2024 23:15:00 +0100 (CET)',
    '[04/Mar/2024:15:15:00 -0700]',
    '04MAR2024:22:15:00',
    'Monday, March 4th, 2024 at 10:15 PM',
    'Mon Mar  4 22:15:00 UTC 2024',
    'Mon Mar 04 23:15:00 +0100 2024',
    'Mon Mar 04 2024 23:15:00 GMT+0100 (Central European Standard Time)',
    '1709590500',
    '1709590500.75',
    '1709590500999',
    '1709590500999999',
    '1709590500999999999',
    '1.7095905e9',
  ])('reads %j', (text) => expect(read(text)).toBe('2024-03-04T22:15:00Z'));

  it.each([
    ['20240304', '2024-03-04T00:00:00Z'],
    ['2024-03', '2024-03-01T00:00:00Z'],
    ['Sept 2024', '2024-09-01T00:00:00Z'],
    ['2000-02-29', '2000-02-29T00:00:00Z'],
    ['0001-01-01', '0001-01-01T00:00:00Z'],
    ['9999-12-31 23:59:59', '9999-12-31T23:59:59Z'],
    ['2016-12-31T23:59:60Z', '2016-12-31T23:59:59Z'],
    ['4 Mar 2024 12:05 AM', '2024-03-04T00:05:00Z'],
    ['-100000000', '1966-10-31T14:13:20Z'],
    ['-100000000001', '1966-10-31T14:13:19Z'],
  ])('reads %s as %s', (text, time) => expect(read(text)).toBe(time));

  it.each([
    '2023-02-29',
    '1900-02-29',
    '2024-04-31',
    '2024-13-01',
    '0000-00-00',
    '2024-03-04T25:00',
    '2024-03-04T10:60',
    '2024-03-04T10:00+25:00',
    '31 Feb 2024',
    '4 Mar 2024 13:00 PM',
    '2024-W54',
    '20241304',
  ])('refuses the impossible %s', (text) => expect(read(text)).toMatch(/^refused: no such date/));

  it.each([
    ['03/04/2024', "'%d/%m/%Y' or '%m/%d/%Y'"],
    ['25.12.24 10:00', "'%d.%m.%y %H:%M'"],
    ['3/4/2024 9:05:00 PM', "'%m/%d/%Y %I:%M:%S %p'"],
    ['2024', "'%Y'"],
    ['2024030410', "'%Y%m%d%H'"],
    ['202403041015', "'%Y%m%d%H%M'"],
    ['20240304101500', "'%Y%m%d%H%M%S'"],
    ['04032024', '--date-format'],
    ['45355', '--date-format'],
    ['0', "'%s'"],
    ['17095905009', "'%Q'"],
    ['10:15', '--date-format'],
    ['Mar  4 10:15:00', '--date-format'],
    ['2024-03-04 10:15 IST', '--tz'],
    ['2024-03-04x', '--date-format'],
    ['', '--date-format'],
  ])('does not guess at %j', (text, advice) => {
    expect(read(text)).toMatch(/^refused/);
    expect(read(text)).toContain(advice);
  });

  it('agrees with Date', () => {
    const dates = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
    fc.assert(
      fc.property(dates, (date) => {
        const expected = `${date.toISOString().slice(0, 19)}Z`;
        expect([read(date.toISOString()), read(date.toUTCString())]).toEqual([expected, expected]);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('takes no damaged text in the kernel that the text path reads otherwise', () => {
    const whole = '2024-02-29T19:15:00.25+05:30';
    const damage = fc.tuple(fc.nat(whole.length), fc.constantFrom('', ...'0369-+:/., TZx'), fc.nat(whole.length));
    fc.assert(
      fc.property(damage, ([at, char, cut]) => {
        const text = (whole.slice(0, at) + char + whole.slice(at + 1)).slice(0, whole.length - cut);
        const fromBytes = readUsualForm(text);
        if (!fromBytes) return;
        const { clock, nanoseconds, offset } = readKnownForm(text, findZone()) as Moment;
        const inUtc = offset === NO_OFFSET ? { clock, offset } : { clock: clock - offset, offset: 0 };
        expect(fromBytes).toEqual({ ...inUtc, nanoseconds });
      }),
      { seed: 1, numRuns: 5000 },
    );
  });
});

describe('with --date-format', () => {
  it.each([
    ['%d/%m/%Y', '03/04/2024', '2024-04-03T00:00:00Z'],
    ['%m/%d/%Y', '3/4/2024', '2024-03-04T00:00:00Z'],
    ['%d/%m/%Y', '2024-03-04', '2024-03-04T00:00:00Z'],
    ['%Y-%d-%m', '2024-03-04', '2024-04-03T00:00:00Z'],
    ['%D %r', '03/04/69 12:15:00 AM', '1969-03-04T00:15:00Z'],
    ['%-d.%-m.%y', '4.3.68', '2068-03-04T00:00:00Z'],
    ['%Y%m%d%H%M%S', '20240304101500', '2024-03-04T10:15:00Z'],
    ['%FT%T.%f%:z', '2024-03-04T10:15:00.5+01:00', '2024-03-04T09:15:00Z'],
    ['%a %b %e (%Y) 100%%', 'Mon Mar  4 (2024) 100%', '2024-03-04T00:00:00Z'],
    ['%Y年%m月%d日', '2024年3月4日', '2024-03-04T00:00:00Z'],
    ['%Y/%j', '2024/366', '2024-12-31T00:00:00Z'],
    ['%Y', '2024', '2024-01-01T00:00:00Z'],
    ['%s', '0', '1970-01-01T00:00:00Z'],
    ['%Q', '-1', '1969-12-31T23:59:59Z'],
  ])('%s reads %s', (dateFormat, text, time) => expect(labeller('1s', { dateFormat })(text)).toBe(time));

  it.each([
    ['%d/%m/%Y', '03/25/2024'],
    ['%d.%m.%Y', '03/04/2024'],
    ['%Y%m%d', '2024111'],
    ['%Y/%j', '2023/366'],
    ['%s', '1709590500999'],
  ])('%s refuses %s', (dateFormat, text) => {
    expect(labeller('day', { dateFormat })(text)).toMatch(/^refused: .*--date-format/);
  });

  it.each([
    ['dd/MM/yyyy', 'strftime'],
    ['%d/%M/%Y', 'no month'],
    ['%Y-%M', 'no hour'],
    ['%F %H:%m', 'twice'],
    ['%F %I:%M', '%p'],
    ['%Y %q', 'unknown code "%q"'],
    ['%Y%', 'unknown code "%"'],
  ])('%s is a usage error', (dateFormat, message) => {
    expect(() => labeller('day', { dateFormat })).toThrow(message);
  });
});
