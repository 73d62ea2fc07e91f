import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, it } from 'vitest';
import { cutText } from '../../../src/common/cut';
import { alignRows } from '../../../src/io/output/aligned';

function fitted(width, header, rows, { bestBreak = undefined, ...options } = {}) {
  const cellOf = (value) => (value.pieces ? value : { text: String(value), numeric: typeof value === 'number' });
  const cells = () => rows.map((row) => row.map(cellOf));
  const table = alignRows('table', header, cells, { color: false, fit: { width, keyCount: 1, bestBreak }, ...options });
  let text = '';
  let line = table.next();
  for (; !line.done; line = table.next()) text += line.value;
  return { lines: text.split('\n').slice(0, -1), cut: line.value };
}

const numbered = (count, name) => Array.from({ length: count }, (_, i) => name(i));

it('cuts long text between characters, and says so', () => {
  const rows = [
    ['東京'.repeat(20), 1],
    ['👩‍👩‍👧'.repeat(20), 22],
    ['short', 333],
  ];
  expect(fitted(19, ['k', 'n'], rows)).toEqual({
    lines: [
      'k                 n',
      '──────────────  ───',
      '東京東京東京…     1',
      `${'👩‍👩‍👧'.repeat(6)}…    22`,
      'short           333',
    ],
    cut: 'cut 2 cells short',
  });
});

it('shortens bars before it cuts anything short enough to read', () => {
  expect(fitted(20, undefined, [['north', 8]], { barColumns: [1] })).toEqual({
    lines: ['north  8  ██████████'],
    cut: undefined,
  });
});

it('keeps the whole part of a number, and the first digits that count', () => {
  const rows = [['a', 1234.56789012, 0.000012345678]];
  expect(fitted(23, undefined, rows).lines).toEqual(['a  1234.56…  0.0000123…']);
  expect(fitted(8, undefined, [[123456789012]]).lines).toEqual(['       …']);
});

it.each([
  ['[100, 200, 300]', 9, '[100, …'],
  ['1.2345e-20', 8, '…'],
  ['paid 1,200.50', 9, 'paid …'],
  ['2024-03-04T10:15:00Z', 13, '2024-03-04T…'],
])('cuts %s outside its numbers', (text, width, shown) => expect(cutText(text, width)).toBe(shown));

it('prints a short, wide table in parts, each with the keys', () => {
  expect(fitted(20, ['k', 'first', 'second', 'third'], [['a', 1, 2, 3]])).toEqual({
    lines: ['k  first  second', '─  ─────  ──────', 'a      1       2', '', 'k  third', '─  ─────', 'a      3'],
    cut: undefined,
  });
});

it('divides a table where it is asked to, unless that takes another part', () => {
  const titles = (bestBreak) =>
    fitted(10, [...'kabcde'], [], { bestBreak }).lines.filter((line) => line.startsWith('k'));
  expect(titles(3)).toEqual(['k  a  b', 'k  c  d  e']);
  expect(titles(2)).toEqual(['k  a  b  c', 'k  d  e']);
});

it('leaves out the last columns of a very wide one, and names the first of them', () => {
  expect(fitted(20, ['k', ...numbered(30, (i) => `day${i}`)], [['a', ...numbered(30, Number)]])).toEqual({
    lines: ['k  day0  day1  …', '─  ────  ────  …', 'a     0     1  …'],
    cut: 'left out 28 columns from "day2" on',
  });
});

it('reads only the start of a cell that comes in pieces', () => {
  function* pieces() {
    yield 'x'.repeat(1000);
    throw new Error('read too far');
  }
  expect(fitted(10, undefined, [[{ text: '', numeric: false, pieces }]]).lines).toEqual(['xxxxxxxxx…']);
});

it('fits any table, and marks a cut exactly when it reports one', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ' ', '7', '東', '🥕', 'e\u0301', '\n'), maxLength: 40 });
  const cell = fc.oneof(
    text,
    fc.integer(),
    fc.integer().map((n) => n / 7),
  );
  const tables = fc.integer({ min: 2, max: 12 }).chain((length) => {
    const row = (item) => fc.array(item, { minLength: length, maxLength: length });
    return fc.tuple(row(text), fc.array(row(cell), { maxLength: 4 }));
  });
  const barColumns = fc.constantFrom(undefined, [1]);
  fc.assert(
    fc.property(tables, fc.integer({ min: 20, max: 160 }), barColumns, ([header, rows], width, bars) => {
      const { lines, cut } = fitted(width, header, rows, { barColumns: bars });
      expect(lines.filter((line) => stringWidth(line) > width)).toEqual([]);
      expect(lines.join('').includes('…')).toBe(cut !== undefined);
    }),
  );
});
