import { parseArgs } from 'node:util';
import { usageError } from '../common/errors';
import { printable } from '../common/text';
import type { Job } from '../engine/job';
import { applyFlag, type Option } from '../engine/options/option';
import { type CommandSettings, emptySettings, jobOf } from '../engine/options/settings';
import { OPTIONS } from '../engine/options/table';
import { suggestionFor } from './suggestion';

/** A job, and the settings that concern only the command line. */
export interface Invocation extends CommandSettings {
  job: Job;
}

/** By flag and by alias. */
const NAMED = new Map<string, Option>();
for (const option of OPTIONS) NAMED.set(option.flag, option).set(option.alias ?? option.flag, option);

const NEGATIVE_NUMBER = /^-(\d+|\d*\.\d+)(e[+-]?\d+)?$/;

const misuse = (message: string): Error => usageError(`${printable(message)}; see kvagg --help`);

const optionNamed = (word: string): Option | undefined =>
  word.startsWith('--') ? NAMED.get(word.slice(2)) : undefined;

/** An optional argument is taken from the next word only if that is a known choice, and not a file's name. */
function withImpliedArguments(words: readonly string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return words.map((word, i) => {
    const option = i < end ? optionNamed(word) : undefined;
    return option?.implied && !option.completes?.includes(words[i + 1]) ? `${word}=${option.implied}` : word;
  });
}

/** The strict mode would refuse an argument that starts with a dash, such as that of `--null -1`. The loose one takes any other flag as a switch. */
function tokensOf(args: string[]) {
  const options: Record<string, { type: 'string' | 'boolean'; short?: string }> = {};
  for (const [name, { argument, short }] of NAMED)
    if (argument || short) options[name] = { type: argument ? 'string' : 'boolean', ...(short && { short }) };
  return parseArgs({ args, options, strict: false, tokens: true }).tokens;
}

/** `name` is the option's flag or its alias. */
function argumentOf({ flag, short, argument }: Option, name: string, text: string | undefined): string {
  if (!argument) return '';
  if (text === undefined)
    throw misuse(`option '${short && name === flag ? `-${short}, ` : ''}--${name}' argument missing`);
  if (OPTIONS.some((other) => text === `--${other.flag}`))
    throw usageError(`--${name} needs ${argument}, but ${text} follows it`);
  return text;
}

export function parseArguments(given: readonly string[]): Invocation {
  const words = withImpliedArguments(given);
  const settings = emptySettings();
  const inputIndexes = new Set<number>();
  for (const token of tokensOf(words)) {
    const word = words[token.index];
    if (token.kind === 'positional' || NEGATIVE_NUMBER.test(word)) inputIndexes.add(token.index);
    else if (token.kind === 'option') {
      const option = NAMED.get(token.name);
      if (!option || (token.inlineValue && !option.argument)) {
        const unknown = word.startsWith(token.rawName) ? word : token.rawName;
        throw misuse(`unknown option '${unknown}'${option ? '' : suggestionFor(word, token.name, OPTIONS)}`);
      }
      applyFlag(settings, option, argumentOf(option, token.name, token.value));
    }
  }
  settings.inputs = Array.from(inputIndexes, (index) => given[index]);
  return { ...settings.command, job: jobOf(settings) };
}
