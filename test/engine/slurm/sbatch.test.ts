import { expect, test } from 'vitest';
import { arrayLimitIn, sbatchArguments } from '../../../src/engine/slurm/sbatch';

test('the array limit is the lower of its two settings', () => {
  expect(arrayLimitIn('MaxArraySize            = 1001\nSchedulerParameters     = (null)\n')).toBe(1001);
  expect(arrayLimitIn('MaxArraySize = 100001\nSchedulerParameters = defer,max_array_tasks=500\n')).toBe(500);
});

test('without arrays, a task logs under index 0', () => {
  const args = sbatchArguments('name', [], { size: undefined, logStem: '/5%/order-', command: ['script'] });

  expect(args.filter((word) => /^--(array|output)/.test(word))).toEqual(['--output=/5%%/order-0.log']);
});
