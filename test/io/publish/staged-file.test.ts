import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newOwnerToken, type Owner, parseOwnerToken } from '../../../src/io/publish/owner';
import { stageFile } from '../../../src/io/publish/staged-file';
import { folderWith, namesIn } from '../folders';

test.each([
  ['commit', 200_000],
  ['abort', 3],
] as const)('the file is untouched until the %s, and no litter is left', (ending, length) => {
  const folder = folderWith({ file: 'old' });
  const staged = stageFile(`${folder}/file`);
  staged.write(Buffer.alloc(200_000));
  expect(readFileSync(`${folder}/file`, 'utf8')).toBe('old');
  staged[ending]();
  staged.abort();
  expect([readFileSync(`${folder}/file`).length, namesIn(folder)]).toEqual([length, ['file']]);
});

test("a dead run's staged file is cleared away, and a live run's is not", () => {
  const self = parseOwnerToken(newOwnerToken()) as Owner;
  const [live, dead] = [self.pid, spawnSync('true').pid].map(
    (pid) => `.kvagg-staged-${newOwnerToken({ ...self, pid })}`,
  );
  const folder = folderWith({ [live]: '', [dead]: '' });
  stageFile(`${folder}/file`).commit();
  expect(namesIn(folder)).toEqual([live, 'file']);
});
