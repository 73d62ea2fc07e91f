// Unpacks the tarball beside only the declared dependencies, as installing it would, but with no need of a registry.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { dependencies, files, man } from '../package.json';
import { packages } from '../package-lock.json';
import { ROOT, scratchFolder } from './cli/checkout';

const project = scratchFolder();
const installed = join(project, 'node_modules/kvagg');

const run = (program: string, words: string[], env = {}): string =>
  execFileSync(program, words, { cwd: project, encoding: 'utf8', env: { ...process.env, ...env } });

beforeAll(() => {
  // Packing the checkout itself would rebuild it under the other tests.
  const copy = join(project, 'copy');
  mkdirSync(copy);
  run('cp', ['-R', ...files.map((name) => join(ROOT, name)), copy]);
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
  const tarball = run('npm', ['pack', '--silent', copy]).trim();
  mkdirSync(installed, { recursive: true });
  run('tar', ['-xzf', tarball, '-C', installed, '--strip-components=1']);
  for (const name of Object.keys(dependencies)) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link);
  }
});

it('runs a TypeScript mapper on threads, and writes and reads zstd', () => {
  const kvagg = join(installed, 'bin/kvagg.js');
  writeFileSync(join(project, 'pair.ts'), 'export default (line: string) => [line.slice(0, 3), 1];');
  const job = ['--map', 'pair.ts', '--count', '-j', '2', join(installed, 'examples/ticks.txt')];
  run(kvagg, [...job, '-o', 'out', '--suffix', '.zst'], { KVAGG_TEST_SPLIT_BYTES: '500' });
  expect(run(kvagg, ['--sum', 'value', 'out-*.zst'])).toBe('41\n');
});

it.each(['parquet', 'xlsx'])('writes and reads %s', (format) => {
  const kvagg = join(installed, 'bin/kvagg.js');
  writeFileSync(join(project, 'in.csv'), 'k,v\na,1.5\na,2\n');
  run(kvagg, ['--select', '*', 'in.csv', '-o', `r.${format}`, '--no-shards']);
  expect(run(kvagg, ['--sum', 'v', `r.${format}`])).toBe('3.5\n');
});

it.each(['mts', 'cts'])('has types that a .%s file can use', (extension) => {
  const source = `import { aggregate, type Row } from 'kvagg';
    export const rows: AsyncIterable<Row> = aggregate({ by: ['a'] }, 'a.csv');
    // @ts-expect-error
    aggregate({ by: 1 }, 'a.csv');`;
  writeFileSync(join(project, `use.${extension}`), source);
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', `use.${extension}`];
  expect(run(join(ROOT, 'node_modules/.bin/tsc'), flags)).toBe('');
});

it('holds the man page, and the licence of each package in the bundle', () => {
  const read = (path: string): string => readFileSync(join(installed, path), 'utf8');
  const bundle = read('dist/bundle.js').replaceAll(/\\?\n/g, '');
  // A dependency that the bundle does not name is in it, along with all that it depends on. Others are built beside it.
  const isBuiltIn = (name) => !bundle.includes(`("${name}`) || existsSync(join(installed, `dist/${name}.js`));
  const bundled = new Set(Object.keys(dependencies).filter(isBuiltIn));
  for (const name of bundled)
    for (const needed of Object.keys(packages[`node_modules/${name}`].dependencies ?? {})) bundled.add(needed);
  const licensed = Array.from(read('dist/LICENSES.txt').matchAll(/^== (\S+)/gm), ([, name]) => name);
  expect(new Set(licensed)).toEqual(bundled.add('assemblyscript'));
  expect(read(man[0])).toContain('.TH KVAGG 1');
});

it('is locked to no registry', () => {
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
