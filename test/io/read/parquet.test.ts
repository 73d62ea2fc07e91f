import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { KvaggError } from '../../../src/common/errors';
import { check } from '../../fuzz/check';
import { folderWith, inEveryWay, kvagg } from '../../support/command';
import { jsonLines, runHere } from '../../support/in-process';

const cwd = 'test/fixtures/written-by-others';
const parquetOf = (columns, options = {}) =>
  Buffer.from(
    parquetWriteBuffer({ columnData: Object.entries(columns).map(([name, data]) => ({ name, data })), ...options }),
  );

test('each type that pyarrow writes is the value that its text would be', async () => {
  const { text } = await runHere(['--select', '*,-blob', '-f', 'tsv', `${cwd}/types.parquet`]);
  const [names, values, nulls] = text.split('\n').map((line) => line.split('\t'));
  expect(Object.fromEntries(names.map((name, i) => [name, values[i]]))).toMatchObject({
    i8: '-128',
    u32: '4294967295',
    i64: '-9223372036854775808',
    u64: '18446744073709551615',
    f32: '0.1',
    f64: '0.0000001',
    cents: '-1.50',
    wide: '12345678901234567890.123456789',
    wider: `1${'0'.repeat(45)}`,
    flag: 'false',
    day: '1969-12-31',
    local: '2024-02-29T12:30:15.250',
    instant: '2024-02-29T12:30:15.250Z',
    clock: '12:30:15.250',
    span: '90',
    view: 'longer than twelve bytes',
    category: 'red',
    id: '00010203-0405-0607-0809-0a0b0c0d0e0f',
    'geo.at.lat': '1.5',
    point: '[1,2]',
  });
  expect(nulls.join('')).toBe('');
});

test('paths lead into lists and maps, and bytes stop only a job that uses them', async () => {
  const paths = await kvagg('--select tags[0],attrs.k,GEO.cc,geo.at,large --limit 1 -f jsonl types.parquet', { cwd });
  expect(Object.values(JSON.parse(paths.stdout))).toEqual(['a', 7, 'NO', { lat: 1.5 }, 'é "x"']);
  expect((await kvagg('--by blob --count types.parquet', { cwd })).stderr).toMatch(/row 1: .*"blob" holds bytes/);
});

test.each(['gzip', 'brotli', 'lz4', 'zstd'])('delta and split encodings under %s', async (codec) => {
  const { stdout } = await inEveryWay(`--count-distinct k --sum n,x --no-output-header ${codec}.parquet`, { cwd });
  expect(stdout).toBe('3,4950,1237.5\n');
});

test("Spark's Parquet, CSV and printed rows agree, and its times reach the year 9999", async () => {
  for (const file of ['spark.parquet', 'spark.csv', 'spark-rows.txt'])
    expect((await kvagg(`--select note,cost ${file}`, { cwd })).stdout).toBe(
      'note,cost\n"say ""hi"", \\o/",1.25\nplain,2.50\n',
    );
  expect((await kvagg('--value until spark.parquet', { cwd })).stdout).toBe(
    '9999-12-31T23:59:59.999999Z\n1600-01-01T00:00:00Z\n',
  );
});

test('columns without any text give bad rows by number, on one thread and several', async (context) => {
  const v = Array.from({ length: 1000 }, (_, i) => (i % 400 === 399 ? Number.NaN : 0.1));
  const cwd = folderWith(context, { 'a.parquet': parquetOf({ id: v.map((_, i) => i), v }, { rowGroupSize: 64 }) });
  const stopped = await inEveryWay('--sum v a.parquet', { cwd });
  expect([stopped.code, stopped.stderr]).toEqual([1, expect.stringMatching(/a\.parquet, row 400: .*"NaN"/)]);
  expect((await inEveryWay('--sum v --count --skip-bad --no-output-header a.parquet', { cwd })).stdout).toBe(
    '99.8,998\n',
  );
  await kvagg('--sum v --rejects bad.jsonl -j 3 a.parquet', { cwd, env: { KVAGG_TEST_SPLIT_BYTES: '7' } });
  expect(jsonLines(readFileSync(join(cwd, 'bad.jsonl'), 'utf8')).map(({ line, text }) => [line, text])).toEqual([
    [400, '{"id":399,"v":"NaN"}'],
    [800, '{"id":799,"v":"NaN"}'],
  ]);
});

test('it is a format like any other: a pipe, a table to join, the cache and completion', async (context) => {
  const table = parquetOf({ k: ['a', 'b'], rate: [2, 3] });
  const cwd = folderWith(context, { 't.parquet': table, 'in.csv': 'k,v\na,1\nb,1\n' });
  expect((await kvagg(['--sum', 'r*'], { input: table })).stdout).toMatch(/\b5\n$/);
  expect((await kvagg('--join t.parquet --on k --sum rate in.csv', { cwd })).stdout).toBe('5\n');
  for (const _ of [1, 2]) expect((await kvagg('--sum rate --cache c t.parquet', { cwd })).stdout).toBe('5\n');
  expect((await kvagg('--count --skip-footer 1 t.parquet', { cwd })).stderr).toMatch(/--skip-footer is for text/);
  expect((await kvagg('--count --from parquet in.csv', { cwd })).stderr).toMatch(/in\.csv is not a Parquet file/);
});

