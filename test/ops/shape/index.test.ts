import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { add, formatDecimal, formatQuotient, multiply, parseDecimal, ZERO } from '../../../src/common/decimal';
import { checkShaping, type Shaping } from '../../../src/ops/shape';
import { type Cell, columnsOf, shape, shapingOf, sortBy, total } from './tables';

const keyed = (...values: Cell[]): Cell[][] => values.map((value, i) => ['abcdef'[i], value]);
const sums = keyed(9, 150, 30, 11);

describe('--share', () => {
  it('is of all groups, whatever is then filtered and cut', async () => {
    const flags = { share: ['sum_v'], having: 'share_sum_v > 5', sort: sortBy('sumV:desc'), limit: 2 };
    expect(await shape('k|sum_v', sums, flags)).toEqual(['k,sum_v,share_sum_v', 'b,150,75', 'c,30,15']);
  });

  it('is null for null, and for a total of zero', async () => {
    expect(await shape('k|v', keyed(null, '02'), { share: ['v'] })).toEqual(['k,v,share_v', 'a,-,-', 'b,02,100']);
    expect(await shape('k|v', keyed(1, -1), { share: ['v'] })).toEqual(['k,v,share_v', 'a,1,-', 'b,-1,-']);
  });

  it('refuses text and lists', async () => {
    await expect(shape('k|v', keyed('x'), { share: ['v'] })).rejects.toThrow('"v" holds "x"');
    await expect(shape('k|v', keyed([1]), { share: ['v'] })).rejects.toThrow('"v" holds lists');
  });

  it('agrees with exact arithmetic', async () => {
    const units = [fc.bigInt(-999n, 9999n), fc.bigInt(9n * 10n ** 14n, 10n ** 15n - 1n), fc.bigInt()];
    const lists = units.flatMap((units) =>
      [0, 4].map((most) => fc.array(fc.record({ units, scale: fc.nat(most) }), { maxLength: 30, size: 'max' })),
    );
    await fc.assert(
      fc.asyncProperty(fc.oneof(...lists), async (values) => {
        const sum = values.reduce(add, ZERO);
        fc.pre(sum.units !== 0n);
        const lines = await shape(
          '|v',
          values.map((value) => [{ digits: formatDecimal(value) }]),
          { share: ['v'] },
        );
        expect(lines.slice(1).map((line) => line.split(',')[1])).toEqual(
          values.map((value) => formatQuotient(multiply(value, parseDecimal('100')), sum)),
        );
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('--having', () => {
  const kept = async (rows: Cell[][], having: string): Promise<string[]> =>
    (await shape('k|v', rows, { having })).slice(1);

  it('sees lists as arrays and null as undefined', async () => {
    const lists = keyed([1, 2], { pieces: [[1], [2, 3]] }, [3]);
    expect(await kept(lists, 'v.map(Number).includes(2)')).toEqual(['a,[1 2]', 'b,[1 2 3]']);
    expect(await kept(keyed(0, null), 'v === undefined')).toEqual(['b,-']);
  });

  it('sees keys in row as text, and aggregates as numbers', async () => {
    expect(await kept([['7', 9]], 'k === 7 && row.k === "7" && row["v"] === 9')).toEqual(['7,9']);
    expect(await kept(sums, 'Object.values(row).includes(30)')).toEqual(['c,30']);
  });

  it('sees a long sum as a number', async () => {
    expect(
      await kept(keyed({ digits: '18446744073709551614.01' }), 'v + 1 > 1e19 && v + 1 < 2e19 && typeof v === "number"'),
    ).toHaveLength(1);
  });

  it('names the group for which it throws', async () => {
    await expect(kept(keyed('x', null), 'v.length')).rejects.toThrow(/--having.*group "b": .*length/);
  });
});

describe('--totals', () => {
  it('comes last, wherever it was, and takes no part in the rest', async () => {
    for (let at = 0; at <= sums.length; at++) {
      const rows = sums.toSpliced(at, 0, [total, 200]);
      const flags = { totals: true, share: ['v'], having: 'v < 100', sort: sortBy('v:desc'), limit: 1, precision: 1 };
      expect(await shape('k|v', rows, flags)).toEqual(['k,v,share_v', 'c,30.0,15.0', 'Total,200.0,100.0']);
      expect(await shape('k|v', rows, { totals: true, limit: 1 })).toEqual(['k,v', 'a,9', 'Total,200']);
    }
  });

  it('leaves the other keys null', async () => {
    expect(await shape('a,b|count', [[total, total, 2]], { totals: true })).toEqual(['a,b,count', 'Total,-,2']);
  });
});

it('--batch cuts lists, across their pieces, and keeps empty ones', async () => {
  const lists = keyed([1, 2, 3, 4], [], { pieces: [[1], [2, 3], [], [4, 5]] });
  const lines = await shape('k|values', lists, { batch: 2 });
  expect(lines.slice(1)).toEqual(['a,[1 2]', 'a,[3 4]', 'b,[]', 'c,[1 2]', 'c,[3 4]', 'c,[5]']);
  await expect(shape('k|sum_v', sums, { batch: 2 })).rejects.toThrow('--batch cuts lists');
});

it('--precision rounds computed numbers alone', async () => {
  const rows = [[1.005, 3, 1.005, [-0.001, 2], '1.005', null]];
  const lines = await shape('k|count,mean,top,max,min', rows, { precision: 2 });
  expect(lines[1]).toBe('1.005,3,1.01,[0.00 2.00],1.005,-');
});

it.each<[string, Partial<Shaping>, RegExp]>([
  ['k|sum_v', { sort: sortBy('sum_w') }, /--sort.*did you mean "sum_v"/],
  ['k|sum_v', { having: 'cuont > 1' }, /--having.*"cuont"/],
  ['k|sum_v', { having: 'row["v"] > 1' }, /--having.*"v"/],
  ['k|sum_v', { share: ['v'] }, /--share.*"v"/],
  ['k|sum_v', { share: ['sum_v', 'sum_v'] }, /second column/],
  ['a_b|aB', { sort: sortBy('ab') }, /"a_b" or "aB"/],
  ['|count', { totals: true }, /--totals needs/],
  ['k|count', { totals: true, pivot: true }, /--totals needs/],
  ['k|values', { batch: 2, pivot: true }, /--batch.*--pivot/],
  ['k|count', { having: 'US >', pivot: true }, /--having.*ends too soon/],
])('checkShaping refuses %s with %j', (header, flags, message) => {
  const check = () => checkShaping(columnsOf(header), shapingOf(flags));
  expect(check).toThrow(message);
  expect(check).toThrow(expect.objectContaining({ kind: 'usage' }));
});
