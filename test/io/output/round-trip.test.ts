import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../fuzz/check';
import { awkwardText, awkwardValue } from '../../fuzz/generators';
import { TestReader, valuesOf } from '../reading';
import { kvagg } from '../running';

/** Each run of the command keeps some kernel memory, so a case is many rows rather than one. */
const rowsOf = <Value>(value: fc.Arbitrary<Value>): fc.Arbitrary<[string, Value][]> =>
  fc.uniqueArray(fc.tuple(awkwardText, value), { selector: ([key]) => key, minLength: 1, maxLength: 150, size: 'max' });

async function readBack(rows: [string, unknown][], command: string, columns: string[]): Promise<unknown> {
  const input = rows.map(([k, v]) => `${JSON.stringify({ k, v })}\n`).join('');
  return valuesOf(await TestReader.of(columns, {}).read(await kvagg(command.split(' '), input)));
}

/** KV text has no types: a number reads back as its digits. */
const untyped = (value: unknown): unknown =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part === 'number' ? String(part) : part)));

/** Text that is a plain number is read as one inside a list or a map, where it would lose its spelling to JSON.parse. */
const nested = awkwardValue.filter((value) => !/"-?\d+\.\d+"|"-0"|"\d{15,}"/.test(JSON.stringify(value)));

test.each(['jsonl', 'json'])('%s keeps every key and value', (format) =>
  check(
    `${format} read back`,
    6,
    fc.asyncProperty(rowsOf(awkwardValue), async (rows) => {
      expect(await readBack(rows, `--key k --first v -f ${format}`, ['key', 'value'])).toEqual(rows);
    }),
  ),
);

test.each(['csv', 'tsv'])('%s keeps every text, with lists and maps as JSON', (format) =>
  check(
    `${format} read back`,
    6,
    fc.asyncProperty(rowsOf(awkwardValue), async (rows) => {
      const asCell = (value: unknown): unknown =>
        typeof value === 'string' || value === null ? value || null : JSON.stringify(value);
      expect(await readBack(rows, `--by k --first v --collect v -f ${format}`, ['k', 'first_v', 'collect_v'])).toEqual(
        rows.map(([key, value]) => [key, value, value === null ? [] : [value]].map(asCell)),
      );
    }),
  ),
);

const elementsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

const KV_SHAPES: [string, string, string[], (key: string, value: unknown) => unknown[][]][] = [
  [
    'a value',
    '--key k --first v',
    ['key', 'value'],
    (key, value) => elementsOf(value).map((element) => [key, element]),
  ],
  ['a list', '--key k --collect v', ['key', 'value'], (key, value) => (value === null ? [] : [[key, value]])],
  ['maps', '--key k,v --first v --count', ['key.k', 'key.v', 'value.first_v'], (key, value) => [[key, value, value]]],
  ['nested pairs', '--key k --value v --count-per-element', ['key.key', 'key.value'], (key, value) => [[key, value]]],
];

test.each(['kv', 'kv-angle'].flatMap((format) => KV_SHAPES.map((shape) => [format, ...shape] as const)))(
  '%s keeps every key and %s',
  (format, _, command, columns, recordsOf) =>
    check(
      `${format} read back`,
      4,
      fc.asyncProperty(rowsOf(nested), async (rows) => {
        expect(untyped(await readBack(rows, `${command} -f ${format}`, columns))).toEqual(
          untyped(rows.flatMap(([key, value]) => recordsOf(key, value))),
        );
      }),
    ),
);

test('a text of many megabytes is written inside a map', async () => {
  const text = 'x'.repeat(10_000_000);
  const output = await kvagg(['--key', 'k', '--first', 'v'], JSON.stringify({ k: 1, v: { text } }));
  expect(output === `KV{1, {text=${text}}}\n`).toBe(true);
});

test.each([3, 1000, 1 << 17])('a list longer than a batch is read whole, in blocks of %i bytes', async (blockBytes) => {
  const values = Array.from({ length: 20_000 }, (_, i) => String(i));
  const text = `${'KV{a, 1}\n'.repeat(70)}\ufeffKV{b, [${values.join(', ')}]}\nKV{c, 2}\n`;
  const found = valuesOf(await TestReader.of(['key', 'value'], {}, blockBytes).read(text));
  expect(found.slice(70)).toEqual([...values.map((value) => ['b', value]), ['c', '2']]);
});
