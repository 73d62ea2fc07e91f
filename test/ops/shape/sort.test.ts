import fc from 'fast-check';
import { expect, it } from 'vitest';
import { classifyNumber, compare, parseDecimal } from '../../../src/common/decimal';
import { type Cell, run, shape, sortBy } from './tables';

const sorted = async (cells: Cell[], by: string): Promise<string> =>
  (
    await shape(
      'k|',
      cells.map((cell) => [cell]),
      { sort: sortBy(by) },
    )
  )
    .slice(1)
    .join(' ');

it('puts numbers by value, then text by code point, then nulls, in both directions', async () => {
  const cells = [null, '😀', '～', 'a', 'B', '1e1', '9', '007', '7', '-.5', '-2', '0', '1e', 'ab'];
  expect(await sorted(cells, 'k')).toBe('-2 -.5 0 007 7 9 1e1 1e B a ab ～ 😀 -');
  expect(await sorted(cells, 'k:desc')).toBe('1e1 9 007 7 0 -.5 -2 😀 ～ ab a B 1e -');
});

it('tells apart numbers that a double does not', async () => {
  expect(await sorted(['9007199254740993', '9007199254740992'], 'k')).toBe('9007199254740992 9007199254740993');
});

it('compares lists element by element, wherever they are held', async () => {
  const lists = [[2, 1], { pieces: [[2], [0]] }, [10], [], [2]];
  expect(await sorted(lists, 'k')).toBe('[] [2] [2 0] [2 1] [10]');
  expect(await sorted(lists, 'k:desc')).toBe('[10] [2 1] [2 0] [2] []');
});

function compareCells(a: string | null, b: string | null, descending: boolean): number {
  const rank = (cell: string | null): number => (cell === null ? 2 : classifyNumber(cell) === 'number' ? 0 : 1);
  if (a === null || b === null || rank(a) !== rank(b)) return rank(a) - rank(b);
  const order = rank(a) === 0 ? compare(parseDecimal(a), parseDecimal(b)) : Buffer.from(a).compare(Buffer.from(b));
  return descending ? -order : order;
}

it('agrees with a plain stable sort, whatever the limit and the memory', async () => {
  const cell = fc.option(fc.string({ unit: fc.constantFrom(...'001159.-+eé\0'), maxLength: 5 }));
  const pairs = fc.array(fc.tuple(cell, cell), { maxLength: 400, size: 'max' });
  const limits = fc.option(fc.nat(60), { nil: undefined, freq: 2 });
  const memory = fc.constantFrom(300, 5000, 1 << 20);
  await fc.assert(
    fc.asyncProperty(pairs, fc.boolean(), limits, memory, async (cells, descending, limit, workingBytes) => {
      const rows = cells.map(([a, b], i) => [a, b, i] as const);
      const expected = rows
        .toSorted((x, y) => compareCells(x[0], y[0], descending) || compareCells(x[1], y[1], !descending))
        .slice(0, limit);
      const sort = descending ? sortBy('a:desc', 'b') : sortBy('a', 'b:desc');
      const lines = await shape(
        'a,b|i',
        rows.map((row) => [...row]),
        { sort, limit },
        workingBytes,
      );
      expect(lines.slice(1)).toEqual(expected.map((row) => row.map((value) => value ?? '-').join()));
    }),
    { seed: 1, numRuns: 150 },
  );
});

it.each([5000, 1 << 26])(
  'sorts keys that differ only after a long common start, with %i bytes',
  async (workingBytes) => {
    const rows = Array.from({ length: 900 }, (_, i) => ['x'.repeat([300, 62, 63, 64][i % 4]) + ((i * 7919) % 101), i]);
    const expected = rows.toSorted(([a], [b]) => Number(a > b) - Number(a < b));
    expect((await shape('k|i', rows, { sort: sortBy('k') }, workingBytes)).slice(1)).toEqual(expected.map(String));
  },
);

const many = Array.from({ length: 6000 }, (_, i) => [`k${i}`, (i * 7919) % 1000]);

it('spills a sort that outgrows its memory', async () => {
  const { lines, piecesStored } = await run('k|v', many, { sort: sortBy('v') }, 100_000);
  expect(piecesStored).toBeGreaterThan(10);
  expect(lines.slice(1)).toEqual(many.toSorted((a, b) => Number(a[1]) - Number(b[1])).map(String));
});

it.each([4000, 1 << 26])('keeps only the best under a limit, with %i bytes', async (workingBytes) => {
  const { lines, piecesStored } = await run('k|v', many, { sort: sortBy('v'), limit: 3 }, workingBytes);
  expect({ lines, piecesStored }).toEqual({ lines: ['k,v', 'k0,0', 'k1000,0', 'k2000,0'], piecesStored: 0 });
});

it('stops reading at a limit without a sort', async () => {
  const { lines, batchesRead } = await run('k|v', many, { limit: 3 });
  expect({ lines, batchesRead }).toEqual({ lines: ['k,v', 'k0,0', 'k1,919', 'k2,838'], batchesRead: 2 });
});

it('lets a later column decide among rows that tie at the limit', async () => {
  const sort = [...sortBy('v'), { column: 'k', descending: true }];
  const { lines } = await run('k|v', many, { sort, limit: 3 });
  expect(lines).toEqual(['k,v', 'k5000,0', 'k4000,0', 'k3000,0']);
});
