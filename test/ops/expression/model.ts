// Random expressions and cells, each expression with an exact model of what it gives.
import fc from 'fast-check';
import { csvOf } from '../../support/in-process';

const SCALE = 400n;
const ONE = 10n ** SCALE;
export const BAD = Symbol('bad row');
const NEEDS_FLAG = ['1,200', '$5.00', '(4.50)'];

/** The model's numbers are `{ units }` in fixed point where they are exact, and doubles where they are not. */
export function exact(text) {
  const [, sign, whole, fraction = '', exponent = '0'] = /^([-+]?)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(text);
  return { units: BigInt(sign + whole + fraction) * 10n ** (SCALE + BigInt(exponent) - BigInt(fraction.length)) };
}
const double = (value) => (typeof value === 'number' ? value : Number(`${value.units}e-${SCALE}`));
export const asExact = (value) => (typeof value === 'number' ? exact(String(value)) : value);
export const isNull = Number.isNaN;

function cellOf(text) {
  if (NEEDS_FLAG.includes(text)) throw BAD;
  return text === '' || text === 'NA' ? Number.NaN : exact(text);
}

function rounded(value, places) {
  if (typeof value === 'number' && !Number.isFinite(value)) return value;
  const { units } = asExact(value);
  const step = ONE / 10n ** BigInt(places);
  const size = (((units < 0n ? -units : units) + step / 2n) / step) * step;
  return { units: units < 0n ? -size : size };
}

const EXACT = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => (a * b) / ONE };
const NATIVE = {
  ...EXACT,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!==': (a, b) => a !== b,
};
export const isOrdinary = (value) => typeof value !== 'number' || Number.isFinite(value);

export function arithmetic([left, operator, right]) {
  const isExact = operator in EXACT && left.isExact && right.isExact;
  return {
    // The product makes the sum's result go into arithmetic, so that it adds.
    source:
      operator === '+' ? `((${left.source} + ${right.source}) * 1)` : `(${left.source} ${operator} ${right.source})`,
    isExact,
    model(row) {
      const [a, b] = [left.model(row), right.model(row)];
      if (isExact && isOrdinary(a) && isOrdinary(b))
        return { units: EXACT[operator](asExact(a).units, asExact(b).units) };
      const isLong = [a, b].some((side) => Math.abs(double(side)) > Number.MAX_SAFE_INTEGER);
      if (operator === '%' && isLong && isOrdinary(a) && isOrdinary(b) && double(b) !== 0)
        return { units: asExact(a).units % asExact(b).units };
      return NATIVE[operator](double(a), double(b));
    },
  };
}

function comparison([left, operator, right]) {
  return {
    source: `(${left.source} ${operator} ${right.source} * 1)`,
    model(row) {
      const [a, b] = [left.model(row), right.model(row)];
      if (isOrdinary(a) && isOrdinary(b)) return NATIVE[operator](asExact(a).units, asExact(b).units);
      return NATIVE[operator](isOrdinary(a) ? 0 : a, isOrdinary(b) ? 0 : b);
    },
  };
}

const textOf = ({ s }) => {
  if (s === '') throw BAD;
  return s;
};
const NEEDLES = ['a', 'ab', '7', 'é', '', 'abababababababababab7'];
const nfcFor = (needle, text) => (needle === 'é' ? text.normalize('NFC') : text);

