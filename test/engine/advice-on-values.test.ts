import { expect, test } from 'vitest';
import { folderWith, kvagg, shell } from '../support/command';

const tableWith = (value) => ({ 'in.csv': `k,v\na,5\nb,10\nc,"${value.replaceAll('"', '""')}"\n` });
const SPECIAL_TO_A_SHELL = ['$(echo none)', '`echo none`', '$HOME', 'it\'s "none"', 'none\\', 'n/a'];

test.concurrent.for(
  SPECIAL_TO_A_SHELL.flatMap((value) => [
    { value, job: '--sum v', answer: /^15\n$/ },
    { value, job: '--max v', answer: /^10\n$/ },
    { value, job: '--describe', answer: /^v,number,2,1,/m },
  ]),
)('the --null that $job advises for $value can be pasted into a shell', async ({ value, job, answer }, context) => {
  const cwd = folderWith(context, tableWith(value));
  const { stderr } = await kvagg(`${job} in.csv`, { cwd });
  const [advised] = /--null ["'].*?(?= reads it|$)/m.exec(stderr);
  expect((await shell(`$KVAGG ${job} ${advised} in.csv`, { cwd })).stdout).toMatch(answer);
});

test.concurrent.for(['x'.repeat(100), 'not\tknown'])(
  'advice does not misspell the value %j',
  async (value, context) => {
    const { stderr } = await kvagg('--sum v in.csv', { cwd: folderWith(context, tableWith(value)) });
    expect(stderr).toContain('; --null with its exact text reads it as null');
  },
);
