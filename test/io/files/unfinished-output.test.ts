import { relative } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { folderWith as folderOfTest, kvagg, shell } from '../../support/command';
import { folderWith, resolve } from '../folders';

function read(names, patterns, options = {}) {
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, 'x\n'])));
  return resolve(
    patterns.map((pattern) => `${folder}/${pattern}`),
    options,
  ).map(({ path }) => relative(folder, path));
}

describe.each([
  ['part-00000', '_temporary/0/task/part-00001'],
  ['day=1/hour=2/part-00000-abc.c000.csv', '_temporary/0/day=1/part-00001'],
  ['day=1/000000_0', '_temporary/0/000001_0'],
  ['part-00000', 'part-00001._COPYING_'],
  ['a.csv', 'b.csv._COPYING_'],
  ['a.csv', 'beam-temp-out-0123/1.out'],
])('%s beside %s', (committed, leftover) => {
  const names = [committed, leftover];

  test.each([[['']], [['*']], [['**']], [names]])('reached by %j', (patterns) => {
    expect(() => read(names, patterns)).toThrow(/has not finished; use --allow-incomplete/);
    expect(read(names, patterns, { allowIncomplete: true })).toEqual([committed]);
    const note = vi.fn();
    expect(read([...names, '_SUCCESS'], patterns, { note })).toEqual([committed]);
    expect(note).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(leftover.split('/')[0]));
  });
});

test('a complete set of shards shows that the job finished', () => {
  const names = ['beam-temp-out-0123/1.out', 'out-00000-of-00002'];
  expect(read([...names, 'out-00001-of-00002'], [''])).toHaveLength(2);
  expect(() => read([...names, 'out-00001-of-00002._COPYING_'], [''])).toThrow(/has not finished/);
});

test('a job that has committed nothing is refused too', () => {
  expect(() => read(['a/part-00000', 'a/_SUCCESS', 'b/_temporary/0/part-00000'], [''])).toThrow(/b has _temporary/);
  expect(() => read(['_SUCCESS', '_temporary/0/part-00000'], [''])).toThrow(/all of the input is unfinished/);
});

test('names that only look alike are read', () => {
  const names = ['beam-temp-readings.csv', 'not_temporary/a.csv'];
  expect(read([...names, '_temporary/notes'], names)).toEqual(names);
});

test("a streaming sink's parts count once its log lists them", async (context) => {
  const cwd = folderOfTest(context);
  const entry = (name) => `{"path":"hdfs://old/place/day=1/part-00000-${name}.csv","action":"add"}`;
  await shell(
    `mkdir _spark_metadata day=1; for p in a b c d; do printf 'v\\n1\\n' > day=1/part-00000-$p.csv; done
    printf 'v1\\n%s' '${entry('d')}' > _spark_metadata/8
    printf 'v1\\n%s' '${entry('a')}' > _spark_metadata/9.compact
    printf 'v1\\n%s' '${entry('b')}' > _spark_metadata/10`,
    { cwd },
  );
  const { stdout, stderr } = await kvagg('--sum v day=1', { cwd });
  expect([stdout, stderr]).toEqual(['2\n', expect.stringMatching(/left out unfinished output: .*-c\.csv and 1 other/)]);
});
