import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FORCING, folderWith, kvagg } from '../support/command';
import { runHere } from '../support/in-process';

const WITH_TOTALS = 'k,v\na,1\nb,2\nc,3\nd,4\nTotal,10\n';

describe('--strict', () => {
  test.for([
    ['--count', 'k,v\na,1\n', '--header', '1\n'],
    ['--sum v', 'Report\nk,v\na,1\n', '--skip-lines 1', '1\n'],
    ['--sum v', WITH_TOTALS, '--skip-footer 1', '10\n'],
    ['--by col2 --count --no-header --no-output-header', 'a,b|c\nd,e|f\n', '-d |', 'c,1\nf,1\n'],
    ['--where v>1 --count', 'k,v\na,2\nb,n/a\n', '--null n/a', '1\n'],
    ['--max v', 'k,v\na,900ms\nb,2s\n', '--units', '2\n'],
  ])('refuses the doubt of %s on %j until %s decides it', async ([words, input, flag, answer]) => {
    const { notes } = await runHere(words, { input });
    expect(notes).toEqual([expect.stringContaining(flag.split(' ')[0])]);
    await expect(runHere(`${words} --strict`, { input })).rejects.toThrow(notes[0]);
    expect(await runHere(`${words} --strict ${flag}`, { input })).toMatchObject({ text: answer, notes: [] });
  });

  test('leaves the notes on what was asked for', async () => {
    const input = 't,v\n2024-03-04,1\n,2\n2024-03-05,x\n';
    const { text, notes } = await runHere('--strict --skip-bad --time t --since 2024-01-01 --sum v', { input });
    expect(text).toBe('1\n');
    expect(notes).toEqual([expect.stringContaining('left out 1 row'), expect.stringContaining('skipped 1 bad row')]);
  });

  test.concurrent.for([
    ['on threads', '', '--threads 2 in.csv'],
    ['for a file in the cache', '--cache cache in.csv', '--cache cache in.csv'],
    ['when state is saved', '', '--partial in.csv'],
    ['when state is merged', '--partial --no-shards -o state in.csv', '--merge state'],
    ['in a live run', '', '--every 1s in.csv'],
  ])('publishes nothing %s', async ([, before, words], context) => {
    const cwd = folderWith(context, { 'in.csv': WITH_TOTALS });
    if (before) expect(await kvagg(`--sum v ${before}`, { cwd })).toMatchObject({ code: 0 });
    const { code, stderr } = await kvagg(`-q --strict --sum v -o out ${words}`, { cwd, env: FORCING.threads });
    expect(stderr).toMatch(/in\.csv, line 6: .*Total,10.*--strict/);
    expect(code).toBe(1);
    expect(existsSync(join(cwd, 'out'))).toBe(false);
  });
});
