import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { untilCacheable } from '../support/cacheable';
import { folderWith, kvagg } from '../support/command';
import { jsonLines, runHere } from '../support/in-process';

const hit = (time = '04/Mar/2024:10:15:00 +0100', rest = '') =>
  `192.0.2.1 - - [${time}] "GET /a?f=id,status,x HTTP/1.1" 200 5 "-" "b (c, d)"${rest}\n`;
const SYSLOG = 'Dec 31 23:59:01 web sshd[5]: took 12 ms\nJan  1 00:05:22 web app: {"a":"b","c":1}\n';
const run = async (words, input) => (await runHere(words, { input })).text;

describe('detection', () => {
  test.each([
    ['--by status --count', hit(), 'access', 'status,count\n200,1\n'],
    ['--by program --count', SYSLOG, 'syslog', 'program,count\nsshd,1\napp,1\n'],
    ['--count', SYSLOG, 'syslog', '2\n'],
    ['--value line', hit(), 'lines', hit()],
    ['-d space --by col7 --count', hit(), 'csv', 'col7,count\n200,1\n'],
    ['--count-distinct message', 'message\nMar  4 10:15:00 a b: c\nMar  4 10:15:00 a d: c\n', 'csv', '2\n'],
  ])('%s', async (words, input, format, text) => {
    const formats = [{ format, reason: expect.any(String), files: 1 }];
    expect(await runHere(words, { input })).toMatchObject({ text, stats: { formats } });
  });

  test('a log that is split at commas gets a note, and both of its flags work', async () => {
    const input = hit();
    const split = await kvagg('--key col1 --count', { input });
    expect(split.stderr).toMatch(/split at its commas; --from access .* -d , /);
    expect(await kvagg('-d , --key col1 --count', { input })).toMatchObject({ stdout: split.stdout, stderr: '' });
    expect(await run('--from access --key ip --count', input)).toBe('KV{192.0.2.1, 1}\n');
  });
});

describe('a web log', () => {
  test('has times that order as instants', async () => {
    const [early, late] = ['01/Apr/2024:01:00:00 +0800', '31/Mar/2024:20:00:00 -0100'];
    const input = hit(late) + hit(early);
    expect(await run('--min time --max time --no-output-header', input)).toBe(`${early},${late}\n`);
    expect(await run('--by time:day --count', input)).toBe('time,count\n2024-03-31,2\n');
    expect(await run(['--where', 'time < "2024-03-31T18:00:00Z"', '--count'], input)).toBe('1\n');
  });

  test('has extra columns, if some line has them', async () => {
    const input = hit() + hit(undefined, ' 0.25 up="a b"');
    expect(await run('--by extra2 --sum extra1', input)).toBe('extra2,sum_extra1\n,0\n"up=""a b""",0.25\n');
    await expect(run('--sum extra3', input)).rejects.toThrow('unknown column "extra3"');
    const [, rows] = Object.values(jsonLines(await run('--by ip -f jsonl', input))[0]);
    expect(rows).toMatchObject([{ status: 200, user: null }, { extra1: 0.25 }]);
  });

  test('keeps the escapes of bytes that are no text', async () => {
    expect(await run('--first extra1', hit(undefined, ' "\\xff\\x41"'))).toBe('\\xffA\n');
  });

  test('has bad rows, whose advice works', async () => {
    const commented = `${hit()}${hit()}# moved\n`;
    await expect(run('--sum bytes', commented)).rejects.toThrow(/line 3: "# moved" is not .*--comment '#'/);
    expect(await run('--sum bytes --comment #', commented)).toBe('10\n');
    await expect(run('--from access --sum bytes', 'sent 7\n')).rejects.toThrow('--regex');
    expect(await run(['--regex', 'sent (?<bytes>\\d+)', '--sum', 'bytes'], 'sent 7\n')).toBe('7\n');
  });
});

