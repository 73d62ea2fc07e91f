// What the kernel reads for speed, it must read as JavaScript does.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TEXT } from '../../src/common/cell-kinds';
import { Batch } from '../../src/kernel/batch';
import { Cells } from '../../src/kernel/cells';
import { kernel } from '../../src/kernel/instance';
import { Region } from '../../src/kernel/region';
import { readNumber } from '../../src/ops/values/numbers/number-text';
import { toPlain } from '../../src/ops/values/numbers/to-plain';
import { allUnits } from '../../src/ops/values/numbers/units';
import { TimeReader } from '../../src/ops/values/times/read-time';
import { Times } from '../../src/ops/values/times/times';
import { check } from '../fuzz/check';
import { csvOf, runHere } from '../support/in-process';

const cells = new Cells();

function cellsOf(texts) {
  cells.reset(texts.length);
  for (const [row, text] of texts.entries()) cells.setText(row, TEXT, text);
  return cells;
}

const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (Array.isArray(part) ? fc.constantFrom(...part) : part)))
    .map((texts) => texts.join(''));
const manyOf = (arbitrary, length = 50) => fc.array(arbitrary, { minLength: length, maxLength: length });

test.for(['%d.%m.%Y', '%m/%d/%y %I:%M %p', '%Y%m%d%H%M%S', '%d %b %Y %T.%f', '%Y-%d-%m', '%d/%m/%Y %H:%M:%S'])(
  '--date-format %s',
  async (dateFormat) => {
    const number = (max) => joined(['', '0'], fc.nat(max).map(String)).map((text) => text.slice(-2));
    const CODES = {
      Y: ['2024', '1969', '0001', '24'],
      y: number(99),
      m: number(13),
      d: number(32),
      b: ['Mar', 'Feb', 'mar', 'March', 'Xyz'],
      H: number(24),
      I: number(13),
      M: number(60),
      S: number(60),
      p: ['AM', 'pm', 'XM'],
      f: ['5', '000123', '123456789012345678', ''],
    };
    const parts = dateFormat
      .replace('%T', '%H:%M:%S')
      .match(/%.|./g)
      .map((token) => CODES[token[1]] ?? [token]);
    const reader = new TimeReader({ dateFormat });
    const times = new Times(cells, reader);
    let decided = 0;
    await check(
      'date formats',
      60,
      fc.asyncProperty(manyOf(joined(...parts, ['', '', '', '', '.5', 'x'])), async (texts) => {
        const left = new Set(times.parseUsual(cellsOf(texts) && texts.length));
        for (const [row, text] of texts.entries()) {
          if (left.has(row)) continue;
          const { clock, nanoseconds } = reader.readUnusual(text);
          expect([text, ...times.fields.items.subarray(row * 4, row * 4 + 2)]).toEqual([text, clock, nanoseconds]);
          decided++;
        }
      }),
    );
    expect(decided).toBeGreaterThan(100);
  },
);

test.for([{ units: true }, { numbers: 'thousands', units: true }, { numbers: 'decimal-comma', units: true }])(
  'amounts under %j',
  (flags) => {
    const units = [...allUnits().map(([name]) => name), 'x', 'kb', 'mins', 'e3'];
    const amount = joined(
      ['', '', '-', '$', '-€', '£', '$-'],
      ['0', '7', '007', '12.5', '1,200', '1.200,50', '0.000000000000000001', '123456789012345678', '5.', '.5', ''],
      ['', ' '],
      fc.oneof(fc.constantFrom(...units), fc.constantFrom('', '€', '$')),
    );
    const [batch, plain] = [new Batch(), new Cells()];
    return check(
      'amounts',
      100,
      fc.asyncProperty(manyOf(amount), async (texts) => {
        batch.rows = texts.length;
        toPlain(batch, cellsOf(texts), plain, flags);
        for (const [row, text] of texts.entries())
          expect([text, readNumber(plain.text(row), {})]).toEqual([text, readNumber(text, flags)]);
      }),
    );
  },
);

test('logfmt', () => {
  const values = [
    '1',
    '',
    'null',
    '"null"',
    '""',
    '"a b"',
    'é',
    'a=b',
    'a"b',
    '"a\\"b"',
    'a\\b',
    '"open',
    'x'.repeat(40),
    '"a"b',
    'a\tb',
  ];
  const pair = joined(['a', 'b', 'é', '"c d"', ''], ['=', '=', '=', '=', ''], values, [' ', ' ', ' ', ' ', '  ']);
  const line = joined(
    ['a=1 ', 'b=2 ', ''],
    fc.array(pair, { maxLength: 2 }).map((pairs) => pairs.join('')),
    ['z=9\n', 'z="9"\r\n', '\n', 'z=\r'],
  );
  return check(
    'logfmt',
    40,
    fc.asyncProperty(manyOf(line), async (lines) => {
      const job = '--from logfmt --by NR,a,b,z,line --count --skip-bad --ragged';
      const input = `a=0 b=0 z=0\n${lines.join('')}`;
      // With --comment, no line goes to the kernel.
      const [quick, slow] = [await runHere(job, { input }), await runHere(`${job} --comment ~`, { input })];
      expect([quick.text, quick.notes]).toEqual([slow.text, slow.notes]);
    }),
  );
});

test('no character that it passes over is changed by NFC, or joins the one before', () => {
  const characters = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code)).filter((char) =>
    char.isWellFormed(),
  );
  const found = new Region().words(characters.length);
  const suspects = new Set(
    found.subarray(0, kernel.findUnnormalised(cellsOf(characters).address, characters.length, found.byteOffset)),
  );
  const passed = characters.filter((_, row) => !suspects.has(row));
  const attaching = new Set(characters.flatMap((char) => [...char.normalize('NFD')].slice(1)));
  const isReordered = (char) => !`\u0345${char}`.normalize('NFC').startsWith('\u0345');
  expect(passed.filter((char) => char.normalize('NFC') !== char || attaching.has(char) || isReordered(char))).toEqual(
    [],
  );
  expect(passed).toEqual(expect.arrayContaining([...'я語한か😀']));
});

test('text in JSON output is bare only where it is spelt as a number', async () => {
  const texts = ['7', '-0.50', '1e3', '007', '1.', '-', '1.2.3', '2024-03-04', '1e', '12ms', 'null'];
  const { text } = await runHere('--select x --header -f jsonl', {
    input: csvOf(
      'x',
      texts.map((each) => [each]),
    ),
  });
  expect(text).toBe(texts.map((each, i) => `{"x":${i < 3 ? each : `"${each}"`}}\n`).join(''));
});
