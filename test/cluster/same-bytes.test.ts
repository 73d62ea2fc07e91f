import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { MAX_ARRAY_SIZE } from './slurm-config';
import { type Ending, exampleWith, test, type Workplace } from './workplace';

const lines = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
const row = (i: number): string => `k${(i * i) % 211},c${i % 3},${(i * 37) % 1000}.${i % 100}`;
const table = (count: number, line = row): string => `key,class,cost\n${lines(count, line)}`;
const words = (text: string): string[] => text.split(' ');

/** Small splits also make several merge tasks of a little state. */
const SMALL_SPLITS = { KVAGG_TEST_SPLIT_BYTES: '2048' };

/** Runs a job here and on the cluster, and gives the ending that both must have. `files` reads what each wrote. */
async function expectSame(
  place: Workplace,
  args: string[],
  { cluster = ['--tasks', '3'], env = {}, files = (): unknown => undefined } = {},
): Promise<Ending> {
  const remote = await place.kvagg([...args, '--runner', 'slurm', ...cluster], env);
  expect(remote.stderr).not.toMatch(/gave no result|unexpected failure/);
  const written = files();
  expect(remote).toEqual(await place.kvagg(args));
  expect(written).toEqual(files());
  return remote;
}

describe.concurrent('a run on the cluster equals the local one', () => {
  test('with a mapper module, and names that a shell or sbatch would act on', async ({ place }) => {
    const names = ['a b.txt', `it's "c".txt`, '$(touch touched).txt', '`touch touched`;%j.txt'];
    for (const [i, name] of names.entries())
      place.write(
        name,
        lines(1500, (line) => row(line + i)),
      );
    const mapper = 'my $(touch touched) map.ts';
    place.write(mapper, "export default (line: string) => [line.split(',')[0], Number(line.split(',')[2])];");
    const before = place.list();
    const query = words('--sum value --median value --count-distinct value --first value --last value');
    const cluster = ['--tasks', '3', '--work-dir', `w %a 100% 'q" $(touch touched)/deep`];

    const { status, stdout } = await expectSame(place, ['--map', mapper, ...query, ...names], {
      cluster,
      env: SMALL_SPLITS,
    });

    expect([status, stdout.slice(0, 17)]).toEqual([0, 'KV{k0, {sum_value']);
    expect(place.list()).toEqual(before);
  });

  test('with more tasks than one array holds, mixed formats, a pivot, totals and shards', async ({ place }) => {
    place.write('in/a.csv', table(9000));
    place.write('in/b.csv.gz', gzipSync(table(9000)));
    place.write(
      'in/c.jsonl',
      lines(3000, (i) => JSON.stringify({ key: i % 300, class: 'c9', cost: i })),
    );
    const args = words('in --by key --pivot class --sum cost --totals --sort key:desc -o out/t --shards 3 -f jsonl');
    const cluster = ['--tasks', `${MAX_ARRAY_SIZE + 2}`];
    const plan = await place.kvagg([...args, ...cluster, '--runner', 'slurm', '--dry-run']);
    const files = () => [0, 1, 2].map((shard) => place.read(`out/t-0000${shard}-of-00003`));

    expect(plan.stdout).toContain(`Map: ${MAX_ARRAY_SIZE + 2} tasks`);
    expect((await expectSame(place, args, { cluster, files })).status).toBe(0);
  });

  test('where tasks start inside a quoted cell that looks like rows', async ({ place }) => {
    const cell = `"${lines(8000, (i) => (i % 1000 === 999 ? 'bad,x,y' : row(i)))}"`;
    place.write(
      'q.csv',
      table(400, (i) => (i === 200 ? `long,${cell},5` : row(i))),
    );

    const { stdout } = await expectSame(place, words('q.csv --by key --count --sum cost'), {
      cluster: ['--tasks', '4'],
      env: SMALL_SPLITS,
    });

    expect(stdout).toContain('\nlong,1,5\n');
  });

  const damage = (i: number): string => (i % 2000 === 1999 ? `k1,c1,oops${i}` : i % 3001 === 3000 ? ',,' : row(i));

  test('in its notes and rejects', async ({ place }) => {
    place.write('bad.csv', table(9000, damage));
    const files = () => place.read('rejects');

    const { stderr } = await expectSame(place, words('bad.csv --key key --collect cost --rejects rejects'), { files });
    const summed = await expectSame(place, words('bad.csv --sum cost --rejects rejects'), { files, env: SMALL_SPLITS });

    expect(stderr).toContain('line 3002: skipped 2 empty rows');
    expect(summed.stderr).toContain('skipped 4 bad rows');
    expect(files().match(/(?<="line":)\d+/g)).toEqual(['2001', '4001', '6001', '8001']);
  });

  test('when the bad rows of several tasks together are too many', async ({ place }) => {
    place.write('bad.csv', table(9000, damage));
    const args = words('bad.csv --sum cost --max-bad 2 --rejects rejects');

    const { stderr } = await expectSame(place, args, { env: SMALL_SPLITS, files: () => place.read('rejects') });

    expect(stderr).toContain('--max-bad 2');
  });

  test('when a bad row fails the run, which leaves the old shards', async ({ place }) => {
    const args = words('a.csv --by key --sum cost -o out/t --shards 2');
    const shards = () => place.list('out').map((name) => [name, place.read(`out/${name}`)]);
    place.write('a.csv', table(100));
    await place.kvagg(args);
    const old = shards();
    place.write(
      'a.csv',
      table(9000, (i) => (i > 5000 ? damage(i) : row(i))),
    );

    const { status, stderr } = await expectSame(place, args, { env: SMALL_SPLITS });

    expect([status, stderr]).toEqual([1, expect.stringContaining('a.csv, line 6001')]);
    expect(shards()).toEqual(old);
  });

  test('in which JSON fields it knows', async ({ place }) => {
    place.write('late.jsonl', '{"tip":2}\n');
    const run = (field: string) => expectSame(place, ['purchases.jsonl', 'late.jsonl', '--sum', field]);

    const [known, unknown] = await Promise.all([run('tip'), run('tipp')]);

    expect([known.stdout, unknown.status]).toEqual(['2\n', 2]);
  });

  test('with a mapper whose first result alone shows that it returns pairs', async ({ place }) => {
    place.write('a', 'x,1\ny,2\n');
    place.write('b', 'bare\nx,3\n');
    const map = ['--map', 'line => line.includes(",") ? line.split(",") : line'];

    const [same, refused] = await Promise.all([
      expectSame(place, [...map, 'a', 'b']),
      place.kvagg([...map, 'b', 'a', '--runner', 'slurm', '--tasks', '2']),
    ]);

    expect(same.stdout).toContain('KV{x, [1, 3]}');
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('returns no pairs') });
  });

  test('with no input', async ({ place }) => {
    expect((await expectSame(place, words('none-* --allow-empty --count'))).stdout).toBe('0\n');
  });

  test('once its --partial state is merged', async ({ place }) => {
    const query = words('purchases.csv purchases.jsonl --by userId --median cost --collect date');
    await place.kvagg([...query, ...words('--partial -o state --shards 2 --runner slurm --tasks 2')]);

    expect(await place.kvagg(['--merge', 'state-*'])).toEqual({ ...(await place.kvagg(query)), status: 0 });
  });

  test('in the example of the docs', async ({ place }) => {
    const example = exampleWith('--runner slurm');
    const shards = () => [0, 1].map((shard) => place.read(`totals-0000${shard}-of-00002`));

    expect(await place.run('sh', ['-c', example])).toEqual({ status: 0, stdout: '', stderr: '' });
    const written = shards();
    expect((await place.run('sh', ['-c', example.replace(/--runner.*(?= -o )/, '')])).status).toBe(0);
    expect(written).toEqual(shards());
  });
});
