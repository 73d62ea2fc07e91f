import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonOf, parseRecord } from '../../../src/io/formats/python/literal';
import { check } from '../../fuzz/check';
import { damaged } from '../../fuzz/generators';
import { folderWith, inEveryWay, kvagg } from '../../support/command';
import { runHere } from '../../support/in-process';

const LINES = [
  [String.raw`('it\'s', "a\n\x00\u00e9\U0001f600", b'\xc3\xa9')`, String.raw`["it's","a\n\u0000é😀","é"]`],
  ["{'a': None, 1: (True,), 'n': nan, 's': {2}, 'e': set()}", '{"a":null,"1":[true],"n":"NaN","s":[2],"e":[]}'],
  ["Row(a=Decimal('0.10'), sum(v)=1e-07, r=Row(b=[]))", '{"a":0.10,"sum(v)":1e-07,"r":{"b":[]}}'],
  [
    '(datetime.date(2024, 3, 4), datetime.datetime(2024, 3, 4, 5, 6, 7, 8000))',
    '["2024-03-04","2024-03-04T05:06:07.008"]',
  ],
];

test.each(LINES)('%s', (line, json) => expect(jsonOf(parseRecord(line))).toBe(json));

test.each(["(__import__('os'), 1)", '(1, 2', '(555) 123, 4', '(1 + 1, 2)', '('.repeat(5000)])(
  '%.30s is no record',
  (line) => expect(parseRecord(line)).toBeUndefined(),
);

test('a damaged line is no record, or valid JSON', () =>
  check(
    'damaged Python',
    2000,
    fc.asyncProperty(damaged(fc.constantFrom(...LINES.map(([line]) => line))), async (line) => {
      expect(JSON.parse(jsonOf(parseRecord(line) ?? '{}'))).toBeTypeOf('object');
    }),
  ));

test.each([
  ['--by key --sum value', "('a, b', [1, 2])\n('a, b', 4)\n", '"a, b",7\n'],
  ['--by key[1] --sum value', "(('a', 'x'), 1)\n(('b', 'x'), 2)\n", 'x,3\n'],
  ['--by col1 --sum col3', "('a', 0, 1)\n('a', 0, 2)\n", 'a,3\n'],
  ['--by k --sum n', "Row(k='a', n=Decimal('0.1'))\nRow(k='a', n=None)\n", 'a,0.1\n'],
])('%s of %j', async (words, input, expected) => {
  expect((await runHere(`${words} --no-output-header`, { input })).text).toBe(expected);
});

test("Spark's escaped quotes are read with a note, however late the first comes", async (context) => {
  const text = `k,v\n"x\\\\y",1\n${'a,0\n'.repeat(40_000)}"say \\"hi\\"",2\n`;
  const cwd = folderWith(context, {
    'late.csv': text,
    'early.csv': 'k,v\n"say \\"hi\\"",2\n',
    'plain.csv': 'k,v\n"C:\\",1\n',
  });
  const late = await kvagg('--by k --sum v --no-output-header late.csv', { cwd });
  expect([late.stdout, late.stderr]).toEqual([
    'x\\y,1\na,0\n"say ""hi""",2\n',
    expect.stringMatching(/line 40003.*--escape/),
  ]);
  expect((await inEveryWay('--value k early.csv', { cwd })).stdout).toBe('say "hi"\n');
  expect((await kvagg('--sum v --strict early.csv', { cwd })).code).toBe(1);
  expect(await kvagg('--value k plain.csv', { cwd })).toMatchObject({ stdout: 'C:\\\n', stderr: '' });
});
