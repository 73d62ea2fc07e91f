// Each of these packages does its job in the built command: V8's coverage shows which functions a run called.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, kvagg } from './support/command';

/** What a run printed, and the functions that it called, as `script:function`. */
async function traced(context, words, files) {
  const [cwd, coverage] = [folderWith(context, files), folderWith(context)];
  const { stdout } = await kvagg(words, { cwd, env: { NODE_V8_COVERAGE: coverage } });
  const called = readdirSync(coverage)
    .flatMap((name) => JSON.parse(readFileSync(join(coverage, name), 'utf8')).result)
    .filter(({ url }) => url.includes('/dist/'))
    .flatMap(({ url, functions }) =>
      functions
        .filter(({ ranges }) => ranges[0].count > 0)
        .map(({ functionName }) => `${url.split('/').at(-1)}:${functionName}`),
    );
  return { stdout, called };
}

const FILES = { 'a.csv': 'k,v\nx,1\n', 'b.csv': 'k,v\nx,2\n', 'c.txt': 'k,v\nx,4\n' };

test('commander parses the command line', async (context) => {
  const { stdout, called } = await traced(context, '-qbk --sum=v --as total a.csv', FILES);
  expect(stdout).toBe('k,total\nx,1\n');
  expect(called).toContain('bundle.js:parseOptions');
});

test('fast-glob matches a pattern, and is loaded for nothing else', async (context) => {
  const matched = await traced(context, '--sum v **/?.csv', FILES);
  expect(matched.stdout).toBe('3\n');
  expect(matched.called).toContain('fast-glob.js:_isMatchToPatterns');
  const named = await traced(context, '--sum v a.csv b.csv', FILES);
  expect(named.stdout).toBe('3\n');
  expect(named.called.filter((name) => name.startsWith('fast-glob'))).toEqual([]);
});

test('csv-parse reads a dialect that the kernel lacks, and is loaded for no other', async (context) => {
  const files = { 'long.csv': 'k::v\n"x::y"::2\n', 'spark.csv': 'k,v\n"x\\"y",2\n' };
  const long = await traced(context, '-d :: --by k --sum v long.csv', files);
  expect(long.stdout).toBe('k,sum_v\nx::y,2\n');
  expect(long.called).toContain('sync.cjs:__onRecord');
  const escaped = await traced(context, '--escape \\ --by k --sum v spark.csv', files);
  expect(escaped.stdout).toBe('k,sum_v\n"x""y",2\n');
  expect(escaped.called.filter((name) => name.startsWith('sync.cjs'))).toEqual([]);
});