describe('syslog', () => {
  test("takes its year from the file's time, on any thread and through the cache", async (context) => {
    const folder = folderWith(context, { log: `${SYSLOG}Feb 29 01:00:00 web a: b\n` });
    const words = ['--by', 'time:year', '--count', '--no-output-header', join(folder, 'log')];
    for (const [modified, text] of [
      ['2023-12-31T00:05:22Z', '2023,1\n2024,1\n2020,1\n'],
      ['2023-12-31T00:05:21Z', '2023,2\n2020,1\n'],
    ]) {
      utimesSync(join(folder, 'log'), new Date(modified), new Date(modified));
      await untilCacheable(folder);
      expect((await runHere([...words, '--cache', join(folder, 'cache')])).text).toBe(text);
      expect((await runHere(words, { resources: { splitBytes: 20, threads: 2 } })).text).toBe(text);
    }
  });

  test("takes the first line's from --year", async () => {
    expect(await run('--year 1999 --by time:year --count', SYSLOG)).toBe('time,count\n1999,1\n2000,1\n');
  });

  test.each([
    ['web last message repeated 3 times: yes', 'web,,,last message repeated 3 times: yes'],
    ['mac Some Helper[7]: up', 'mac,Some Helper,7,up'],
    ['cron[7]: up', ',cron,7,up'],
    ['web kernel: [1.5] up', 'web,kernel,,[1.5] up'],
  ])('reads %s', async (rest, cells) => {
    const words = '--by host,program,pid,message --count --no-output-header';
    expect(await run(words, `Mar  4 10:15:00 ${rest}\n`)).toBe(`${cells},1\n`);
  });
});

describe('--regex', () => {
  const matching = (pattern, words, input) => run(['--regex', pattern, ...words.split(' ')], input);

  test.each([
    ['took (?<ms>\\d+)', '--from syslog --by program --sum ms', `${SYSLOG}junk\n`, 'program,sum_ms\nsshd,12\n'],
    ['^(?<k>a)', '--from csv --by k --sum v', 'k,v\nab,1\nac,2\nb,x\n', 'k,sum_v\na,3\n'],
    ['id=(?<id>\\d)', '--from jsonl --by id --sum v', '{"m":"id=1","v":2}\n{"v":3}\n', 'id,sum_v\n1,2\n'],
    ['(?i)\\"(?P<k>É)?x', '--by k --count', '"éx\n"X\n', 'k,count\né,1\n,1\n'],
    ['(?<k>\\w) (?<v>\\d)', '--by k -f jsonl', 'a 1\n', expect.stringContaining('[{"k":"a","v":1}]')],
  ])('%s with %s', async (pattern, words, input, text) => {
    expect(await matching(pattern, words, input)).toEqual(text);
  });

  test.each([
    ['(', '--count', 'a\n', 'not a valid pattern'],
    ['[[:digit:]]', '--count', 'a\n', 'cannot read "[:digit:]"'],
    ['(?<ms>a)', '--by program', 'a\n', '--from adds those of a format'],
    ['(?<k>.+)', '--by k', Buffer.from([97, 255, 10]), 'is not UTF-8'],
    ['junk', '--from syslog --count', 'junk\n', 'is not a line of syslog'],
    ['a', '--count', `a\n${'a'.repeat(2 ** 20 + 1)}\n`, /line 2: .* longer than the 1 MiB/],
    ['^(a+)+$', '--count', `a\n${'a'.repeat(60)}!\n`, /line 2: --regex takes too long/],
  ])(
    'refuses %s with %s',
    async (pattern, words, input, message) => {
      await expect(matching(pattern, words, input)).rejects.toThrow(message);
    },
    30_000,
  );

  test('says so only if no line matches', async () => {
    expect((await kvagg('--regex c --count', { input: 'a\nb\n' })).stderr).toContain(
      '--regex matched no line, of 2 read',
    );
    expect(await kvagg('--regex a --count', { input: 'a\nb\n' })).toMatchObject({ stdout: '1\n', stderr: '' });
  });
});
