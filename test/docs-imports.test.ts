import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './cli/checkout';

const IMPORT = /(?:\bfrom |\bimport\(|\brequire\(|^import )'(\.[^']*)'/gm;

/** Each row of the table of folders: a path, and the paths that it may import. */
const TABLE = Array.from(
  readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').matchAll(/^\| `(src\/[^`]+)` +\|.*\|([^|]*)\|$/gm),
  ([, part, cell]) => ({ part, allowed: Array.from(cell.matchAll(/`([^`]+)`/g), ([, name]) => `src/${name}`) }),
);

const isWithin = (path: string, part: string): boolean => `${path}/`.startsWith(`${part}/`);

it('imports follow the table in docs/architecture.md', () => {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `src/${name}`);
  const breaches = sources.flatMap((source) => {
    const row = TABLE.find(({ part }) => isWithin(source, part));
    if (!row) return `${source} has no row`;
    return Array.from(readFileSync(join(ROOT, source), 'utf8').matchAll(IMPORT))
      .map(([, specifier]) => join(dirname(source), specifier))
      .filter((target) => target !== 'package.json' && ![row.part, ...row.allowed].some((to) => isWithin(target, to)))
      .map((target) => `${source} imports ${target}`);
  });
  expect(breaches).toEqual([]);
});
