import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import { type AlignOptions, alignRows } from '../../../src/io/output/aligned';

type Row = (string | number)[];

function lines(
  style: 'table' | 'markdown',
  header: string[] | undefined,
  rows: Row[],
  options: Partial<AlignOptions> = {},
) {
  const cells = () =>
    rows.map((row) => row.map((value) => ({ text: String(value), numeric: typeof value === 'number' })));
  return [...alignRows(style, header, cells, { color: false, ...options })].join('').split('\n').slice(0, -1);
}

const sales: Row[] = [
  ['東京', 1200.5],
  ['🥕', 3],
  ['cafe\u0301', ''],
];

describe('table', () => {
  it('aligns by display width, and numbers on their points', () => {
    expect(lines('table', ['k', 'sum_cost'], sales)).toEqual([
      'k     sum_cost',
      '────  ────────',
      '東京    1200.5',
      '🥕         3',
      'cafe\u0301',
    ]);
  });

  it('prints a header without rows, and rows without a header', () => {
    expect(lines('table', ['k', 'n'], [])).toEqual(['k  n', '─  ─']);
    expect(lines('table', undefined, [['a', 1]])).toEqual(['a  1']);
    expect(lines('table', [], [])).toEqual([]);
  });

  it('escapes control characters, in the header too', () => {
    expect(lines('table', ['a\tb'], [['\x1b[2J\n']])).toEqual(['a\\tb', '───────────', '\\u001b[2J\\n']);
  });

  it('does not pad every row to one huge cell', () => {
    expect(
      lines('table', undefined, [
        ['x'.repeat(9000), 1],
        ['a', 2],
      ])[1],
    ).toBe('a  2');
  });

  it('adds colour and nothing else when asked', () => {
    const coloured = lines('table', ['k', 'v'], sales, { color: true, barColumns: [1] });
    const plain = lines('table', ['k', 'v'], sales, { barColumns: [1] });
    expect(coloured).not.toEqual(plain);
    expect(coloured.map(stripVTControlCharacters)).toEqual(plain);
  });
});

describe('markdown', () => {
  it('marks numeric columns, and has no colour', () => {
    expect(lines('markdown', ['k', 'sum_cost'], sales.slice(0, 2), { color: true })).toEqual([
      '| k    | sum_cost |',
      '| ---- | -------: |',
      '| 東京 |   1200.5 |',
      '| 🥕   |      3   |',
    ]);
  });

  it('escapes Markdown and HTML', () => {
    expect(lines('markdown', undefined, [['a|b *c* _d_ [e](f) <i>&\\\n']])).toEqual([
      '| a\\|b \\*c\\* \\_d\\_ \\[e\\](f) &lt;i&gt;&amp;\\\\\\\\n |',
    ]);
  });

  it('gives every line the same width', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a|_<\n東🥕é') });
    const rows = fc.array(
      fc.tuple(text, fc.oneof(fc.constant(''), fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer())),
    );
    fc.assert(
      fc.property(rows, (table) => {
        const widths = lines('markdown', ['k', 'v'], table, { barColumns: [1] }).map((line) => stringWidth(line));
        expect(new Set(widths).size).toBe(1);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('bars', () => {
  const bars = (values: Row, totals = false): string[] =>
    lines(
      'table',
      undefined,
      values.map((value) => [value]),
      { barColumns: [0], totals },
    );

  it('grow in eighths, and only zero and null have none', () => {
    expect(bars([240, 12, 0.1, 0, ''])).toEqual([`240    ${'█'.repeat(30)}`, ' 12    █▌', '  0.1  ▏', '  0', '']);
    expect(bars([0, 0])).toEqual(['0', '0']);
  });

  it('grow leftwards from an axis for negatives', () => {
    expect(bars([-24, -12, 0, 216])).toEqual(['-24  ███│', '-12   ▐█│', '  0     │', `216     │${'█'.repeat(27)}`]);
  });

  it('leave the totals row out', () => {
    expect(bars([1, 2, 3], true)).toEqual([`1  ${'█'.repeat(15)}`, `2  ${'█'.repeat(30)}`, '─', '3']);
  });
});
