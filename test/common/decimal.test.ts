import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  add,
  classifyNumber,
  compare,
  type Decimal,
  formatDecimal,
  formatDouble,
  formatQuotient,
  formatRounded,
  isPlainNumber,
  multiply,
  parseDecimal,
  subtract,
  unitsAt,
} from '../../src/common/decimal';

const settings = { seed: 1, numRuns: 500 };
const decimals = fc.record({ units: fc.oneof(fc.bigInt(-2000n, 2000n), fc.bigInt()), scale: fc.nat(25) });
const doubles = fc.double({ noNaN: true, noDefaultInfinity: true });
const CANONICAL = /^(?!-0$)-?(0|[1-9]\d*)(\.\d*[1-9])?$/;
const size = ({ units, scale }: Decimal): Decimal => ({ units: units < 0n ? -units : units, scale });

it.each([
  ['010', '10', false],
  ['.5', '0.5', false],
  ['5.', '5', false],
  ['+3', '3', false],
  ['-0.0', '0', true],
  ['100.00', '100', true],
  ['1e3', '1000', true],
  ['-1.50E-2', '-0.015', true],
])('reads %s as %s', (text, spelling, plain) => {
  expect([classifyNumber(text), formatDecimal(parseDecimal(text)), isPlainNumber(text)]).toEqual([
    'number',
    spelling,
    plain,
  ]);
});

it.each(['', '.', '-', 'e3', '1e', '1.2.3', '0x1F', 'NaN', ' 1', '1\n', '١'])('%j is text', (text) => {
  expect(classifyNumber(text)).toBe('text');
  expect(() => parseDecimal(text)).toThrow(RangeError);
});

it('limits digits and exponents', () => {
  expect(['1e1000', '9'.repeat(1000)].map(classifyNumber)).toEqual(['number', 'number']);
  expect(['1e-1001', '9'.repeat(1001)].map(classifyNumber)).toEqual(['too large', 'too large']);
});

it('spells a decimal in one way, which reads back', () => {
  fc.assert(
    fc.property(decimals, (value) => {
      expect(formatDecimal(value)).toMatch(CANONICAL);
      expect(compare(parseDecimal(formatDecimal(value)), value)).toBe(0);
    }),
    settings,
  );
});

it('spells a double without exponent, so that it reads back', () => {
  fc.assert(
    fc.property(doubles, (value) => {
      expect(formatDouble(value)).toMatch(CANONICAL);
      expect(Number(formatDouble(value))).toBe(value + 0);
    }),
    settings,
  );
});

it('computes as integers do', () => {
  fc.assert(
    fc.property(decimals, decimals, (a, b) => {
      const [x, y] = [unitsAt(a, 25), unitsAt(b, 25)];
      expect(unitsAt(add(a, b), 25)).toBe(x + y);
      expect(unitsAt(subtract(a, b), 25)).toBe(x - y);
      expect(unitsAt(multiply(a, b), 50)).toBe(x * y);
      expect(compare(a, b)).toBe(Math.sign(Number(x - y)));
    }),
    settings,
  );
});

it('rounds to the nearest, and halves away from zero', () => {
  const halves = fc.record({ units: fc.bigInt(-99n, 99n).map((tens) => tens * 10n + 5n), scale: fc.nat(4) });
  fc.assert(
    fc.property(fc.oneof(decimals, halves), fc.nat(4), (value, places) => {
      const text = formatRounded(value, places);
      const rounded = parseDecimal(text);
      const againstHalf = compare(size(subtract(rounded, value)), { units: 5n, scale: places + 1 });
      expect(rounded.scale).toBe(places);
      expect(text).not.toMatch(/^-[0.]*$/);
      expect(againstHalf).toBeLessThanOrEqual(0);
      if (againstHalf === 0) expect(compare(size(rounded), size(value))).toBe(1);
    }),
    settings,
  );
});

it('divides as doubles do, where they hold both sides', () => {
  const divisors = fc.maxSafeInteger().filter((value) => value !== 0);
  fc.assert(
    fc.property(fc.maxSafeInteger(), divisors, fc.nat(30), (a, b, scale) => {
      expect(formatQuotient({ units: BigInt(a), scale }, { units: BigInt(b), scale })).toBe(formatDouble(a / b));
    }),
    settings,
  );
});

it('gives the nearest double for a quotient that ends', () => {
  fc.assert(
    fc.property(decimals, decimals, (quotient, divisor) => {
      fc.pre(divisor.units !== 0n);
      expect(formatQuotient(multiply(quotient, divisor), divisor)).toBe(formatDouble(Number(formatDecimal(quotient))));
    }),
    settings,
  );
});

it.each([
  ['9007199254740993', '1', '9007199254740992'],
  ['9007199254740993.000000000000000000001', '1', '9007199254740994'],
  ['1.7e308', '1', '1.7e308'],
  ['1e400', '-4', '-2.5e399'],
  ['1e-400', '3', '3.3333333333333333e-401'],
])('%s / %s is %s', (a, b, quotient) => {
  expect(formatQuotient(parseDecimal(a), parseDecimal(b))).toBe(formatDecimal(parseDecimal(quotient)));
});
