// What the runner does before it asks anything of Slurm.
import { expect } from 'vitest';
import { test } from '../../cluster/workplace';

const NO_SLURM = { PATH: '/nonexistent' };
const JOB = '--count purchases.csv';

test.for([
  [`${JOB} --runner slurm`, 'needs sbatch, which is not on the PATH'],
  ['--count --runner slurm', 'cannot read standard input'],
  [`${JOB} /dev/null --runner slurm`, 'cannot read /dev/null'],
  [`${JOB} --runner yarn`, 'one of local, slurm'],
  [`${JOB} --runner slurm --cache c`, '--cache keeps whole files'],
  [`${JOB} --runner slurm --merge`, 'merge on one machine'],
  ['--value cost purchases.csv --runner slurm', 'are not grouped'],
  [`${JOB} --runner slurm --sort nothing`, 'nothing'],
  ['--map gone.mjs ticks.txt --runner slurm', 'cannot read the mapper'],
  [`${JOB} --runner slurm --slurm-arg -p`, 'in one word'],
  [`${JOB} --runner slurm --slurm-arg batch`, 'in one word'],
  [`${JOB} --runner slurm --slurm-arg --array=1-2`, 'leave it out'],
  [`${JOB} --runner slurm --dry-run --work-dir a\\b`, 'backslash'],
  [`${JOB} --tasks 2`, '--tasks needs --runner slurm'],
  [`${JOB} --work-dir w`, '--work-dir needs --runner slurm'],
  [`${JOB} --slurm-arg --time=1`, 'needs --runner slurm'],
  [`${JOB} --dry-run`, 'needs --runner slurm'],
])('%s is a usage error', async ([command, reason], { place }) => {
  const before = place.list();

  expect(await place.kvagg(command.split(' '), NO_SLURM)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(reason),
  });
  expect(place.list()).toEqual(before);
});

test('a dry run divides a file evenly, and writes nothing', async ({ place }) => {
  place.write('big.csv', 'abc,123\n'.repeat(2 ** 21));
  const before = place.list();
  const command = '--count big.csv -o out/n --rejects r --runner slurm --tasks 4 --slurm-arg=--time=5 --dry-run';

  const { status, stdout } = await place.kvagg(command.split(' '), NO_SLURM);

  const sizes = (stdout.match(/\d+(?= bytes of)/g) ?? []).map(Number);
  expect(status).toBe(0);
  expect(sizes).toEqual([2 ** 22, 2 ** 22, 2 ** 22, 2 ** 22]);
  expect(stdout).toMatch(/sbatch --time=5 .*--array=0-3 .*#!\/bin\/sh/s);
  expect(place.list()).toEqual(before);
});
