import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, kvagg } from '../support/command';

describe('a cache of format version 1 opens whole', () => {
  const JOB = 'd07a3606f0f3c1fe';
  const digest = (parts) => createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);

  /** The inputs are empty, so the results can come only from the golden file. */
  async function readGolden(context, golden, count) {
    const files = Object.fromEntries(Array.from({ length: count }, (_, i) => [`in-${10 + i}`, '']));
    const cwd = realpathSync(folderWith(context, files));
    const names = Object.keys(files).map((path) => {
      const { ino, size, mtimeNs, ctimeNs } = statSync(join(cwd, path), { bigint: true });
      return `${JOB}-${digest([path, join(cwd, path), [ino, size, mtimeNs, ctimeNs].map(String)])}.kvagg`;
    });
    mkdirSync(join(cwd, 'cache'));
    for (const name of names) writeFileSync(join(cwd, 'cache', name), '');
    const name = count === 1 ? names[0] : names[0].replace('.kvagg', `-${count}-${digest(names)}.kvagg`);
    copyFileSync(`test/fixtures/golden/${golden}`, join(cwd, 'cache', name));
    const { stdout } = await kvagg('--by k --sum v --first v --rejects bad --cache cache in-*', { cwd });
    const rejects = readFileSync(join(cwd, 'bad'), 'utf8').trimEnd().split('\n');
    return { stdout, rejects: rejects.length, last: JSON.parse(rejects.at(-1)) };
  }

  test('an entry', async (context) => {
    expect(await readGolden(context, 'cache-entry-v1.kvagg', 1)).toMatchObject({
      stdout: 'k,sum_v,first_v\na,10,10\nc,0.5,0.5\n',
      rejects: 1,
      last: { file: 'in-10', line: 3, text: 'b0,x' },
    });
  });

  test('a roll-up', async (context) => {
    expect(await readGolden(context, 'cache-roll-up-v1.kvagg', 16)).toMatchObject({
      stdout: 'k,sum_v,first_v\na,280,10\nc,8,0.5\n',
      rejects: 16,
      last: { file: 'in-25', line: 3, text: 'b1,x' },
    });
  });
});
