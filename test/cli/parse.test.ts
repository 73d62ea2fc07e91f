import { expect, it } from 'vitest';
import { parseArguments } from '../../src/cli/parse';
import { OPTIONS } from '../../src/engine/options/table';

const parse = (line: string) => parseArguments(line.split(' '));

it.each([
  ['-qcbk a', '--quiet --count --by k a'],
  ['a --by=k --avg=v b', '--by k --mean v a b'],
  ['--null -1 --null --', '--null=-1 --null=--'],
  ['--color a', '--color=always a'],
  ['--color never a', '--no-color a'],
])('%s is %s', (line, plain) => expect(parse(line)).toEqual(parse(plain)));

it('takes a dash, a negative number and whatever follows -- as inputs', () => {
  expect(parse('- -1.5 -c a -- --color -q').job.inputs).toEqual(['-', '-1.5', 'a', '--color', '-q']);
});

it.each([
  ['--smu v', "unknown option '--smu' (Did you mean --sum?)"],
  ['--mix v', '(Did you mean one of --max, --min?)'],
  ['--group-by k', "unknown option '--group-by' (Did you mean --by?)"],
  ['--groupBy=k', '(Did you mean --by?)'],
  ['-g k', "unknown option '-g' (Did you mean --by?)"],
  ['-F,', '(Did you mean one of --delimiter, --follow?)'],
  ['-sum v', '(Did you mean --sum?)'],
  ['--filter x', '(Did you mean --where?)'],
  ['--uniq', '(Did you mean one of --count, --count-distinct, --distinct?)'],
  ['--order_by x', '(Did you mean --sort?)'],
  ['--sstdev x', '(Did you mean --stddev?)'],
  ['--constructor', "unknown option '--constructor'; see"],
  ['--count=1', "unknown option '--count=1'"],
  ['-qx', "unknown option '-x'; see"],
  ['-quiet', "unknown option '-u' (Did you mean --quiet?)"],
  ['-c5', "unknown option '-5'; see"],
  ['-c -b', "option '-b, --by' argument missing"],
  ['--by --count', '--by needs COLS, but --count follows it'],
])('refuses %s', (line, message) => expect(() => parse(line)).toThrow(message));

it("suggests a flag for each of other tools' names, so none of those is a flag here", () => {
  for (const { flag, knownAs = [] } of OPTIONS)
    for (const name of knownAs)
      expect(() => parse(name.length === 1 ? `-${name}` : `--${name}`), name).toThrow(
        new RegExp(`mean .*--${flag}[,?]`),
      );
});
