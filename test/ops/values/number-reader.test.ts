import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NULL, TEXT } from '../../../src/common/cell-kinds';
import { formatDecimal, isPlainNumber, parseDecimal } from '../../../src/common/decimal';
import { Batch } from '../../../src/kernel/batch';
import { FIXED, HELD, PLAIN } from '../../../src/kernel/layout';
import { Region } from '../../../src/kernel/region';
import { describeNonNumber, flagsThatRead, readNumber } from '../../../src/ops/values/numbers/number-text';
import { ANY_NUMBER, Numbers } from '../../../src/ops/values/numbers/numbers';

const canonical = (text) => formatDecimal(parseDecimal(text));

function columnOf(texts, flags = {}) {
  const batch = new Batch();
  const cells = batch.addColumn();
  batch.reserve(texts.length);
  batch.rows = texts.length;
  for (const [row, text] of texts.entries()) {
    batch.lines.setNull(row);
    if (text === null) cells.setNull(row);
    else cells.setText(row, TEXT, text);
  }
  const numbers = new Numbers('v', cells, { nulls: [], verbatim: false, ...flags });
  numbers.wanted = FIXED | HELD;
  return { batch, numbers };
}

/** What is known of a row: null, that it is text, or its value, its double and whether that holds it. */
function seenAt(numbers, row) {
  const status = numbers.statuses.items[row];
  if (!status) return null;
  if (!(status & ANY_NUMBER)) return `text ${numbers.doubles.items[row]}`;
  return `${formatDecimal(numbers.decimalAt(row))} ${numbers.doubles.items[row]} ${(status & HELD) !== 0}`;
}

function modelOf(plain) {
  if (plain === undefined) return 'text NaN';
  const double = Number(plain);
  return `${canonical(plain)} ${double} ${Number.isFinite(double) && canonical(String(double)) === canonical(plain)}`;
}

function expectAgreement(texts, flags = {}) {
  const { batch, numbers } = columnOf(texts, flags);
  numbers.parse(batch);
  const wrong = texts.filter((text, row) => seenAt(numbers, row) !== modelOf(readNumber(text, flags)));
  expect(wrong.slice(0, 5)).toEqual([]);
  return numbers;
}

const digits = (least, most) =>
  fc.string({ unit: fc.constantFrom(...'001234567899'), minLength: least, maxLength: most, size: 'max' });
const sample = (arbitrary, seed, numRuns = 10_000) => fc.sample(arbitrary, { seed, numRuns, unbiased: true });
const anyDouble = fc.double({ noNaN: true, noDefaultInfinity: true });
const usualDouble = fc
  .tuple(fc.integer(), fc.integer({ min: 1 }), fc.integer({ min: -25, max: 25 }))
  .map(([top, bottom, exponent]) => (top / bottom) * 10 ** exponent);

test('doubles are read as programs print them, to any number of digits', () => {
  const doubles = [...sample(anyDouble, 1, 2000), ...sample(usualDouble, 2)];
  expectAgreement(doubles.flatMap((x) => [String(x), ...[15, 16, 17, 18, 19].map((n) => x.toPrecision(n))]));
});

test('numbers near a tie or a power of two get the nearest double', () => {
  const texts = [];
  for (let bits = 50n; bits <= 64n; bits++) {
    for (let step = -40n; step <= 40n; step++) {
      const whole = 2n ** bits + step * (bits > 57n ? 2n ** (bits - 57n) : 1n);
      texts.push(`${whole}`, `-${whole}.5`, `${whole}.25`, `${whole}0e-1`);
    }
  }
  for (let bits = -200; bits <= 200; bits++) texts.push(String(2 ** bits), (2 ** bits).toPrecision(17), `1e${bits}`);
  expectAgreement([...texts, '1e1000', '1e1001', '0e999', '5e-324', '1e-0000005', `0.${'0'.repeat(1000)}1`]);
});

test('long digits are read exactly, and PLAIN is what JSON allows', () => {
  const texts = sample(
    fc.tuple(
      fc.constantFrom('', '-', '+'),
      fc.oneof(digits(0, 2), digits(0, 22)),
      fc.constantFrom('', '.', '.', '.0000'),
      digits(0, 21),
      fc.constantFrom('', '', 'e-7', 'E+21', 'e-30', 'e'),
    ),
    3,
  ).map((parts) => parts.join(''));
  const { statuses } = expectAgreement(texts);
  expect(texts.filter((text, row) => isPlainNumber(text) !== ((statuses.items[row] & PLAIN) !== 0))).toEqual([]);
});