const maybe = (values) => fc.option(values, { freq: 4 });
const word = fc.constantFrom('a', 'B', '007', '', 'é', 'x,"y"\n', '1.50');
const RECORDS = fc.array(
  fc.record({
    k: maybe(word),
    n: maybe(fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))),
    x: maybe(
      fc.oneof(
        fc.integer().map((i) => i / 100),
        fc.double({ min: 1e-6, max: 1e20, noNaN: true }),
      ),
    ),
    ok: maybe(fc.boolean()),
    tags: maybe(fc.array(maybe(word), { maxLength: 3 })),
    geo: fc.record({ cc: maybe(word), level: maybe(fc.integer({ min: -5, max: 5 })) }),
  }),
  { minLength: 1, maxLength: 40, size: 'max' },
);
const optional = (name, more) => ({ name, repetition_type: 'OPTIONAL', ...more });
const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };
const SCHEMA = [
  { name: 'root', num_children: 6 },
  optional('k', TEXT),
  optional('n', { type: 'INT64' }),
  optional('x', { type: 'DOUBLE' }),
  optional('ok', { type: 'BOOLEAN' }),
  optional('tags', { converted_type: 'LIST', num_children: 1 }),
  { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
  optional('element', TEXT),
  optional('geo', { num_children: 2 }),
  optional('cc', TEXT),
  optional('level', { type: 'INT32' }),
];
const numeric = fc.constantFrom('n', 'x', 'geo.level');
const anyColumn = fc.oneof(numeric, fc.constantFrom('k', 'ok', 'tags', 'geo', 'geo.cc'));
const JOBS = fc
  .tuple(
    fc.constantFrom(
      [],
      ['--where', 'x > 0'],
      ['--where', 'k == "a" || ok'],
      ['--where', 'n % 2 == 0'],
      ['--explode', 'tags'],
      ['--null', 'B'],
    ),
    fc.oneof(
      fc
        .tuple(
          fc.oneof(anyColumn, fc.constant('geo.level:2')),
          fc.constantFrom('--sum', '--mean', '--min', '--median', '--stddev', '--top'),
          numeric,
          fc.constantFrom('--first', '--count-distinct', '--collect', '--count-of'),
          anyColumn,
        )
        .map(([key, flag, of, other, what]) => ['--by', key, flag, flag === '--top' ? `${of}:2` : of, other, what]),
      fc.uniqueArray(anyColumn, { minLength: 1 }).map((names) => ['--select', names.join()]),
      fc.constantFrom(['--select', '*'], ['--let', 'y=x * 2 + n', '--sum', 'y'], ['--count']),
    ),
    fc.constantFrom('csv', 'jsonl'),
  )
  .map(([filter, job, format]) => [...filter, ...job, '-f', format]);

test('random jobs give the same bytes from Parquet and from JSONL', (context) => {
  const folder = folderWith(context);
  const [parquet, jsonl] = [join(folder, 'in.parquet'), join(folder, 'in.jsonl')];
  const toJson = (record) =>
    JSON.stringify(record, (_, v) => (typeof v === 'bigint' ? `<${v}>` : v)).replace(/"<(.*?)>"/, '$1');
  return check(
    'Parquet against JSONL',
    200,
    fc.asyncProperty(RECORDS, JOBS, fc.integer({ min: 1, max: 50 }), async (records, job, rowGroupSize) => {
      const columns = Object.keys(records[0]).map((name) => [name, records.map((record) => record[name])]);
      writeFileSync(parquet, parquetOf(Object.fromEntries(columns), { schema: SCHEMA, rowGroupSize }));
      writeFileSync(jsonl, records.map(toJson).join('\n').concat('\n'));
      expect((await runHere([...job, parquet])).text).toBe((await runHere([...job, jsonl])).text);
    }),
  );
});

test('a damaged or cut file is read or refused by name, and nothing else happens', (context) => {
  const path = join(folderWith(context), 'hurt.parquet');
  const whole = readFileSync(`${cwd}/types.parquet`);
  const place = fc.integer({ min: 8, max: whole.length - 1 });
  return check(
    'damaged Parquet',
    40,
    fc.asyncProperty(place, fc.nat(255), fc.boolean(), async (at, byte, isCut) => {
      writeFileSync(path, isCut ? whole.subarray(0, at) : Buffer.from(whole).fill(byte, at, at + 1));
      const { code, stderr } = await kvagg(['--select', '*', '--skip-bad', path]);
      expect(stderr).toMatch(code === 0 && !isCut ? /^(kvagg: note: .*\n)*$/ : /^kvagg: .*hurt\.parquet.*\n$/);
    }),
  );
});

test('a panic of the library is an error like any other, and the next file is read', async (context) => {
  const path = join(folderWith(context), 'hurt.parquet');
  const whole = readFileSync(`${cwd}/types.parquet`);
  let panic: unknown;
  for (let at = 4; !panic && at < whole.length; at++) {
    writeFileSync(path, Buffer.from(whole).fill(0x7f, at, at + 1));
    const error = await runHere(['--select', '*,-blob', path]).catch((thrown) => thrown);
    if (/contradict/.test(error.message)) panic = error;
  }
  expect(panic).toBeInstanceOf(KvaggError);
  expect((await runHere(['--sum', 'n', `${cwd}/zstd.parquet`])).text).toBe('4950\n');
});
