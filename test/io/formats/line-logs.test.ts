// Web logs and syslog: what is written is read back, however the file is cut.
import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../fuzz/check';
import { blockSize, damaged, lineEnd, textOf } from '../../fuzz/generators';
import { folderWith, resolve } from '../folders';
import { TestReader } from '../reading';

const maybe = (values) => fc.option(values, { freq: 3 });
const word = textOf([...'ab7._', 'x'.repeat(15)], 3).map((text) => `w${text}`);
const freeText = textOf([...'a "\\[]:,\té語', '] "', 'x'.repeat(15)], 8).map((text) => `t${text}`);
const date = fc.date({ min: new Date('2023-01-01'), max: new Date('2023-06-30'), noInvalidDate: true });
const digits = fc.nat().map(String);

const hexEscapes = (char) => [...Buffer.from(char)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');
const asNginx = (text) => text.replace(/["\\]|[^ -~]/gu, hexEscapes);
const asApache = (text) =>
  text.replace(/["\\\t]/g, (char) => JSON.stringify(char).slice(1, -1)).replace(/[^ -~]/gu, hexEscapes);

const accessRecord = fc
  .record({
    vhost: maybe(word),
    ip: fc.constantFrom('192.0.2.1', '::1', '192.0.2.1, 192.0.2.2'),
    user: maybe(freeText),
    date,
    request: maybe(fc.tuple(fc.constantFrom('GET', 'M-SEARCH'), freeText, fc.constantFrom('', '?', '?a=?'))),
    bytes: maybe(digits),
    rest: fc.oneof(fc.constant([]), fc.array(maybe(freeText), { minLength: 2, maxLength: 3 })),
    escaped: fc.constantFrom(asApache, asNginx),
  })
  .map(({ vhost, ip, user, date, request, bytes, rest, escaped }) => {
    const [, day, month, year, clock] = date.toUTCString().split(' ');
    const time = `${day}/${month}/${year}:${clock} -0330`;
    const parts = request && [request[0], `/${request[1]}${request[2]}`, 'HTTP/1.1'];
    const client = `${vhost ? `${vhost} ` : ''}${ip} - ${escaped(user ?? '-')}`;
    const quoted = (text) => ` "${escaped(text ?? '-')}"`;
    const asked = parts ? [parts[0], parts[1], `/${request[1]}`, parts[2]] : [null, null, null, null];
    return {
      line: `${client} [${time}]${quoted(parts?.join(' ') ?? '\x16\x03')} 200 ${bytes ?? '-'}${rest.map(quoted).join('')}`,
      values: [vhost, ip, user, time, ...asked, '200', bytes, ...[0, 1, 2].map((i) => rest[i] ?? null)],
    };
  });

const syslogRecord = fc
  .record({
    priority: fc.constantFrom(
      ['', null, null],
      ['<0>', 'kern', 'emerg'],
      ['<38>', 'auth', 'info'],
      ['<191>', 'local7', 'debug'],
    ),
    form: fc.constantFrom('3164', 'iso', '5424'),
    date,
    host: word,
    program: word,
    pid: maybe(digits),
    data: fc.constantFrom('-', '[a@1 b="\\"] \\\\"]', '[a][b c="\\]"]'),
    message: maybe(freeText),
  })
  .map(({ priority: [priority, ...names], form, date, host, program, pid, data, message }) => {
    const [, day, month, , clock] = date.toUTCString().split(' ');
    const iso = date.toISOString();
    const tagged = `${host} ${program}${pid ? `[${pid}]` : ''}: ${message ?? ''}`;
    const lines = {
      3164: `${month} ${day.replace(/^0/, ' ')} ${clock} ${tagged}`,
      iso: `${iso} ${tagged}`,
      5424: `1 ${iso} ${host} ${program} ${pid ?? '-'} ID7 ${data}${message ? ` \ufeff${message}` : ''}`,
    };
    const time = form === '3164' ? iso.slice(0, 19) : iso;
    return { line: priority + lines[form], values: [time, host, program, pid, message, ...names] };
  });

async function readCut(reading, path, text, place) {
  writeFileSync(path, text);
  // The times of a syslog get their year from the file's.
  utimesSync(path, new Date('2023-07-15'), new Date('2023-07-15'));
  const [file] = resolve([path]);
  const { reader } = reading;
  const cut = 1 + (place % Buffer.byteLength(text));
  await reader.open(file);
  const before = await reading.readUpTo(cut);
  const lines = reader.records.linesRead;
  await reader.open(file);
  await reader.records.enter(cut, false);
  const after = await reading.readUpTo(Infinity);
  await reader.close();
  return [...before, ...after.map((item) => ({ ...item, line: item.line + lines }))];
}

const LOGS = [
  {
    from: 'access',
    columns: 'vhost ip user time method url path protocol status bytes referer agent extra1',
    record: accessRecord,
  },
  { from: 'syslog', columns: 'time host program pid message facility severity', record: syslogRecord },
] as const;

test.each(LOGS)('records of $from are read back', ({ from, columns, record }) => {
  const path = join(folderWith(), 'log');
  const records = fc.array(record as typeof accessRecord, { minLength: 1 });
  return check(
    `records of ${from}`,
    150,
    fc.asyncProperty(records, lineEnd, fc.nat(), blockSize, async (written, end, place, blockBytes) => {
      const reading = TestReader.of(columns.split(' '), { from }, blockBytes);
      const items = await readCut(reading, path, written.map(({ line }) => line + end).join(''), place);
      expect(items).toEqual(written.map(({ values }, i) => ({ line: i + 1, values })));
    }),
  );
});

test.each(LOGS)('a damaged line of $from is one row, good or bad whatever is used', ({ from, columns, record }) => {
  const path = join(folderWith(), 'log');
  const line = (record as typeof accessRecord).map(({ line }) => line);
  const broken = fc.tuple(damaged(line), fc.nat(150)).map(([text, length]) => [...text].slice(0, 3 + length).join(''));
  return check(
    `damaged ${from}`,
    150,
    fc.asyncProperty(fc.array(broken, { minLength: 1 }), fc.nat(), blockSize, async (lines, place, blockBytes) => {
      // An indented line would go on with the message above it.
      const text = lines.map((each) => each.replace(/^\s/, 'x')).join('\n');
      const options = { from };
      const items = await readCut(TestReader.of(columns.split(' '), options, blockBytes), path, text, place);
      expect(items.map(({ line }) => line)).toEqual(lines.map((_, i) => i + 1));
      expect(items).toEqual(await readCut(TestReader.of(columns.split(' '), options), path, text, 0));
      const unused = await TestReader.of([], options).read(text);
      expect(unused.map((item) => 'bad' in item)).toEqual(items.map((item) => 'bad' in item));
    }),
  );
});