export const { number, condition } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc
        .constantFrom('a', 'b', 'c')
        .map((name) => ({ source: name, isExact: true, model: (row) => cellOf(row[name]) })),
      fc
        .constantFrom('0', '1', '3', '0.1', '60', '1.005', '1e3', '9007199254740993')
        .map((source) => ({ source, isExact: true, model: () => exact(source) })),
    ),
    fc.tuple(tie('number'), fc.constantFrom('+', '-', '*'), tie('number')).map(arithmetic),
    fc.tuple(tie('number'), fc.constantFrom('+', '-', '*', '/', '%'), tie('number')).map(arithmetic),
    fc.tuple(tie('number'), fc.nat(3)).map(([value, places]) => ({
      source: `round(${value.source}, ${places})`,
      isExact: true,
      model: (row) => rounded(value.model(row), places),
    })),
    fc.tuple(fc.constantFrom('floor', 'abs'), tie('number')).map(([name, value]) => ({
      source: `Math.${name}(${value.source})`,
      isExact: false,
      model: (row) => Math[name](double(value.model(row))),
    })),
    fc.tuple(tie('condition'), tie('number'), tie('number')).map(([test, yes, no]) => ({
      // Beside a cell, a choice that may be exact would count as that. The division makes it a double.
      source: `((${test.source} ? ${yes.source} : ${no.source})${yes.isExact && no.isExact ? '' : ' / 1'})`,
      isExact: yes.isExact && no.isExact,
      model(row) {
        const value = (test.model(row) ? yes : no).model(row);
        return yes.isExact && no.isExact ? value : double(value);
      },
    })),
  ),
  condition: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc
        .tuple(fc.constantFrom('includes', 'startsWith', 'endsWith'), fc.constantFrom(...NEEDLES))
        .map(([method, needle]) => ({
          source: `s.${method}("${needle}")`,
          model: (row) => nfcFor(needle, textOf(row))[method](needle),
        })),
      fc
        .constantFrom('a', 'é', '007')
        .map((text) => ({ source: `s == "${text}"`, model: ({ s }) => s.normalize('NFC') === text })),
      fc.constant({ source: 's >= "ab"', model: ({ s }) => s.normalize('NFC') >= 'ab' }),
      fc.constant({ source: 's.length > 2', model: (row) => textOf(row).length > 2 }),
      fc.tuple(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -3, max: 3 })).map(([from, to]) => ({
        source: `s.slice(${from}, ${to}) != "a"`,
        model: (row) => textOf(row).slice(from, to) !== 'a',
      })),
    ),
    fc.tuple(tie('number'), fc.constantFrom('<', '<=', '>', '>=', '==', '!=='), tie('number')).map(comparison),
    fc.tuple(tie('condition'), fc.boolean(), tie('condition')).map(([left, isAnd, right]) => ({
      source: `(${left.source} ${isAnd ? '&&' : '||'} !(${right.source}))`,
      model: (row) => (isAnd ? left.model(row) && !right.model(row) : left.model(row) || !right.model(row)),
    })),
  ),
}));

const cell = fc.oneof(
  {
    arbitrary: fc
      .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.nat(4))
      .map(([units, places]) => (units / 10 ** places).toFixed(places)),
    weight: 6,
  },
  { arbitrary: fc.constantFrom('0', '1', '3', '0.1', '0.30', '2.5', '-2.5', '1.005', '60', '', ''), weight: 4 },
  fc.constantFrom('007', '.5', '+5', '5.', '1e3', '3.1e-07', 'NA', ...NEEDS_FLAG),
  fc.constantFrom(
    '999999999999999',
    '9007199254740993',
    '9007199254740992',
    '0.30000000000000004',
    '0.1000000000000000001',
  ),
  fc.stringMatching(/^-?[1-9]\d{29}$/),
  { arbitrary: fc.integer({ min: -999_999, max: 999_999 }).map((units) => String(units / 7919)), weight: 3 },
);
const text = fc.constantFrom('', 'a', 'ab', 'cab', '7', '007', '7.50', 'é', 'e\u0301', 'b語a', `${'ab'.repeat(15)}7`);
export const rows = fc.array(fc.record({ a: cell, b: cell, c: cell, s: text }), { minLength: 25, maxLength: 25 });

export const inputOf = (records) =>
  csvOf(
    'i,a,b,c,s',
    records.map(({ a, b, c, s }, i) => [i, ...[a, b, c, s].map((each) => each && `"${each}"`)]),
  );
/** The kernel has no loop for the first branch, and so none for the whole. */
export const inJavaScript = (source) => `0 ? parseInt("") : ${source}`;

export function expected(records, model) {
  return records.flatMap((record, i) => {
    try {
      return model(record, String(i));
    } catch (error) {
      if (error !== BAD) throw error;
      return [];
    }
  });
}
