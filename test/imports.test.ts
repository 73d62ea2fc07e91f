import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './cli/checkout';

const IMPORT = /(?:\bfrom |\bimport\(|\brequire\(|^import )'(\.[^']*)'/gm;
const MAX_LOOSE_ENGINE_FILES = 8;

const SOURCES = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => `src/${name.slice(0, -'.ts'.length)}`);

/** Imports of types count too. */
const IMPORTS = SOURCES.flatMap((source) =>
  Array.from(readFileSync(join(ROOT, `${source}.ts`), 'utf8').matchAll(IMPORT), ([, specifier]) => ({
    source,
    target: join(dirname(source), specifier),
  })),
).filter(({ target }) => target !== 'package.json');

const PAGE = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
const namesIn = (cell) => Array.from(cell.matchAll(/`([^`]+)`/g), ([, name]) => name.replace(/\.ts$/, ''));

/** The cells of each row of the first table under a heading. */
function rowsUnder(heading) {
  const [table] = PAGE.slice(PAGE.indexOf(`# ${heading}\n`)).match(/^(\|.*\n)+/m);
  return table
    .split('\n')
    .slice(2, -1)
    .map((row) => row.split('|').slice(1, -1));
}

const isWithin = (path, part) => `${path}/`.startsWith(`${part}/`);

/** The folder or loose file directly inside `folder` that holds a path. */
const partOf = (path, folder) =>
  path.startsWith(`${folder}/`) ? path.slice(folder.length + 1).split('/')[0] : undefined;

const importsInside = (folder) =>
  IMPORTS.map((each) => ({ ...each, from: partOf(each.source, folder), to: partOf(each.target, folder) })).filter(
    ({ from, to }) => from && to && from !== to,
  );

it('the top folders import only what docs/architecture.md allows', () => {
  const rows = rowsUnder('Folders').map(([path, , allowed]) => ({
    part: namesIn(path)[0],
    allowed: namesIn(allowed).map((name) => `src/${name}`),
  }));
  const rowOf = (source) => rows.find(({ part }) => isWithin(source, part));
  expect(SOURCES.filter((source) => !rowOf(source))).toEqual([]);
  const isAllowed = ({ source, target }) =>
    [rowOf(source).part, ...rowOf(source).allowed].some((part) => isWithin(target, part));
  expect(IMPORTS.filter((each) => !isAllowed(each))).toEqual([]);
});

it.for([
  ['src/engine', 'Inside the engine'],
  ['src/io', 'Inside io'],
])('each part of %s imports only those listed below it', ([folder, heading]) => {
  const levels = rowsUnder(heading).map(([parts]) => namesIn(parts).map((name) => name.replace(/\/$/, '')));
  const levelOf = (part) => levels.findIndex((parts) => parts.includes(part));
  const parts = new Set(SOURCES.map((source) => partOf(source, folder)).filter(Boolean));
  expect(levels.flat().sort()).toEqual([...parts].sort());
  expect(importsInside(folder).filter(({ from, to }) => levelOf(from) >= levelOf(to))).toEqual([]);
});

/** Whatever imports nothing, or is imported by nothing, is in no circle, so it is taken away until only circles are left. */
function circlesIn(imports) {
  let left = imports;
  for (let before = Infinity; left.length < before; ) {
    before = left.length;
    const [importers, imported] = [new Set(left.map(({ from }) => from)), new Set(left.map(({ to }) => to))];
    left = left.filter(({ from, to }) => importers.has(to) && imported.has(from));
  }
  return [...new Set(left.map(({ from, to }) => `${from} imports ${to}`))];
}

it.for(['src/ops', 'src/cli', 'src/library'])('the parts of %s import one another in no circle', (folder) => {
  expect(circlesIn(importsInside(folder))).toEqual([]);
});

it('the engine has few loose files', () => {
  const loose = SOURCES.filter((source) => dirname(source) === 'src/engine');
  expect(loose.length).toBeLessThanOrEqual(MAX_LOOSE_ENGINE_FILES);
});

it('no files import one another in a circle at run time', () => {
  const RUN_TIME_IMPORT = /^(?:import|export) (?!type )[^;]*? from '(\.[^']*)';/gm;
  const fileOf = (path) => (SOURCES.includes(path) ? path : `${path}/index`);
  const imports = SOURCES.flatMap((from) =>
    Array.from(readFileSync(join(ROOT, `${from}.ts`), 'utf8').matchAll(RUN_TIME_IMPORT), ([, specifier]) => ({
      from,
      to: fileOf(join(dirname(from), specifier)),
    })),
  );
  expect(imports.length).toBeGreaterThan(SOURCES.length);
  expect(circlesIn(imports)).toEqual([]);
});
