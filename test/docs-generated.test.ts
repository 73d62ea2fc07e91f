import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { GENERATED } from '../scripts/docs/generated';
import { terminalPicture } from '../scripts/docs/picture';
import { termOf } from '../src/cli/help';
import { OPTIONS } from '../src/engine/options/table';
import { maySkip, ROOT } from './cli/checkout';

it.each(Object.keys(GENERATED))('%s is up to date', (path) => {
  expect(readFileSync(join(ROOT, path), 'utf8'), 'run `npm run docs`').toBe(GENERATED[path]);
});

it.skipIf(maySkip('man'))('man shows every flag as it is typed, without a warning', () => {
  const { stdout, stderr } = spawnSync('man', ['--warnings', '--local-file', join(ROOT, 'man/kvagg.1')], {
    encoding: 'utf8',
    env: { PATH: process.env.PATH, LANG: 'C.UTF-8', MANWIDTH: '100' },
  });
  expect(stderr).toBe('');
  expect(OPTIONS.map(termOf).filter((term) => !stdout.includes(term))).toEqual([]);
});

it.skipIf(maySkip('script'))("the README's picture shows what the command prints", () => {
  expect(readFileSync(join(ROOT, 'docs/terminal.svg'), 'utf8'), 'run `npm run docs`').toBe(terminalPicture());
});
