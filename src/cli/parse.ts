import { Command, CommanderError, Option } from 'commander';
import { usageError } from '../common/errors';
import { printable } from '../common/text';
import { hasQuery } from '../engine/job';
import { emptyInvocation, type Flag, type Invocation } from './flag';
import { FLAGS } from './flags/registry';

/** Commander would take the next word for an optional argument, even a file's name; only a known choice is taken. */
function withImpliedArguments(words: readonly string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return words.map((word, i) => {
    const flag =
      i < end && word.startsWith('--') ? FLAGS.find(({ name, implied }) => implied && word === `--${name}`) : undefined;
    return flag && !flag.completes?.includes(words[i + 1]) ? `${word}=${flag.implied}` : word;
  });
}

/** Declaring every flag takes milliseconds, so that is left for words such as `-qc`, `--by=a` or a misspelling. */
function flagsIn(words: readonly string[]): readonly Flag[] {
  const dashed = words.filter((word) => word.length > 1 && word.startsWith('-'));
  const named = dashed.map((word) =>
    FLAGS.find(
      ({ name, alias, short }) =>
        word === `--${name}` || (alias && word === `--${alias}`) || (short && word === `-${short}`),
    ),
  );
  return named.every((flag) => flag !== undefined) ? [...new Set(named)] : FLAGS;
}

function addFlag(command: Command, flag: Flag, name: string, invocation: Invocation): void {
  const option = new Option(
    `${flag.short && name === flag.name ? `-${flag.short}, ` : ''}--${name}${flag.argument ? ' <value>' : ''}`,
  );
  // Each flag applies itself in order, so `--no-header` is a flag of its own and not the negation of another.
  option.negate = false;
  command.addOption(option).on(`option:${option.name()}`, (text?: string) => {
    if (text?.startsWith('--') && FLAGS.some((other) => text === `--${other.name}`))
      throw usageError(`--${name} needs ${flag.argument}, but ${text} follows it`);
    flag.apply(invocation, text ?? '');
  });
}

function complete(invocation: Invocation): Invocation {
  const { job, output, pivotKey } = invocation;
  const { prefix, shards, suffix } = output;
  if (prefix !== undefined) job.output.target = { prefix, shards: shards ?? 1, suffix: suffix ?? '' };
  else if (shards !== undefined || suffix !== undefined)
    throw usageError('--shards, --no-shards and --suffix name files, so they need --output PREFIX');
  if (pivotKey) {
    if (hasQuery(job) && !job.query.keys.some(({ column }) => column === pivotKey.column))
      job.query.keys.push(pivotKey);
    job.query.pivot = pivotKey.column;
  }
  return invocation;
}

export function parseArguments(words: readonly string[]): Invocation {
  const invocation = emptyInvocation();
  // The completion scripts call this. What follows it is a line being typed, and no flags.
  if (words[0] === '--complete')
    return { ...invocation, answer: async () => (await import('./completion/reply')).replyTo(words.slice(1)) };
  const command = new Command('kvagg')
    .helpOption(false)
    .argument('[input...]')
    .exitOverride()
    .configureOutput({ outputError() {} });
  for (const flag of flagsIn(words))
    for (const name of flag.alias ? [flag.name, flag.alias] : [flag.name]) addFlag(command, flag, name, invocation);
  try {
    invocation.job.inputs = command.parse(withImpliedArguments(words), { from: 'user' }).args;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const message = error.message
      .replace(/^error: /, '')
      .replace(/ <value>/, '')
      .replace(/\n(?=\(Did you mean)/, ' ');
    throw usageError(`${printable(message)}; see kvagg --help`);
  }
  return complete(invocation);
}
