import { Command, Option as CommanderOption } from 'commander';
import { usageError } from '../common/errors';
import { printable } from '../common/text';
import type { Job } from '../engine/job';
import { applyFlag, type Option } from '../engine/options/option';
import { type CommandSettings, emptySettings, jobOf } from '../engine/options/settings';
import { OPTIONS } from '../engine/options/table';
import { withArgumentFiles } from './argument-files';
import { suggestionFor } from './suggestion';

/** A job, and the settings that concern only the command line. */
export interface Invocation extends CommandSettings {
  job: Job;
}

/** One use of a flag. `name` is the option's flag or its alias. */
interface Use {
  option: Option;
  name: string;
  text: string;
}

const misuse = (message: string): Error => usageError(`${printable(message)}; see kvagg --help`);

/** An optional argument is taken from the next word only if that is a known choice, and not a file's name. */
function withImpliedArguments(words: readonly string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const implying = OPTIONS.filter(({ implied }) => implied);
  return words.map((word, i) => {
    const option = i < end ? implying.find(({ flag }) => word === `--${flag}`) : undefined;
    return option && !option.completes?.includes(words[i + 1]) ? `${word}=${option.implied}` : word;
  });
}

/** Order matters to flags such as `--as`, so the uses are taken from commander's events, and not from its values. */
function commandReporting(onUse: (use: Use) => void): Command {
  const command = new Command().helpOption(false).configureOutput({
    outputError(message) {
      throw misuse(message.trim().replace(/^error: /, ''));
    },
  });
  for (const option of OPTIONS) {
    const { flag, short, alias, argument } = option;
    for (const name of alias ? [flag, alias] : [flag]) {
      const declared = new CommanderOption(short && name === flag ? `-${short}, --${name}` : `--${name}`);
      declared.required = argument !== undefined;
      command.addOption(declared).on(`option:${name}`, (text = '') => onUse({ option, name, text }));
    }
  }
  return command;
}

/** `rest` is a word, or what is left of a group of letters such as `-qx`. */
function unknownOption(rest: string, words: readonly string[]): Error {
  const group = words.includes(rest)
    ? undefined
    : words.find((word) => word[0] === '-' && word.endsWith(rest.slice(1)));
  const name = rest.startsWith('--') ? rest.slice(2).split('=')[0] : rest[1];
  const isSwitch = OPTIONS.some(({ flag, alias }) => name === flag || name === alias);
  const suggestion = isSwitch ? '' : suggestionFor(group ?? rest, name, OPTIONS);
  return misuse(`unknown option '${group ? `-${name}` : rest}'${suggestion}`);
}

export function parseArguments(given: readonly string[]): Invocation {
  const words = withImpliedArguments(withArgumentFiles(given));
  const uses: Use[] = [];
  const { operands, unknown } = commandReporting((use) => uses.push(use)).parseOptions(words);
  // Commander takes the end of `-c5` for a negative number.
  const stray = unknown[0] ?? operands.find((operand) => /^-\d/.test(operand) && !words.includes(operand));
  if (stray !== undefined) throw unknownOption(stray, words);

  const settings = emptySettings();
  for (const { option, name, text } of uses) {
    if (OPTIONS.some(({ flag }) => text === `--${flag}`))
      throw usageError(`--${name} needs ${option.argument}, but ${text} follows it`);
    applyFlag(settings, option, text);
  }
  settings.inputs = operands;
  return { ...settings.command, job: jobOf(settings) };
}
