import { printable } from '../../common/text';
import type { Job } from '../../engine/job';
import { applyFlag, type Option } from '../../engine/options/option';
import { emptySettings } from '../../engine/options/settings';
import { OPTIONS } from '../../engine/options/table';
import { outputNameOf } from '../../ops/aggregators/registry';

export interface Candidates {
  /** The shell itself finds files and folders. */
  kind: 'flag' | 'word' | 'file' | 'folder';
  /** Whole words that start with the one being typed. */
  words: { word: string; help?: string }[];
}

const longNames = ({ flag, alias }: Option): string[] => (alias ? [`--${flag}`, `--${alias}`] : [`--${flag}`]);

const optionNamed = (word: string): Option | undefined =>
  OPTIONS.find((flag) => longNames(flag).includes(word) || (flag.short && word === `-${flag.short}`));

/** Splits `--by=a` and `-ba` into the flag and its argument. */
function splitFlag(word: string): [flag: Option | undefined, attached?: string] {
  const parts = /^(--[^=]+)=(.*)$/s.exec(word) ?? /^(-[^-])(.+)$/s.exec(word);
  return parts ? [optionNamed(parts[1]), parts[2]] : [optionNamed(word)];
}

function unlessItThrows<T>(compute: () => T[]): T[] {
  try {
    return compute();
  } catch {
    return [];
  }
}

/** The job that the words make so far. A flag that is not yet valid is left out. */
function sketchJob(words: readonly string[]): Job {
  const settings = emptySettings();
  for (let i = 1; i < words.length; i++) {
    const [flag, attached] = splitFlag(words[i]);
    if (!flag) settings.inputs.push(words[i]);
    const text = attached ?? flag?.implied ?? (flag?.argument ? words[++i] : '');
    unlessItThrows(() => [flag && applyFlag(settings, flag, text)]);
  }
  return settings;
}

function resultColumns({ query, shaping }: Job, flag: Option): string[] {
  const aggregates = query.aggregates.flatMap((call) => unlessItThrows(() => [outputNameOf(call)]));
  aggregates.push(...(shaping.sequences ?? []).map(({ op, of }) => `${op}_${of}`));
  if (flag.completes === 'aggregate') return aggregates;
  return [...query.keys.map(({ column }) => column), ...aggregates, ...shaping.share.map((name) => `share_${name}`)];
}

async function argumentsOf(flag: Option, typed: string, line: readonly string[]): Promise<readonly string[]> {
  const { completes = [] } = flag;
  if (typeof completes !== 'string') return completes;
  const job = sketchJob(line);
  const isGrouped = job.query.keys.length + job.query.aggregates.length > 0;
  // --select takes the columns of a result that has groups, and makes the input's those of one that has none.
  const wantsInput =
    job.shaping.select || flag.flag === 'select'
      ? !isGrouped || (completes === 'column' && flag.flag !== 'select')
      : completes === 'column';
  const names = wantsInput ? await (await import('./input-columns')).inputColumns(job) : resultColumns(job, flag);
  const earlier = /^.*(?<!\\),/s.exec(typed)?.[0] ?? '';
  const directions = completes === 'sort-key' && typed.includes(':', earlier.length) ? [':asc', ':desc'] : [''];
  return names
    .filter((name) => name !== '' && printable(name) === name)
    .flatMap((name) => directions.map((direction) => earlier + name.replaceAll(',', '\\,') + direction));
}

/** What could stand for the last word of `before`. `line` goes on past the cursor, where the file may be named. */
export async function candidatesFor(before: readonly string[], line: readonly string[]): Promise<Candidates> {
  const current = before.at(-1) ?? '';
  const starting = (words: Candidates['words']) => words.filter(({ word }) => word.startsWith(current));
  if (before.slice(0, -1).includes('--')) return { kind: 'file', words: [] };
  const previous = optionNamed(before.at(-2) ?? '');
  const [flag, typed] = previous?.argument && !previous.implied ? [previous, current] : splitFlag(current);
  if (!flag?.argument || typed === undefined) {
    if (!current.startsWith('-')) return { kind: 'file', words: [] };
    const words = OPTIONS.flatMap((each) => longNames(each).map((word) => ({ word, help: each.help })));
    return { kind: 'flag', words: starting(words) };
  }
  if (flag.completes === 'file' || flag.completes === 'folder') return { kind: flag.completes, words: [] };
  const start = current.slice(0, current.length - typed.length);
  const choices = new Set(await argumentsOf(flag, typed, line));
  return { kind: 'word', words: starting([...choices].map((choice) => ({ word: start + choice }))) };
}
