// What was worked out for one file is kept for the next, and must not outlast a change of header or folder.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/command';
import { runHere } from '../../support/in-process';

async function resultOf(context, flags, files) {
  const root = folderWith(context);
  for (const [name, content] of files) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  const paths = files.map(([name]) => join(root, name));
  const { text } = await runHere([...flags.split(' '), '-f', 'csv', '--no-output-header', ...paths]);
  return text.trim().replaceAll('\n', ' ');
}

test('each file is read by its own header, delimiter and format', async (context) => {
  const texts = ['k,v\na,1\n', 'k,v\na,2\n', 'v,k\n4,a\nv,k\n', 'v;k\n8;a\n', '{"k":"a","v":16}\n', 'k,v\na,32\nk,v\n'];
  const files = texts.map((text, i) => [`${i}`, text]);
  expect(await resultOf(context, '--by k --sum v', files)).toBe('a,63');
});

test('a line like the header of the file before is a row', async (context) => {
  const files = [
    ['1', 'k,v\na,1\n'],
    ['2', 'k,w\na,1\nk,v\n'],
  ];
  expect(await resultOf(context, '--by k --count', files)).toBe('a,2 k,1');
});

test("each file has its own folder's columns, unless it has them itself", async (context) => {
  const files = [
    ['y=1/a', 'k,v\na,1\n'],
    ['y=1/b', 'y,v\n9,2\n'],
    ['y=1/c', 'k,v\na,4\n'],
    ['y=2/a', 'k,v\na,8\n'],
    ['y=1/d', 'k,v\na,16\n'],
  ];
  expect(await resultOf(context, '--by y --sum v', files)).toBe('1,21 9,2 2,8');
});