test.each([
  {},
  { numbers: 'thousands' },
  { numbers: 'decimal-comma' },
  { units: true },
  { numbers: 'thousands', units: true },
])('the vectors agree with readNumber under %o', (flags) => {
  const unit = fc.constantFrom(..."0115,,..--+e()$€% ':/hK", '234', '000', 'ms', '="', '"');
  expectAgreement(sample(fc.string({ unit, minLength: 1, maxLength: 6 }), 4, 20_000), flags);
});

test('loaded doubles are their shortest spellings, and NaN stands for the cell', () => {
  const short = fc.tuple(digits(1, 15), fc.integer({ min: -22, max: 0 })).map(([units, e]) => Number(`${units}e${e}`));
  const shorts = [...sample(short, 5), -0.1, -(2 ** 53 - 1)];
  const values = [...shorts, ...sample(fc.oneof(usualDouble, anyDouble), 6, 3000)];
  const { batch, numbers } = columnOf([...values.map(() => null), null, '1.200', 'x', null], {
    numbers: 'decimal-comma',
  });
  const loaded = new Region().doubles(batch.rows);
  loaded.set([...values, Number.NaN, Number.NaN, Number.NaN, Infinity]);
  numbers.load(batch, loaded);
  expect(Array.from(loaded, (_, row) => seenAt(numbers, row))).toEqual([
    ...values.map((value) => modelOf(String(value))),
    ...[null, modelOf('1200'), 'text NaN', 'text NaN'],
  ]);
  expect(shorts.filter((_, row) => numbers.source.kind(row) !== NULL)).toEqual([]);
});

test('what was read follows the rows that are kept, and is not read again', () => {
  const long = '9'.repeat(30);
  const { batch, numbers } = columnOf(['x', '1,000', long, 'y', null, '3.1e-27', `-${long}`], { numbers: 'thousands' });
  numbers.parse(batch);
  for (const row of [0, 2]) batch.drop(row);
  batch.compact();
  numbers.source.setText(0, TEXT, '7');
  numbers.parse(batch);
  expect([0, 1, 2, 3, 4].map((row) => seenAt(numbers, row))).toEqual([
    modelOf('1000'),
    'text NaN',
    null,
    modelOf('3.1e-27'),
    modelOf(`-${long}`),
  ]);
  expect([numbers.textRows, numbers.wideRows]).toEqual([[1], [4]]);
});

test.each([
  [
    { numbers: 'thousands' },
    {
      '(4.50)': '-4.5',
      '($1,200.50)': '-1200.5',
      '$(4.50)': '-4.5',
      '$ (4.50)': '-4.5',
      '4.50-': '-4.5',
      "'-4": '-4',
      '="5"': '5',
      '1e3': '1000',
    },
    ['(-4)', '-4-', '(4)-', '(4', '(4)5', '1(2)', '4-5', '()', '=5', '12%'],
  ],
  [
    { numbers: 'decimal-comma' },
    { '4,50-': '-4.5', '1.200,50- €': '-1200.5', '4,50 €-': '-4.5', '(4,50 €)': '-4.5' },
    ['(4.50)'],
  ],
  [
    { units: true },
    {
      '12.5%': '12.5',
      '-3 %': '-3',
      '250ms': '0.25',
      '1h30m': '5400',
      '-1m 0.5s': '-60.5',
      '7µs': '0.000007',
      '01:02:03': '3723',
      '100:00:00.5': '360000.5',
      '1.5K': '1536',
      '2MiB': '2097152',
      '1Gi': '1073741824',
      '3MB': '3000000',
      '2 kB': '2000',
      '512B': '512',
      '1e3ms': '1',
      '1E3': '1000',
    },
    ['02:03', '1:60:00', '30m1h', '1h30', '1K2K', '5Mb', '$5M', '1,200ms', 'ms', '--5s', '1h-5m', '5 kg'],
  ],
  [
    { numbers: 'decimal-comma', units: true },
    { '12,5 %': '12.5', '(1,5%)': '-1.5', '1.200ms': '1.2' },
    ['1.5K', '5€M'],
  ],
])('spellings under %o', (flags, read, refused) => {
  expect(Object.keys(read).map((text) => canonical(readNumber(text, flags) ?? '0'))).toEqual(Object.values(read));
  expect(refused.filter((text) => readNumber(text, flags) !== undefined)).toEqual([]);
});

test('advice names the flags that read a value, and says what a doubtful one would give', () => {
  expect(['(4.50)', '12%', '12,5%', 'NA'].map(flagsThatRead)).toEqual([['--thousands'], ['--units'], ['--units'], []]);
  expect(describeNonNumber('3M', {})).toMatch(/--units reads it, as .3145728.$/);
  expect(describeNonNumber('1,200', {})).toMatch(/--decimal-comma or --thousands reads it, as .1\.200. or .1200.$/);
  expect(describeNonNumber('12,5%', { units: true })).toMatch(/; --decimal-comma reads it/);
});
